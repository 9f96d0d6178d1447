using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>A value that holds from one Unix second up to another. Plain numbers, because a history has millions.</summary>
internal readonly record struct Sample(long Start, long End, double Value)
{
    public Sample(Instant start, Instant end, double value)
        : this(start.ToUnixTimeSeconds(), end.ToUnixTimeSeconds(), value) { }

    public Interval Time => new(Instant.FromUnixTimeSeconds(Start), Instant.FromUnixTimeSeconds(End));
}

/// <summary>Samples in order, without overlap. What lies between them is a gap.</summary>
internal sealed class TimeSeries(ReadOnlyMemory<Sample> samples)
{
    public static readonly TimeSeries Empty = new(default);

    public ReadOnlySpan<Sample> Samples => samples.Span;

    public bool IsEmpty => samples.IsEmpty;

    public Instant Start => Instant.FromUnixTimeSeconds(Samples[0].Start);

    public Instant End => Instant.FromUnixTimeSeconds(Samples[^1].End);

    /// <summary>The samples that are over by an instant.</summary>
    public TimeSeries EndingBy(Instant time) => new(samples[..FirstEndingAfter(time.ToUnixTimeSeconds())]);

    public TimeSeries StartingBefore(Instant time)
    {
        var second = time.ToUnixTimeSeconds();
        var count = FirstEndingAfter(second);
        return new(samples[..(count < samples.Length && Samples[count].Start < second ? count + 1 : count)]);
    }

    public TimeSeries EndingAfter(Instant time) => new(samples[FirstEndingAfter(time.ToUnixTimeSeconds())..]);

    public TimeSeries ScaledBy(double factor) =>
        factor == 1
            ? this
            : new(Array.ConvertAll(samples.ToArray(), sample => sample with { Value = factor * sample.Value }));

    /// <summary>The time-weighted mean of the values in an interval, and the share of the interval that they cover.</summary>
    public (double Mean, double Coverage) AverageOver(Interval interval) =>
        AverageOver(interval.Start.ToUnixTimeSeconds(), interval.End.ToUnixTimeSeconds());

    public (double Mean, double Coverage) AverageOver(long start, long end)
    {
        var all = Samples;
        double sum = 0,
            seconds = 0;
        for (var i = FirstEndingAfter(start); i < all.Length && all[i].Start < end; i++)
        {
            var shared = Math.Min(end, all[i].End) - Math.Max(start, all[i].Start);
            sum += shared * all[i].Value;
            seconds += shared;
        }

        return seconds > 0 ? (sum / seconds, seconds / (end - start)) : (0, 0);
    }

    public List<Interval> FindGaps()
    {
        var gaps = new List<Interval>();
        for (var i = 1; i < samples.Length; i++)
        {
            gaps.AddRange(
                Samples[i - 1].End < Samples[i].Start
                    ? [new Sample(Samples[i - 1].End, Samples[i].Start, 0).Time]
                    : ReadOnlySpan<Interval>.Empty
            );
        }

        return gaps;
    }

    /// <summary>This series, with its gaps filled from another.</summary>
    public TimeSeries FillGapsFrom(TimeSeries other)
    {
        if (IsEmpty || other.IsEmpty)
        {
            return IsEmpty ? other : this;
        }

        var top = Samples;
        var merged = new List<Sample>(top.Length + other.Samples.Length);
        var next = 0;
        foreach (var below in other.Samples)
        {
            for (; next < top.Length && top[next].Start < below.End; next++)
            {
                AddUncovered(below, top[next].Start);
                merged.Add(top[next]);
            }

            AddUncovered(below, below.End);
        }

        merged.AddRange(top[next..]);
        return new TimeSeries(merged.ToArray());

        void AddUncovered(Sample below, long until)
        {
            var from = merged.Count == 0 ? below.Start : Math.Max(below.Start, merged[^1].End);
            if (from < until)
            {
                merged.Add(new Sample(from, until, below.Value));
            }
        }
    }

    private int FirstEndingAfter(long second)
    {
        var all = Samples;
        int low = 0,
            high = all.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = all[middle].End > second ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
