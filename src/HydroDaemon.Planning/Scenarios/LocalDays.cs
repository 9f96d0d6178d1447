using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Counts days on the local calendar, where the day of a clock change has 23 or 25 hours.</summary>
internal static class LocalDays
{
    /// <summary>The instant with the same time on the local clock, some days later or, if negative, earlier.</summary>
    /// <remarks>
    /// A time that the clock skips moves forward by the gap. Of a time that it repeats, the first counts.
    /// </remarks>
    public static Instant PlusLocalDays(this Instant time, int days, DateTimeZone zone)
    {
        var localTime = time.InZone(zone).LocalDateTime.PlusDays(days);
        return zone.AtLeniently(localTime).ToInstant();
    }
}
