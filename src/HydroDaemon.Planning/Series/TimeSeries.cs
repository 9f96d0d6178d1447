using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>A time series holds samples in order and without overlap. Time between two samples is a gap.</summary>
/// <remarks>A series never changes, so its slices share its memory.</remarks>
internal sealed class TimeSeries(ReadOnlyMemory<Sample> samples)
{
    public static readonly TimeSeries Empty = new(ReadOnlyMemory<Sample>.Empty);

    public ReadOnlySpan<Sample> Samples => samples.Span;

    public bool IsEmpty => samples.IsEmpty;

    /// <summary>The start of the first sample. The series must not be empty.</summary>
    public Instant Start => Instant.FromUnixTimeSeconds(Samples[0].Start);

    /// <summary>The end of the last sample. The series must not be empty.</summary>
    public Instant End => Instant.FromUnixTimeSeconds(Samples[^1].End);

    /// <summary>The samples that are over by an instant.</summary>
    public TimeSeries EndingBy(Instant time) => new(samples[..IndexOfFirstEndingAfter(time.ToUnixTimeSeconds())]);

    /// <summary>The samples that are not over by an instant, including one that is under way.</summary>
    public TimeSeries EndingAfter(Instant time) => new(samples[IndexOfFirstEndingAfter(time.ToUnixTimeSeconds())..]);

    /// <summary>The samples that have begun before an instant, including one that is under way.</summary>
    public TimeSeries StartingBefore(Instant time)
    {
        var second = time.ToUnixTimeSeconds();
        var count = IndexOfFirstEndingAfter(second);
        var isNextUnderWay = count < samples.Length && Samples[count].Start < second;
        if (isNextUnderWay)
        {
            count++;
        }

        return new TimeSeries(samples[..count]);
    }

    public TimeSeries ScaledBy(double factor)
    {
        if (factor == 1)
        {
            return this;
        }

        var scaled = Array.ConvertAll(samples.ToArray(), sample => sample with { Value = factor * sample.Value });
        return new TimeSeries(scaled);
    }

    /// <summary>The time-weighted mean over an interval, and the share of the interval that has values.</summary>
    public TimeAverage AverageOver(Interval interval) =>
        AverageOver(interval.Start.ToUnixTimeSeconds(), interval.End.ToUnixTimeSeconds());

    /// <summary>The time-weighted mean between two Unix seconds, and the share of that time that has values.</summary>
    public TimeAverage AverageOver(long start, long end)
    {
        var all = Samples;
        double weightedSum = 0;
        double coveredSeconds = 0;
        for (var i = IndexOfFirstEndingAfter(start); i < all.Length && all[i].Start < end; i++)
        {
            var overlapSeconds = Math.Min(end, all[i].End) - Math.Max(start, all[i].Start);
            weightedSum += overlapSeconds * all[i].Value;
            coveredSeconds += overlapSeconds;
        }

        return coveredSeconds > 0
            ? new TimeAverage(Mean: weightedSum / coveredSeconds, Coverage: coveredSeconds / (end - start))
            : TimeAverage.None;
    }

    /// <summary>Lists the times without a value between the first sample and the last.</summary>
    public List<Interval> FindGaps()
    {
        var gaps = new List<Interval>();
        for (var i = 1; i < samples.Length; i++)
        {
            var previous = Samples[i - 1];
            var next = Samples[i];
            if (previous.End < next.Start)
            {
                gaps.Add(new Interval(previous.Time.End, next.Time.Start));
            }
        }

        return gaps;
    }

    /// <summary>This series where it has values, and the fallback everywhere else, also before and after it.</summary>
    public TimeSeries FillGapsFrom(TimeSeries fallback)
    {
        if (IsEmpty)
        {
            return fallback;
        }

        if (fallback.IsEmpty)
        {
            return this;
        }

        var preferred = Samples;
        var merged = new List<Sample>(preferred.Length + fallback.Samples.Length);
        var next = 0;
        foreach (var filler in fallback.Samples)
        {
            while (next < preferred.Length && preferred[next].Start < filler.End)
            {
                AppendUncoveredPart(merged, filler, until: preferred[next].Start);
                merged.Add(preferred[next]);
                next++;
            }

            AppendUncoveredPart(merged, filler, until: filler.End);
        }

        merged.AddRange(preferred[next..]);
        return new TimeSeries(merged.ToArray());
    }

    /// <summary>Appends the part of a filler, if any, between the end of the merged samples and a second.</summary>
    private static void AppendUncoveredPart(List<Sample> merged, Sample filler, long until)
    {
        var from = merged.Count == 0 ? filler.Start : Math.Max(filler.Start, merged[^1].End);
        if (from < until)
        {
            merged.Add(new Sample(from, until, filler.Value));
        }
    }

    /// <summary>Finds the first sample that ends after a Unix second, or returns the number of samples.</summary>
    /// <remarks>This runs for every average, so it bisects without the delegate of <see cref="Search"/>.</remarks>
    private int IndexOfFirstEndingAfter(long second)
    {
        var all = Samples;
        var low = 0;
        var high = all.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (all[middle].End > second)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
