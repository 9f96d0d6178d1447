using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Projection.Norms;
using NodaTime;

namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>Finds a day of zeros or a frozen value, in a series that has no such habit.</summary>
/// <remarks>More of the same confirms nothing, since that is just what a dead feed sends.</remarks>
internal static class DeadFeed
{
    // The day on which the clocks go forward is this long.
    private const long ShortestDaySeconds = 23 * NodaConstants.SecondsPerHour;

    // A feed may send the mean of a day, or of a long weekend, for each of its hours.
    private const long MinFrozenSeconds = 4 * NodaConstants.SecondsPerDay;

    // Daily values are rounded, and may repeat for a week in a frost.
    private const int MinRepeats = 10;

    // A run counts as frozen once it is this many times as long as the series' long runs.
    private const double RunLeeway = 2;

    private const int MinDaysForHabits = 7;

    /// <summary>Returns why the feed seems dead, or null.</summary>
    public static string? Check(
        SeriesDefinition series,
        DaySummary values,
        DayLog log,
        DateTimeZone zone,
        bool isForecast
    )
    {
        var run = values.LastRun;

        // A machine may stand still, and snow may be gone, for months.
        var mayRest = series.Kind is SeriesKind.Output or SeriesKind.Snow;
        if (mayRest || values.Low != values.High || run.Seconds < ShortestDaySeconds)
        {
            return null;
        }

        // The habits are those from before the run, so that its first days do not excuse the later ones.
        var norm = log.GetNorm(DaySummary.GetDayNumber(run.Start, zone));
        var hours = run.Seconds / NodaConstants.SecondsPerHour;
        if (run.Value == 0)
        {
            return AreZerosOdd(series, norm.Year) ? $"it has been 0 {series.Unit} for {hours} hours" : null;
        }

        // A forecast may well be flat.
        return !isForecast && IsFrozen(run, norm)
            ? $"it has stood at {run.Value:G6} {series.Unit} for {hours} hours"
            : null;
    }

    private static bool AreZerosOdd(SeriesDefinition series, UsualDays year)
    {
        if (year.Count < MinDaysForHabits)
        {
            return series.Kind == SeriesKind.Price;
        }

        return series.Kind switch
        {
            // These are zero in many hours, but hardly for a whole day.
            SeriesKind.Price or SeriesKind.Solar => year.Peak.Low > 0,
            SeriesKind.ReservePrice => Falls.HasFloor(year),

            // A park that stands in a calm and a brook that dries up may do so for days.
            _ => year.Low.Low > 0,
        };
    }

    private static bool IsFrozen(FlatRun run, SeriesNorm norm)
    {
        if (run.Seconds < MinFrozenSeconds || run.Count < MinRepeats || norm.Year.Count < MinDaysForHabits)
        {
            return false;
        }

        var longRunSeconds = Math.Max(norm.Year.RunSeconds.High, norm.Season.Value.RunSeconds.High);
        return run.Seconds > RunLeeway * longRunSeconds;
    }
}
