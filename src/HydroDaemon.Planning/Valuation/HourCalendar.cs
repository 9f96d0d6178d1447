using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Numbers the hours of a span of whole local days. A day has 23 or 25 when the clocks change.</summary>
internal sealed class HourCalendar
{
    /// <summary>The hour of the local clock at which the daily peak begins.</summary>
    public const int PeakStartHour = 8;

    private const int PeakEndHour = 20;

    public HourCalendar(Interval span, DateTimeZone zone)
    {
        Span = span;
        Zone = zone;
        Hours = CalendarSteps.SplitIntoHours(span);
        LocalTimes = Array.ConvertAll(Hours, hour => hour.Start.InZone(zone).LocalDateTime);
        Days = HourRangesOf(CalendarStep.Day);
    }

    public Interval Span { get; }

    public DateTimeZone Zone { get; }

    public Interval[] Hours { get; }

    /// <summary>By hour, the local time at its start.</summary>
    public LocalDateTime[] LocalTimes { get; }

    /// <summary>By day, the indexes of its hours.</summary>
    public Range[] Days { get; }

    /// <summary>Says whether a time lies in the peak as Keles has it: from 8 to 20 o'clock, on every day.</summary>
    public static bool IsPeak(LocalDateTime time) => time.Hour is >= PeakStartHour and < PeakEndHour;

    /// <summary>Returns the indexes of the hours of each period, such as each month, within the span.</summary>
    public Range[] HourRangesOf(CalendarStep step) =>
        [.. step.PeriodsOverlapping(Span, Zone).Select(period => HourIndexOf(period.Start)..HourIndexOf(period.End))];

    private int HourIndexOf(Instant time) =>
        (int)Math.Clamp(Math.Round((time - Span.Start).TotalHours), 0, Hours.Length);
}
