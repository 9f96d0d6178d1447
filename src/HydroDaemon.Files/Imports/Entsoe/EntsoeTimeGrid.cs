using HydroDaemon.Files.Imports.Times.Stamps;
using NodaTime;

namespace HydroDaemon.Files.Imports.Entsoe;

/// <summary>
/// Divides a period of an ENTSO-E document into the intervals that the positions of its points count.
/// </summary>
internal sealed class EntsoeTimeGrid
{
    private const int MonthsPerYear = 12;
    private const double MeanDaysPerMonth = 30.44;

    private readonly Instant start;
    private readonly Instant end;
    private readonly Period resolution;

    public EntsoeTimeGrid(Instant start, Instant end, Period resolution)
    {
        this.start = start;
        this.end = end;
        this.resolution = resolution;
        ResolutionSeconds = resolution is { Years: 0, Months: 0 }
            ? resolution.ToDuration().TotalSeconds
            : ResolutionMonths * MeanDaysPerMonth * Stamp.SecondsPerDay;
        PositionCount = ResolutionSeconds >= 1 ? (long)Math.Round((end - start).TotalSeconds / ResolutionSeconds) : 0;
    }

    /// <summary>The length of an interval. For months and years it is the mean length.</summary>
    public double ResolutionSeconds { get; }

    public long PositionCount { get; }

    private int ResolutionMonths => (MonthsPerYear * resolution.Years) + resolution.Months;

    private int ResolutionDays =>
        (NodaConstants.DaysPerWeek * resolution.Weeks)
        + resolution.Days
        + (int)(resolution.Hours / NodaConstants.HoursPerDay);

    /// <summary>The Unix time at which a number of intervals have passed.</summary>
    public long GetTimeAfter(int intervals)
    {
        if (intervals == PositionCount)
        {
            return end.ToUnixTimeSeconds();
        }

        if (ResolutionSeconds < Stamp.SecondsPerDay)
        {
            return start.ToUnixTimeSeconds() + (long)(intervals * ResolutionSeconds);
        }

        // Days and months are those of Central Europe, where the periods start at midnight.
        var zone = DateTimeZoneProviders.Tzdb["CET"];
        var localStart = start.InZone(zone).LocalDateTime;
        var local = localStart.PlusMonths(intervals * ResolutionMonths).PlusDays(intervals * ResolutionDays);
        return zone.AtLeniently(local).ToInstant().ToUnixTimeSeconds();
    }
}
