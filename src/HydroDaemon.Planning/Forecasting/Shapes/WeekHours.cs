using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Shapes;

/// <summary>Numbers the hours of a week by the local clock, from 0 on Monday at midnight to 167.</summary>
internal static class WeekHours
{
    public const int PerDay = NodaConstants.HoursPerDay;

    private const int DaysFromMondayToMidweek = 3;

    public static LocalDate MondayOf(LocalDate day) => day.PlusDays(-DaysSinceMonday(day));

    public static LocalDate MidweekOf(LocalDate monday) => monday.PlusDays(DaysFromMondayToMidweek);

    public static int NumberOf(LocalDateTime time) => (PerDay * DaysSinceMonday(time.Date)) + time.Hour;

    /// <summary>The part of a week's values that falls on a day's weekday.</summary>
    public static ArraySegment<double> OfDay(double[] byHourOfWeek, LocalDate day) =>
        new(byHourOfWeek, offset: PerDay * DaysSinceMonday(day), count: PerDay);

    /// <summary>
    /// The Unix second at which each hour of a week starts. An hour that the clock skips stands for the next, and of
    /// one that it repeats the first counts.
    /// </summary>
    public static long[] ListStartSeconds(Interval week, DateTimeZone zone)
    {
        var hasClockChange = week.Hours() != HourBands.HoursPerWeek;
        var localStart = zone.DateOf(week.Start).AtMidnight();

        var starts = new long[HourBands.HoursPerWeek];
        for (var hour = 0; hour < starts.Length; hour++)
        {
            var start = hasClockChange
                ? zone.AtLeniently(localStart.PlusHours(hour)).ToInstant()
                : week.Start + Duration.FromHours(hour);
            starts[hour] = start.ToUnixTimeSeconds();
        }

        return starts;
    }

    private static int DaysSinceMonday(LocalDate day) => day.DayOfWeek - IsoDayOfWeek.Monday;
}
