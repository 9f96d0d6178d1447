using System.Globalization;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Web.Components.Charts;

/// <summary>Chooses ticks at local hours, days or months for an axis of times.</summary>
internal static class TimeTicks
{
    // More labels than this would run into each other.
    private const int MaxTicks = 7;
    private const double MaxDaysWithHourTicks = 2.5;
    private const double MaxDaysWithDayTicks = 100;
    private const int MonthsPerYear = 12;

    // A single point in time still needs a range.
    private const double MinSpanSeconds = NodaConstants.SecondsPerHour;

    private static readonly int[] DayStrides = [1, 2, 3, 7, 14, 21];

    // These divide a day or a year, or are whole days or years, so the ticks recur at the same hours or months.
    private static readonly int[] HourAndMonthStrides = [1, 2, 3, 4, 6, 12, 24, 60, 120, 1200];

    /// <param name="min">In Unix seconds, as is <paramref name="max"/>.</param>
    public static AxisRange FitRange(double min, double max, DateTimeZone zone)
    {
        var end = Math.Max(max, min + MinSpanSeconds);
        var span = new Interval(Axis.ToInstant(min), Axis.ToInstant(end));
        var ticks = span.Duration.TotalDays switch
        {
            <= MaxDaysWithHourTicks => CreateHourTicks(span, zone),
            <= MaxDaysWithDayTicks => CreateDayTicks(span, zone),
            _ => CreateMonthTicks(span, zone),
        };
        return new AxisRange(min, end, zone.Id, [.. ticks]);
    }

    private static IEnumerable<Tick> CreateHourTicks(Interval span, DateTimeZone zone)
    {
        var hours = ListStarts(CalendarStep.Hour, span, zone);
        var stride = ChooseStride(HourAndMonthStrides, hours.Count);
        return hours.Where(hour => hour.Hour % stride == 0).Select(hour => CreateTick(hour, "d MMM HH:mm"));
    }

    private static IEnumerable<Tick> CreateDayTicks(Interval span, DateTimeZone zone)
    {
        var days = ListStarts(CalendarStep.Day, span, zone);
        var stride = ChooseStride(DayStrides, days.Count);
        return days.Where((_, index) => index % stride == 0).Select(day => CreateTick(day, "d MMM"));
    }

    private static IEnumerable<Tick> CreateMonthTicks(Interval span, DateTimeZone zone)
    {
        var months = ListStarts(CalendarStep.Month, span, zone);
        var stride = ChooseStride(HourAndMonthStrides, months.Count);
        return months
            .Where(month => CountMonthsSinceYearZero(month) % stride == 0)
            .Select(month => CreateTick(month, "MMM uuuu"));
    }

    private static int CountMonthsSinceYearZero(ZonedDateTime time) => (MonthsPerYear * time.Year) + time.Month - 1;

    private static List<ZonedDateTime> ListStarts(CalendarStep step, Interval span, DateTimeZone zone) =>
        step.PeriodsFrom(span.Start, zone)
            .Select(period => period.Start)
            .TakeWhile(start => start <= span.End)
            .Where(start => start >= span.Start)
            .Select(start => start.InZone(zone))
            .ToList();

    private static int ChooseStride(int[] strides, int periodCount) =>
        Array.Find(strides, stride => periodCount <= MaxTicks * stride);

    private static Tick CreateTick(ZonedDateTime time, string format) =>
        new(Axis.ToCoordinate(time.ToInstant()), time.LocalDateTime.ToString(format, CultureInfo.InvariantCulture));
}
