using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Peak products deliver from 8 to 20 o'clock local time, Monday to Friday.</summary>
internal static class PeakHours
{
    private const int StartHour = 8;
    private const int EndHour = 20;
    private const int WorkdaysPerWeek = 5;

    /// <summary>Whether an hour of the week, counted from Monday 00:00, is a peak hour.</summary>
    public static bool Contains(int hourOfWeek) =>
        hourOfWeek / 24 < WorkdaysPerWeek && hourOfWeek % 24 is >= StartHour and < EndHour;

    /// <summary>The peak hours of a day. At the weekend, the interval is empty.</summary>
    public static Interval On(LocalDate day, DateTimeZone zone)
    {
        var start = zone.AtLeniently(day.At(new LocalTime(StartHour, 0))).ToInstant();
        if (day.DayOfWeek >= IsoDayOfWeek.Saturday)
        {
            return new Interval(start, start);
        }

        var end = zone.AtLeniently(day.At(new LocalTime(EndHour, 0))).ToInstant();
        return new Interval(start, end);
    }

    /// <summary>The peak hours within an interval, as one part for each day that has any.</summary>
    public static IEnumerable<DayPart> Within(Interval time, DateTimeZone zone)
    {
        foreach (var part in DayPart.Split(time, zone))
        {
            var peak = On(part.Date, zone);
            if (part.Time.OverlapHours(peak) > 0)
            {
                var start = Instant.Max(part.Time.Start, peak.Start);
                var end = Instant.Min(part.Time.End, peak.End);
                yield return new DayPart(part.Date, new Interval(start, end));
            }
        }
    }
}
