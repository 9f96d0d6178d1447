using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>A day part is an interval that lies within one local day.</summary>
internal readonly record struct DayPart(LocalDate Date, Interval Time)
{
    /// <summary>Cuts an interval at each local midnight.</summary>
    public static IEnumerable<DayPart> Split(Interval time, DateTimeZone zone)
    {
        var date = zone.DateOf(time.Start);
        var start = time.Start;
        while (start < time.End)
        {
            var nextDate = date.PlusDays(1);
            var end = Instant.Min(time.End, zone.StartOfDay(nextDate));
            if (end > start)
            {
                yield return new DayPart(date, new Interval(start, end));
            }

            date = nextDate;
            start = end;
        }
    }
}
