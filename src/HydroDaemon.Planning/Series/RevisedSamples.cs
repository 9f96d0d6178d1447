using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>Pairs a sample with the time at which its sender issued it.</summary>
internal readonly record struct IssuedSample(Sample Sample, Instant IssuedAt);

/// <summary>
/// Collects samples that arrive in any order and may revise each other. For each instant, the value of the latest issue
/// stands. Between equal issue times, the one that arrived last stands.
/// </summary>
internal sealed class RevisedSamples
{
    // Setting later entries aside copies them all, which does not pay for a batch that is smaller than this.
    private const int MinBatchForMerging = 100;

    private readonly List<IssuedSample> entries = [];

    /// <summary>The samples that stand, in order and without overlap.</summary>
    public IReadOnlyList<IssuedSample> Entries => entries;

    /// <summary>The end of the last sample, or null if there is none.</summary>
    public Instant? End => entries.Count == 0 ? null : entries[^1].Sample.Time.End;

    /// <summary>Adds the samples of one issue, which must be in order.</summary>
    public void Add(Sample[] samples, Instant issuedAt)
    {
        if (samples.Length >= MinBatchForMerging)
        {
            MergeBatch(samples, issuedAt);
            return;
        }

        foreach (var sample in samples)
        {
            Add(sample, issuedAt);
        }
    }

    public void Add(Sample sample, Instant issuedAt)
    {
        var incoming = new IssuedSample(sample, issuedAt);
        var first = IndexOfFirstEndingAfter(sample.Start);
        var end = first;
        while (end < entries.Count && entries[end].Sample.Start < sample.End)
        {
            end++;
        }

        if (first == end)
        {
            entries.Insert(first, incoming);
            return;
        }

        var pieces = ResolveOverlaps(incoming, overlapped: entries[first..end]);
        entries.RemoveRange(first, end - first);
        entries.InsertRange(first, pieces);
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

    /// <summary>Forgets the samples that are over by a Unix second.</summary>
    public void DropEndingBy(long second) => entries.RemoveRange(0, IndexOfFirstEndingAfter(second));

    /// <summary>Cuts a new sample and the entries that it overlaps into the pieces that stand, in order.</summary>
    private static List<IssuedSample> ResolveOverlaps(IssuedSample incoming, List<IssuedSample> overlapped)
    {
        var pieces = new List<IssuedSample>();
        var sample = incoming.Sample;

        // The part of the new sample from here on has been neither placed nor overruled.
        var restStart = sample.Start;
        foreach (var existing in overlapped)
        {
            var old = existing.Sample;
            if (existing.IssuedAt > incoming.IssuedAt)
            {
                // The existing entry stands whole, and interrupts the new sample.
                AppendPiece(pieces, incoming, restStart, old.Start);
                AppendPiece(pieces, existing, old.Start, old.End);
                restStart = old.End;
                continue;
            }

            // The existing entry keeps only what sticks out before and after the new sample.
            AppendPiece(pieces, existing, old.Start, sample.Start);
            if (old.End > sample.End)
            {
                AppendPiece(pieces, incoming, restStart, sample.End);
                AppendPiece(pieces, existing, sample.End, old.End);
                restStart = sample.End;
            }
        }

        AppendPiece(pieces, incoming, restStart, sample.End);
        return pieces;
    }

    /// <summary>Appends an entry's value for the time between two Unix seconds, unless that time is empty.</summary>
    private static void AppendPiece(List<IssuedSample> pieces, IssuedSample source, long start, long end)
    {
        if (start < end)
        {
            pieces.Add(new IssuedSample(new Sample(start, end, source.Sample.Value), source.IssuedAt));
        }
    }

    /// <summary>
    /// Adds a large batch, such as years of history. Each insertion in the middle would move all entries that follow,
    /// so these are set aside and put back as the batch reaches them.
    /// </summary>
    private void MergeBatch(Sample[] samples, Instant issuedAt)
    {
        var firstAffected = IndexOfFirstEndingAfter(samples[0].Start);
        var setAside = entries[firstAffected..];
        entries.RemoveRange(firstAffected, setAside.Count);

        var restored = 0;
        foreach (var sample in samples)
        {
            while (restored < setAside.Count && setAside[restored].Sample.Start < sample.End)
            {
                entries.Add(setAside[restored]);
                restored++;
            }

            Add(sample, issuedAt);
        }

        entries.AddRange(setAside[restored..]);
    }

    private int IndexOfFirstEndingAfter(long second) =>
        Search.FirstIndexWhere(entries.Count, i => entries[i].Sample.End > second);
}
