using HydroDaemon.Service.Projection.Norms;

namespace HydroDaemon.Service.Ingestion.SeriesChecks;

/// <summary>Lets a lasting change through: a jump counts once the feed has reported the like on several days.</summary>
/// <remarks>
/// The messages of those days stay held, with their alert, so a feed that has changed its unit is not believed in
/// silence. A message that an operator has discarded confirms nothing.
/// </remarks>
internal static class Confirmation
{
    // This gives an operator a weekend to discard a fault.
    private const int DaysNeeded = 3;

    // Three weekly values lie within this many days.
    private const int MaxDaysBack = 21;

    // Days agree if they are within this factor of each other, which leaves room for a weekend.
    private const double Tolerance = 2.5;

    public static bool Confirms(DayLog log, DaySummary values, Jump jump) =>
        !jump.IsBeyondBelief && DoLastDaysAgree(log, values.Day, earlier => Agrees(earlier, values));

    /// <summary>Whether the last days on which the feed reported anything all agree with what it says today.</summary>
    public static bool DoLastDaysAgree(DayLog log, int day, Func<DaySummary, bool> agrees)
    {
        var lastDays = Enumerable
            .Range(1, MaxDaysBack)
            .Select(daysBack => log.FindReported(day - daysBack))
            .OfType<DaySummary>()
            .Take(DaysNeeded);
        return lastDays.Count(agrees) == DaysNeeded;
    }

    public static bool AreAlike(double first, double second) =>
        Math.Abs(first) <= Tolerance * Math.Abs(second) && Math.Abs(second) <= Tolerance * Math.Abs(first);

    private static bool Agrees(DaySummary earlier, DaySummary values)
    {
        var isInRange = values.High <= Tolerance * earlier.High && Tolerance * values.High >= earlier.Low;
        return isInRange && (!values.HasLevel || AreAlike(earlier.Level, values.Level));
    }
}
