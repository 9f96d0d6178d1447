using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Gives an hour's place in the local calendar, in numbers that can index arrays.</summary>
/// <param name="Month">From 0 for January.</param>
/// <param name="Weekday">From 0 for Monday.</param>
/// <param name="Hour">From 0 to 23.</param>
internal readonly record struct CalendarHour(LocalDate Date, int Month, int Weekday, int Hour)
{
    public const int DayTypeCount = 3;
    public const int Saturday = 5;
    public const int Sunday = 6;

    private const int WinterWorkday = 0;
    private const int SummerWorkday = 1;
    private const int Weekend = 2;

    private const int April = 3;
    private const int September = 8;

    public bool IsWeekend => Weekday >= Saturday;

    /// <summary>The index of the day's type, for which Keles counts price jumps separately (section 4.2.2.4).</summary>
    public int DayType
    {
        get
        {
            if (IsWeekend)
            {
                return Weekend;
            }

            return Month is >= April and <= September ? SummerWorkday : WinterWorkday;
        }
    }

    /// <summary>Places each hour by the local time of its start.</summary>
    public static CalendarHour[] FromHours(Interval[] hours, DateTimeZone zone) =>
        Array.ConvertAll(hours, hour => FromLocalTime(hour.Start.InZone(zone).LocalDateTime));

    private static CalendarHour FromLocalTime(LocalDateTime time) =>
        new(time.Date, Month: time.Month - 1, Weekday: time.DayOfWeek - IsoDayOfWeek.Monday, time.Hour);
}
