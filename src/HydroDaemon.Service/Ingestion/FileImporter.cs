using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion.SeriesChecks;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using NodaTime;

namespace HydroDaemon.Service.Ingestion;

/// <summary>Stores the values of a data file in a series, whole or not at all.</summary>
internal sealed class FileImporter(
    JournalProjector projector,
    Journal journal,
    JournalLookup lookup,
    HistoryStore histories,
    IClock clock
) : IDisposable
{
    // Files are read one at a time, since one may take a gigabyte of memory.
    private readonly SemaphoreSlim gate = new(initialCount: 1);

    /// <exception cref="InputException">The file cannot be read, or its values look wrong.</exception>
    public async Task<ImportReport> ImportAsync(
        byte[] bytes,
        string fileName,
        ImportRequest request,
        CancellationToken cancellation
    )
    {
        await gate.WaitAsync(cancellation);
        try
        {
            return await ReadAndStoreAsync(bytes, fileName, request, cancellation);
        }
        finally
        {
            gate.Release();
        }
    }

    public void Dispose() => gate.Dispose();

    private static FoundSeries SelectSeries(DataFile file, ImportRequest request)
    {
        var hasSingleSeries = file.Series.Count(series => !series.IsSecondary && series.Samples.Length > 0) == 1;
        return file.SelectSeries(request.ColumnMayLack && hasSingleSeries ? null : request.Column);
    }

    private async Task<ImportReport> ReadAndStoreAsync(
        byte[] bytes,
        string fileName,
        ImportRequest request,
        CancellationToken cancellation
    )
    {
        var catalogue = await projector.CatchUpAsync(cancellation);
        var live = catalogue.GetHorizonWithSeries(request.Series);
        var series = live.FindSeries(request.Series)!;

        var file = await DedicatedThread.RunAsync(
            () => DataFileReader.Read(bytes, fileName, request.Hints, live.TimeZone),
            cancellation
        );
        var found = SelectSeries(file, request);
        var values = UnitConversion.ConvertToSeriesUnit(series, found, live.ExchangeRates, fileName);
        var report = CreateReport(file, found, series, values, live.TimeZone);
        if (request.Preview)
        {
            return report;
        }

        if (report.Doubt is not null && !request.Force)
        {
            throw new InputException(
                $"{fileName}: {report.Doubt}. Nothing is stored. "
                    + "If the values are right, import them with --force (force in an upload)."
            );
        }

        return await StoreAsync(report, series, values, found.IsForecast, cancellation);
    }

    private ImportReport CreateReport(
        DataFile file,
        FoundSeries found,
        SeriesDefinition series,
        TimeSeries values,
        DateTimeZone zone
    )
    {
        var check = new SeriesCheck(series, projector.Unguarded.GetSeries(series).Past, zone);
        var now = clock.GetCurrentInstant();
        var report = ImportReport.Create(file, [found]) with
        {
            Into = SeriesSummary.Create(series.Name, series.Unit, values.Samples, found.Missing),
            Doubt = check.GetQuarantineReason(values.Samples.ToArray(), found.IsForecast, now),
        };
        if (found.Unit is not null)
        {
            return report;
        }

        var note = $"The file names no unit, so it is taken to be {series.Unit}.";
        return report with { Notes = [.. report.Notes, note] };
    }

    private async Task<ImportReport> StoreAsync(
        ImportReport report,
        SeriesDefinition series,
        TimeSeries values,
        bool isForecast,
        CancellationToken cancellation
    )
    {
        var import = new ImportEntry(series.Name, series.Unit, HistoryStore.ComputeDigest(values), isForecast);

        // The id follows from the content, so importing the same file again is a repeat.
        var id = $"{ImportEntry.Type}\t{series.Name}/{series.Unit}/{isForecast}\t{import.Digest}";
        var entry = new JournalEntry(clock.GetCurrentInstant(), ImportEntry.Type, id, WireJson.Write(import))
        {
            Expires = SeriesExpiry.Compute(series, values.End, isForecast),
        };

        // Retention finds stored values only through their entry, so the two are not parted by a cancellation.
        cancellation.ThrowIfCancellationRequested();
        await histories.PutAsync(values, CancellationToken.None);
        var results = await journal.AppendAsync([entry], CancellationToken.None);
        await projector.CatchUpAsync(cancellation);
        var stored = await lookup.FindAsync(id, cancellation) ?? entry;
        if (projector.Unguarded.Withdrawals.Ids.FindWithdrawalOf(stored) is { } withdrawal)
        {
            throw new InputException(
                $"{report.File}: these values were imported before, and have been withdrawn. "
                    + $"To let them count again, withdraw the withdrawal '{withdrawal.Id}'."
            );
        }

        var status = results[0].Status == AppendStatus.New ? ImportStatus.Stored : ImportStatus.Repeat;
        return report with { Status = status, Id = JournalLookup.GetPublicId(stored) };
    }
}
