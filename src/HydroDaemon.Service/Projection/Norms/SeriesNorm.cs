using NodaTime;

namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Tells what is usual for a series on one day, from the days before it that count.</summary>
/// <param name="Recent">The last four weeks. After a long gap they say little, and this is the whole year.</param>
/// <param name="Year">The year up to the last known day.</param>
/// <param name="Season">The same weeks of earlier years.</param>
/// <param name="Latest">The last known day, or null after a long gap.</param>
internal sealed record SeriesNorm(UsualDays Recent, UsualDays Year, Lazy<UsualDays> Season, DaySummary? Latest)
{
    private const int RecentDays = 28;
    private const int DaysPerYear = 365;
    private const double MeanDaysPerYear = 365.25;
    private const int MaxGapDays = 14;
    private const int SeasonYears = 10;
    private const int SeasonRadiusDays = 20;

    public static SeriesNorm Measure(DayLog log, int day)
    {
        var latest = log.FindLatestBefore(day);
        var year = latest is null ? [] : log.ListDays(latest.Day - DaysPerYear + 1, latest.Day);
        var season = new Lazy<UsualDays>(() => MeasureSeason(log, day), LazyThreadSafetyMode.None);
        var usualYear = new UsualDays(year);
        if (latest is null || day - latest.Day - (latest.Seconds / NodaConstants.SecondsPerDay) > MaxGapDays)
        {
            return new SeriesNorm(usualYear, usualYear, season, Latest: null);
        }

        return new SeriesNorm(new UsualDays(year[Math.Max(0, year.Count - RecentDays)..]), usualYear, season, latest);
    }

    private static UsualDays MeasureSeason(DayLog log, int day)
    {
        var days = new List<DaySummary>();
        for (var yearsBack = 1; yearsBack <= SeasonYears; yearsBack++)
        {
            var sameDate = day - (int)(yearsBack * MeanDaysPerYear);
            days.AddRange(log.ListDays(sameDate - SeasonRadiusDays, sameDate + SeasonRadiusDays));
        }

        return new UsualDays(days);
    }
}
