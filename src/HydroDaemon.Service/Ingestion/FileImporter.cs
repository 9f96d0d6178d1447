using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <param name="Force">Whether values that look like a slip of unit are stored all the same.</param>
internal sealed record ImportRequest(
    string Series,
    string? Column,
    FileHints Hints,
    bool Preview = false,
    bool Force = false
)
{
    /// <summary>Whether a file with one series is taken under any heading.</summary>
    public bool ColumnMayLack { get; init; }
}

/// <summary>Takes a file into a running site, whole or not at all.</summary>
internal sealed class FileImporter(JournalProjector follower, Journal journal, HistoryStore histories, IClock clock)
{
    // One at a time, since a file may take a gigabyte to read.
    private readonly Lock reading = new();

    public ImportReport Import(byte[] bytes, string name, ImportRequest request)
    {
        lock (reading)
        {
            var live = follower.CatchUp().GetHorizonWithSeries(request.Series);
            var (series, file) = (
                live.FindSeries(request.Series)!,
                DataFileReader.Read(bytes, name, request.Hints, live.TimeZone)
            );
            var found = file.SelectSeries(
                request.ColumnMayLack && file.Series.Count(one => !one.IsSecondary && one.Samples.Length > 0) == 1
                    ? null
                    : request.Column
            );
            var (values, now) = (
                UnitConversion.ConvertToSeriesUnit(series, found, live.ExchangeRates, name),
                clock.GetCurrentInstant()
            );
            var record = follower.Read(site => site.GetSeries(series));
            var report = ImportReport.Create(file, [found]) with
            {
                Into = SeriesSummary.Create(series.Name, series.Unit, values.Samples, found.Missing),
                Doubt = Plausibility.Doubt(series, values.Samples.ToArray(), found.IsForecast, record.Magnitude, now),
            };
            report = found.Unit is not null
                ? report
                : report with
                {
                    Notes = [.. report.Notes, $"The file names no unit, so it is taken to be {series.Unit}."],
                };
            if (request.Preview)
            {
                return report;
            }

            if (report.Doubt is not null && !request.Force)
            {
                throw new InputException(
                    $"{name}: {report.Doubt}. Nothing is stored. If the values are right, import them with --force (force in an upload)."
                );
            }

            var entry = new ImportEntry(series.Name, series.Unit, HistoryStore.ComputeDigest(values), found.IsForecast);
            var expires = values.End + (found.IsForecast ? SeriesFeed.ForecastRetention : series.HistoryWindow);
            histories.Put(values);
            var id = $"{ImportEntry.Type}\t{series.Name}/{series.Unit}/{found.IsForecast}\t{entry.Digest}";
            var appended = journal.Append([
                new JournalEntry(now, ImportEntry.Type, id, WireJson.Write(entry)) { Expires = expires },
            ])[0];
            follower.CatchUp();
            return report with { Status = appended == AppendStatus.New ? ImportStatus.Stored : ImportStatus.Repeat };
        }
    }
}
