using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>Samples that arrive in any order. For each instant the latest issue stands; between equals, the last to arrive.</summary>
internal sealed class RevisedSamples
{
    private readonly List<(Sample Sample, Instant IssuedAt)> entries = [];

    public IReadOnlyList<(Sample Sample, Instant IssuedAt)> Entries => entries;

    public Instant? End => entries.Count == 0 ? null : entries[^1].Sample.Time.End;

    /// <param name="samples">In order.</param>
    public void Add(Sample[] samples, Instant issuedAt)
    {
        // What lies after them is set aside, so that years of values do not each move all that follow.
        var next = samples.Length < 100 ? entries.Count : FirstEndingAfter(samples[0].Start);
        var (later, taken) = (entries[next..], 0);
        entries.RemoveRange(next, later.Count);
        foreach (var sample in samples)
        {
            for (; taken < later.Count && later[taken].Sample.Start < sample.End; taken++)
            {
                entries.Add(later[taken]);
            }

            Add(sample, issuedAt);
        }

        entries.AddRange(later[taken..]);
    }

    public void Add(Sample sample, Instant issuedAt)
    {
        var first = FirstEndingAfter(sample.Start);
        var last = first;
        while (last < entries.Count && entries[last].Sample.Start < sample.End)
        {
            last++;
        }

        if (first == last)
        {
            entries.Insert(first, (sample, issuedAt));
            return;
        }

        var pieces = new List<(Sample, Instant)>();
        var from = sample.Start;
        foreach (var (old, oldIssue) in entries[first..last])
        {
            if (oldIssue > issuedAt)
            {
                Keep(sample with { Start = from, End = old.Start }, issuedAt);
                Keep(old, oldIssue);
                from = old.End;
            }
            else
            {
                Keep(old with { End = sample.Start }, oldIssue);
                if (old.End > sample.End)
                {
                    Keep(sample with { Start = from }, issuedAt);
                    Keep(old with { Start = sample.End }, oldIssue);
                    from = sample.End;
                }
            }
        }

        Keep(sample with { Start = from }, issuedAt);
        entries.RemoveRange(first, last - first);
        entries.InsertRange(first, pieces);

        void Keep(Sample piece, Instant issue)
        {
            if (piece.Start < piece.End)
            {
                pieces.Add((piece, issue));
            }
        }
    }

    public TimeSeries ToSeries()
    {
        var samples = new Sample[entries.Count];
        for (var i = 0; i < samples.Length; i++)
        {
            samples[i] = entries[i].Sample;
        }

        return new TimeSeries(samples);
    }

    public void DropEndingBy(long second) => entries.RemoveRange(0, FirstEndingAfter(second));

    private int FirstEndingAfter(long second) =>
        Search.FirstIndexWhere(entries.Count, i => entries[i].Sample.End > second);
}
