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
    public static Interval Around(this CalendarStep step, Instant time, DateTimeZone zone)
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
                return new Interval(zone.StartOf(day), zone.StartOf(day.PlusDays(1)));
            case CalendarStep.Week:
                var monday = day.With(DateAdjusters.PreviousOrSame(IsoDayOfWeek.Monday));
                return new Interval(zone.StartOf(monday), zone.StartOf(monday.PlusWeeks(1)));
            default:
                var first = day.With(DateAdjusters.StartOfMonth);
                return new Interval(zone.StartOf(first), zone.StartOf(first.PlusMonths(1)));
        }
    }

    /// <summary>The periods from the one that holds an instant, without end.</summary>
    public static IEnumerable<Interval> From(this CalendarStep step, Instant time, DateTimeZone zone)
    {
        for (var period = step.Around(time, zone); ; period = step.Around(period.End, zone))
        {
            yield return period;
        }
    }

    /// <summary>The periods that share time with an interval.</summary>
    public static IEnumerable<Interval> Over(this CalendarStep step, Interval time, DateTimeZone zone) =>
        step.From(time.Start, zone).TakeWhile(period => period.Start < time.End);

    /// <summary>Hours from the start of an interval. The last may be short.</summary>
    public static Interval[] HoursOf(Interval time) =>
        [
            .. Enumerable
                .Range(0, (int)Math.Ceiling(time.Hours()))
                .Select(hour => new Interval(
                    time.Start + Duration.FromHours(hour),
                    Instant.Min(time.End, time.Start + Duration.FromHours(hour + 1))
                )),
        ];

    public static Instant StartOf(this DateTimeZone zone, LocalDate day) =>
        zone.AtLeniently(day.AtMidnight()).ToInstant();

    public static LocalDate DayOf(this DateTimeZone zone, Instant time) => time.InZone(zone).Date;

    public static double Hours(this Interval interval) => interval.Duration.TotalHours;

    public static double HoursShared(this Interval a, Interval b) =>
        Math.Max(0, (Instant.Min(a.End, b.End) - Instant.Max(a.Start, b.Start)).TotalHours);
}
