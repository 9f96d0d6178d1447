using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Hosting.Imports;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// Imports the files that are dropped into a folder. It moves each to <c>imported</c> or, with the reason beside it,
/// to <c>refused</c>. A file that cannot be moved is read once, is reported, and holds up no other.
/// </summary>
internal sealed partial class ImportFolderWatcher(
    IOptions<ImportFolderOptions> options,
    JournalProjector projector,
    FileImporter importer,
    DaemonMetrics metrics,
    ILogger<ImportFolderWatcher> logger
) : PeriodicWorker("Watching the folder", TimeSpan.FromSeconds(2), logger)
{
    // The files that have been read and are still there, each with the reason for its refusal or null.
    private readonly Dictionary<DroppedFile, string?> refusalsOfReadFiles = [];

    private HashSet<DroppedFile> lastSeenFiles = [];
    private HashSet<string> stuckPaths = [];

    private DropFolder Folder =>
        new(options.Value.Watch ?? throw new InvalidOperationException("No folder is watched."));

    public override Task StartAsync(CancellationToken cancellationToken) =>
        options.Value.Watch is null ? Task.CompletedTask : base.StartAsync(cancellationToken);

    /// <summary>A file counts once two rounds have found it alike, so that none is read half written.</summary>
    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var problems = new Dictionary<string, string>();
        var files = Folder.ListFiles(problems);
        var settledFiles = files.FindAll(file => file.Length > 0 && lastSeenFiles.Contains(file));
        lastSeenFiles = [.. files];
        ForgetFilesThatAreGone();

        foreach (var file in settledFiles)
        {
            if (!refusalsOfReadFiles.ContainsKey(file))
            {
                refusalsOfReadFiles[file] = await ImportAsync(file, cancellation);
            }

            MoveAway(file, problems);
        }

        ReportProblems(problems);
    }

    private static bool StartsWithWord(string text, string word) =>
        text.StartsWith(word, StringComparison.OrdinalIgnoreCase)
        && !char.IsLetter(text.ElementAtOrDefault(word.Length));

    private void ForgetFilesThatAreGone()
    {
        foreach (var file in refusalsOfReadFiles.Keys.Except(lastSeenFiles).ToList())
        {
            refusalsOfReadFiles.Remove(file);
        }
    }

    /// <summary>Returns why the file is refused, or null if it is imported. An outage is thrown, and the file waits.</summary>
    private async Task<string?> ImportAsync(DroppedFile file, CancellationToken cancellation)
    {
        var relativePath = Folder.GetRelativePath(file);
        try
        {
            // The series' case says how its files are read.
            var series = FindSeries(relativePath);
            var request = new ImportRequest(series.Name, series.Column, series.Hints) { ColumnMayLack = true };
            var bytes = DataFileReader.ReadBytes(file.Path);
            var report = await importer.ImportAsync(bytes, relativePath, request, cancellation);
            LogImported(report.Status, relativePath, report.Into!.Count, series.Name);
            metrics.CountImportedFile();
            return null;
        }
        catch (Exception exception) when (InfrastructureFailures.FilterUnexpected(exception) is not null)
        {
            LogRefused(exception is InputException ? null : exception, relativePath, exception.Message);
            metrics.CountRefusedFile();
            return exception.Message;
        }
    }

    /// <summary>The series with the longest name that starts the path.</summary>
    private SeriesDefinition FindSeries(string relativePath)
    {
        var allSeries = projector.Catalogue.Cases.SelectMany(planningCase => planningCase.Live.Series);
        var named = allSeries.Where(series => StartsWithWord(relativePath, series.Name));
        return named.MaxBy(series => series.Name.Length)
            ?? throw new InputException($"{relativePath}: name the file, or a folder for it, after its series.");
    }

    private void MoveAway(DroppedFile file, Dictionary<string, string> problems)
    {
        try
        {
            Folder.MoveAway(file, refusalsOfReadFiles[file]);
            refusalsOfReadFiles.Remove(file);
        }
        catch (Exception exception) when (DropFolder.IsFileError(exception))
        {
            // Another instance may have moved it, or only the reason could not be written, which the log has too.
            if (File.Exists(file.Path))
            {
                problems[file.Path] = $"it has been read, but cannot be moved. {exception.Message}";
            }
        }
    }

    private void ReportProblems(Dictionary<string, string> problems)
    {
        foreach (var path in problems.Keys.Except(stuckPaths))
        {
            LogStuck(path, problems[path]);
        }

        foreach (var path in stuckPaths.Except(problems.Keys))
        {
            LogFreed(path);
        }

        stuckPaths = [.. problems.Keys];
        metrics.RecordStuckFiles(stuckPaths.Count);
    }

    [LoggerMessage(LogLevel.Information, "{Status} {File}: {Count} values of {Series}")]
    private partial void LogImported(ImportStatus status, string file, int count, string series);

    [LoggerMessage(LogLevel.Warning, "Refused {File}: {Cause}")]
    private partial void LogRefused(Exception? exception, string file, string cause);

    [LoggerMessage(LogLevel.Warning, "{Path} is stuck in the watched folder: {Cause}")]
    private partial void LogStuck(string path, string cause);

    [LoggerMessage(LogLevel.Information, "{Path} is free again")]
    private partial void LogFreed(string path);
}
