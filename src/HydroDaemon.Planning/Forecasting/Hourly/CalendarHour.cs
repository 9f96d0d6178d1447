using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>An hour's place in the local calendar. Months and weekdays count from 0.</summary>
internal readonly record struct CalendarHour(LocalDate Date, int Month, int Weekday, int Hour)
{
    public const int DayTypes = 3;

    public bool IsWeekend => Weekday >= 5;

    /// <summary>A weekday from October to March, one in summer, or a weekend.</summary>
    public int DayType =>
        IsWeekend ? 2
        : Month is >= 3 and < 9 ? 1
        : 0;

    public static CalendarHour[] FromHours(Interval[] hours, DateTimeZone zone) =>
        Array.ConvertAll(hours, hour =>
            hour.Start.InZone(zone).LocalDateTime is var local
                ? new CalendarHour(local.Date, local.Month - 1, (int)local.DayOfWeek - 1, local.Hour)
                : default
        );
}
