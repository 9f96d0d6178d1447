using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Sums up those samples of a series that start on one local day. They need not cover all of it.</summary>
/// <param name="Day">The number of the day, counted from 1 January 1970.</param>
/// <param name="Start">The Unix second at which the first sample starts.</param>
/// <param name="Seconds">The time that the samples cover.</param>
/// <param name="Level">Their mean, without regard to their sign.</param>
/// <param name="LastRun">The run that ends with the last sample. It may have begun on an earlier day.</param>
/// <param name="LongestRunSeconds">The longest time for which the value had not changed.</param>
internal sealed record DaySummary(
    int Day,
    long Start,
    long Seconds,
    int Count,
    double Low,
    double High,
    double Level,
    FlatRun LastRun,
    long LongestRunSeconds
)
{
    public long End => LastRun.End;

    /// <summary>The largest value, without regard to its sign.</summary>
    public double Peak => Math.Max(High, -Low);

    /// <summary>Whether the samples speak for a day. The mean of less than half a day may be one spike.</summary>
    public bool HasLevel => 2 * Seconds >= NodaConstants.SecondsPerDay;

    public static int GetDayNumber(long unixSecond, DateTimeZone zone)
    {
        var localSecond = unixSecond + zone.GetUtcOffset(Instant.FromUnixTimeSeconds(unixSecond)).Seconds;
        return (int)Math.Floor(localSecond / (double)NodaConstants.SecondsPerDay);
    }

    /// <param name="samples">The samples, in order.</param>
    /// <param name="runBefore">The run that the first sample may continue.</param>
    public static List<DaySummary> SummarizeByDay(ReadOnlySpan<Sample> samples, DateTimeZone zone, FlatRun runBefore)
    {
        var days = new List<DaySummary>(capacity: 1);
        while (!samples.IsEmpty)
        {
            var day = GetDayNumber(samples[0].Start, zone);
            var count = 1;
            while (count < samples.Length && GetDayNumber(samples[count].Start, zone) == day)
            {
                count++;
            }

            days.Add(Summarize(day, samples[..count], runBefore));
            runBefore = days[^1].LastRun;
            samples = samples[count..];
        }

        return days;
    }

    public static DaySummary Summarize(int day, ReadOnlySpan<Sample> samples, FlatRun runBefore)
    {
        var run = runBefore;
        var low = double.PositiveInfinity;
        var high = double.NegativeInfinity;
        double weightedSum = 0;
        long seconds = 0;
        long longestRun = 0;
        foreach (var sample in samples)
        {
            run = run.ContinueWith(sample);
            low = Math.Min(low, sample.Value);
            high = Math.Max(high, sample.Value);
            weightedSum += (sample.End - sample.Start) * Math.Abs(sample.Value);
            seconds += sample.End - sample.Start;
            longestRun = Math.Max(longestRun, run.Seconds);
        }

        var level = weightedSum / Math.Max(1, seconds);
        return new DaySummary(day, samples[0].Start, seconds, samples.Length, low, high, level, run, longestRun);
    }

    /// <summary>Adds values of the same day that arrived later. If they span these, they are a correction.</summary>
    public DaySummary CombineWith(DaySummary later)
    {
        if (later.Start <= Start && later.End >= End)
        {
            return later;
        }

        return new DaySummary(
            Day,
            Math.Min(Start, later.Start),
            Seconds + later.Seconds,
            Count + later.Count,
            Math.Min(Low, later.Low),
            Math.Max(High, later.High),
            Level: double.Lerp(Level, later.Level, later.Seconds / Math.Max(1.0, Seconds + later.Seconds)),
            LastRun: later.End >= End ? later.LastRun : LastRun,
            Math.Max(LongestRunSeconds, later.LongestRunSeconds)
        );
    }
}
