using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Hands the values of journal entries to the <see cref="SeriesPast"/> of their series.</summary>
internal static class SeriesPastRecorder
{
    public static void Record(JournalProjection projection, DecodedEntry decoded, ValueStatus status)
    {
        switch (decoded.Content)
        {
            case SeriesMessage message:
                AddValues(message.Series, message.Unit, message.Forecast);
                break;
            case ImportEntry import:
                AddValues(import.Series, import.Unit, import.Forecast);
                break;
            case ForwardCurve curve:
                var zone = GetZone(curve.Series);
                var quotes = SeriesPast.SummarizeCurve(curve.ToForwardQuotes(), curve.IssuedAt.ToInstant(), zone);
                projection.GetSeries(curve.Series, curve.Unit).Past.AddCurve(quotes, status);
                break;
        }

        void AddValues(string series, string unit, bool isForecast) =>
            projection.GetSeries(series, unit).Past.AddValues(decoded.Samples, isForecast, GetZone(series), status);

        // Retention may have removed the case that was in force when the values came.
        DateTimeZone GetZone(string series) =>
            projection.Catalogue.FindHorizonWithSeries(series)?.TimeZone
            ?? DateTimeZoneProviders.Tzdb[decoded.Entry.Zone ?? DateTimeZone.Utc.Id];
    }
}
