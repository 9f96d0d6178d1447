using NodaTime;

namespace HydroDaemon.Planning.Cases;

/// <summary>A length of stage or of delivery, from the shortest to the longest.</summary>
internal enum CalendarStep
{
    Hour,
    FourHours,
    EightHours,
    Day,
    Week,
    Month,
}

internal static class CalendarSteps
{
    /// <summary>The local hour, block, day, week (from Monday) or month that holds an instant.</summary>
    public static Interval PeriodContaining(this CalendarStep step, Instant time, DateTimeZone zone)
    {
        var local = time.InZone(zone).LocalDateTime;
        var day = local.Date;
        switch (step)
        {
            case CalendarStep.Hour:
                var hour = time - Duration.FromNanoseconds(local.NanosecondOfDay % NodaConstants.NanosecondsPerHour);
                return new Interval(hour, hour + Duration.FromHours(1));
            case CalendarStep.FourHours or CalendarStep.EightHours:
                var length = step == CalendarStep.FourHours ? 4 : 8;
                var block = day.At(new LocalTime(local.Hour / length * length, 0));
                return new Interval(
                    zone.AtLeniently(block).ToInstant(),
                    zone.AtLeniently(block.PlusHours(length)).ToInstant()
                );
            case CalendarStep.Day:
                return new Interval(zone.StartOfDay(day), zone.StartOfDay(day.PlusDays(1)));
            case CalendarStep.Week:
                var monday = day.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday));
                return new Interval(zone.StartOfDay(monday), zone.StartOfDay(monday.PlusWeeks(1)));
            default:
                var first = day.With(DateAdjusters.StartOfMonth);
                return new Interval(zone.StartOfDay(first), zone.StartOfDay(first.PlusMonths(1)));
        }
    }

    /// <summary>The periods from the one that holds an instant, without end.</summary>
    public static IEnumerable<Interval> PeriodsFrom(this CalendarStep step, Instant time, DateTimeZone zone)
    {
        for (var period = step.PeriodContaining(time, zone); ; period = step.PeriodContaining(period.End, zone))
        {
            yield return period;
        }
    }

    /// <summary>The periods that share time with an interval.</summary>
    public static IEnumerable<Interval> PeriodsOverlapping(this CalendarStep step, Interval time, DateTimeZone zone) =>
        step.PeriodsFrom(time.Start, zone).TakeWhile(period => period.Start < time.End);

    /// <summary>Hours from the start of an interval. The last may be short.</summary>
    public static Interval[] SplitIntoHours(Interval time) =>
        [
            .. Enumerable
                .Range(0, (int)Math.Ceiling(time.Hours()))
                .Select(hour => new Interval(
                    time.Start + Duration.FromHours(hour),
                    Instant.Min(time.End, time.Start + Duration.FromHours(hour + 1))
                )),
        ];

    public static Instant StartOfDay(this DateTimeZone zone, LocalDate day) =>
        zone.AtLeniently(day.AtMidnight()).ToInstant();

    public static LocalDate DateOf(this DateTimeZone zone, Instant time) => time.InZone(zone).Date;

    public static double Hours(this Interval interval) => interval.Duration.TotalHours;

    public static double OverlapHours(this Interval a, Interval b) =>
        Math.Max(0, (Instant.Min(a.End, b.End) - Instant.Max(a.Start, b.Start)).TotalHours);
}
