using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

internal static class SeriesExpiry
{
    /// <summary>From when no new plan uses values of a series that end at <paramref name="end"/>.</summary>
    public static Instant Compute(SeriesDefinition series, Instant end, bool isForecast) =>
        end + (isForecast ? SeriesFeed.ForecastRetention : series.HistoryWindow);
}
