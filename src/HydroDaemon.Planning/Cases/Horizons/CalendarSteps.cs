using NodaTime;

namespace HydroDaemon.Planning.Cases.Horizons;

/// <summary>Cuts time into the periods of a local calendar.</summary>
/// <remarks>
/// Periods follow the local clock, so one that holds a clock change is an hour shorter or longer than the others. Only
/// hours always have their nominal length.
/// </remarks>
internal static class CalendarSteps
{
    /// <summary>Finds the local hour, block of hours, day, week or month that holds an instant.</summary>
    public static Interval PeriodContaining(this CalendarStep step, Instant time, DateTimeZone zone)
    {
        var local = time.InZone(zone).LocalDateTime;
        return step switch
        {
            CalendarStep.Hour => HourContaining(time, local),
            CalendarStep.FourHours => BlockContaining(local, blockHours: 4, zone),
            CalendarStep.EightHours => BlockContaining(local, blockHours: 8, zone),
            CalendarStep.Day => DayContaining(local.Date, zone),
            CalendarStep.Week => WeekContaining(local.Date, zone),
            _ => MonthContaining(local.Date, zone),
        };
    }

    /// <summary>Lists periods without end, starting with the one that holds an instant.</summary>
    public static IEnumerable<Interval> PeriodsFrom(this CalendarStep step, Instant time, DateTimeZone zone)
    {
        var period = step.PeriodContaining(time, zone);
        while (true)
        {
            yield return period;
            period = step.PeriodContaining(period.End, zone);
        }
    }

    /// <summary>Lists the periods that overlap an interval. The first and the last may reach beyond it.</summary>
    public static IEnumerable<Interval> PeriodsOverlapping(this CalendarStep step, Interval time, DateTimeZone zone) =>
        step.PeriodsFrom(time.Start, zone).TakeWhile(period => period.Start < time.End);

    /// <summary>Splits an interval into hours, counted from its start. The last may be short.</summary>
    public static Interval[] SplitIntoHours(Interval time)
    {
        var hours = new Interval[(int)Math.Ceiling(time.Hours())];
        for (var hour = 0; hour < hours.Length; hour++)
        {
            var start = time.Start + Duration.FromHours(hour);
            var end = Instant.Min(time.End, start + Duration.FromHours(1));
            hours[hour] = new Interval(start, end);
        }

        return hours;
    }

    /// <summary>The first instant of a local day, also where a clock change skips or repeats midnight.</summary>
    public static Instant StartOfDay(this DateTimeZone zone, LocalDate day) =>
        zone.AtLeniently(day.AtMidnight()).ToInstant();

    /// <summary>The local day on which an instant falls.</summary>
    public static LocalDate DateOf(this DateTimeZone zone, Instant time) => time.InZone(zone).Date;

    /// <summary>The length of an interval, in hours.</summary>
    public static double Hours(this Interval interval) => interval.Duration.TotalHours;

    /// <summary>The hours that two intervals have in common, or 0 if they lie apart.</summary>
    public static double OverlapHours(this Interval a, Interval b)
    {
        var overlap = Instant.Min(a.End, b.End) - Instant.Max(a.Start, b.Start);
        return Math.Max(0, overlap.TotalHours);
    }

    // Counts back from the instant, because the local time is ambiguous in the hour that a clock change repeats.
    private static Interval HourContaining(Instant time, LocalDateTime local)
    {
        var sinceFullHour = Duration.FromNanoseconds(local.NanosecondOfDay % NodaConstants.NanosecondsPerHour);
        var start = time - sinceFullHour;
        return new Interval(start, start + Duration.FromHours(1));
    }

    private static Interval BlockContaining(LocalDateTime local, int blockHours, DateTimeZone zone)
    {
        var firstHour = local.Hour - (local.Hour % blockHours);
        var start = local.Date.At(new LocalTime(firstHour, minute: 0));
        var end = start.PlusHours(blockHours);
        return new Interval(zone.AtLeniently(start).ToInstant(), zone.AtLeniently(end).ToInstant());
    }

    private static Interval DayContaining(LocalDate day, DateTimeZone zone) =>
        new(zone.StartOfDay(day), zone.StartOfDay(day.PlusDays(1)));

    private static Interval WeekContaining(LocalDate day, DateTimeZone zone)
    {
        var monday = day.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday));
        return new Interval(zone.StartOfDay(monday), zone.StartOfDay(monday.PlusWeeks(1)));
    }

    private static Interval MonthContaining(LocalDate day, DateTimeZone zone)
    {
        var firstDay = day.With(DateAdjusters.StartOfMonth);
        return new Interval(zone.StartOfDay(firstDay), zone.StartOfDay(firstDay.PlusMonths(1)));
    }
}
