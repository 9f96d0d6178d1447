using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>An input age says how fresh the data of a series is.</summary>
/// <param name="MeasuredUntil">The end of the last measured value, or null if there is none.</param>
internal sealed record InputAge(string Series, Instant? MeasuredUntil, bool IsStale)
{
    public static InputAge Create(SeriesDefinition series, Instant? measuredUntil, Instant? forecastUntil, Instant now)
    {
        var staleFrom = StaleFrom(series, measuredUntil, forecastUntil);
        var isStale = staleFrom is null || staleFrom.Value <= now;
        return new InputAge(series.Name, measuredUntil, isStale);
    }

    /// <summary>
    /// The instant at which a series goes stale, or null if it has no data at all. A series that is only ever forecast
    /// is fresh for as long as its forecast reaches.
    /// </summary>
    public static Instant? StaleFrom(SeriesDefinition series, Instant? measuredUntil, Instant? forecastUntil)
    {
        if (measuredUntil is null)
        {
            return forecastUntil;
        }

        return measuredUntil.Value + series.StaleAfter;
    }
}
