using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// Imports the files that are dropped into a folder. It moves each to <c>imported</c> or, with the reason beside it,
/// to <c>refused</c>.
/// </summary>
internal sealed partial class ImportFolderWatcher(
    IOptions<ImportFolderOptions> options,
    JournalProjector projector,
    FileImporter importer,
    ILogger<ImportFolderWatcher> logger
) : PeriodicWorker("Watching the folder", TimeSpan.FromSeconds(2), logger)
{
    private const string ImportedFolder = "imported";
    private const string RefusedFolder = "refused";

    // Browsers and file transfers write under these extensions, and rename the file once it is whole.
    private static readonly string[] PartialExtensions = [".tmp", ".part", ".crdownload", ".filepart"];

    private Dictionary<string, FileStamp> lastSeenStamps = [];

    private string Folder => options.Value.Watch ?? throw new InvalidOperationException("No folder is watched.");

    public override Task StartAsync(CancellationToken cancellationToken) =>
        options.Value.Watch is null ? Task.CompletedTask : base.StartAsync(cancellationToken);

    /// <summary>A file counts once two rounds have found it alike, so that none is read half written.</summary>
    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var files = ListDroppedFiles();
        var settledFiles = files.FindAll(IsSettled);
        lastSeenStamps = files.ToDictionary(file => file.FullName, FileStamp.Read);
        foreach (var file in settledFiles)
        {
            await ImportAsync(file, cancellation);
        }
    }

    private static bool IsHiddenOrPartial(FileInfo file) =>
        file.Name[0] is '.' or '~' || PartialExtensions.Contains(file.Extension, StringComparer.OrdinalIgnoreCase);

    private static bool StartsWithWord(string text, string word) =>
        text.StartsWith(word, StringComparison.OrdinalIgnoreCase)
        && !char.IsLetter(text.ElementAtOrDefault(word.Length));

    /// <summary>The files in the folder and in its direct subfolders, the oldest first.</summary>
    private List<FileInfo> ListDroppedFiles()
    {
        var root = Directory.CreateDirectory(Folder);
        var subfolders = root.EnumerateDirectories()
            .Where(inner => inner.Name is not (ImportedFolder or RefusedFolder));
        var files = subfolders.Append(root).SelectMany(directory => directory.EnumerateFiles());
        return [.. files.Where(file => !IsHiddenOrPartial(file)).OrderBy(file => file.LastWriteTimeUtc)];
    }

    private bool IsSettled(FileInfo file) =>
        file.Length > 0 && lastSeenStamps.GetValueOrDefault(file.FullName) == FileStamp.Read(file);

    private async Task ImportAsync(FileInfo file, CancellationToken cancellation)
    {
        var relativePath = Path.GetRelativePath(Folder, file.FullName);
        try
        {
            // The series' case says how its files are read.
            var series = FindSeries(relativePath);
            var request = new ImportRequest(series.Name, series.Column, series.Hints) { ColumnMayLack = true };
            var bytes = DataFileReader.ReadBytes(file.FullName);
            var report = await importer.ImportAsync(bytes, relativePath, request, cancellation);
            LogImported(report.Status, relativePath, report.Into!.Count, series.Name);
            MoveInto(ImportedFolder, file);
        }
        catch (InputException exception)
        {
            LogRefused(relativePath, exception.Message);
            var newPath = MoveInto(RefusedFolder, file);
            await File.WriteAllTextAsync($"{newPath}.reason.txt", exception.Message + "\n", CancellationToken.None);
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

    /// <summary>Moves a file without replacing an earlier one of the same name, and returns its new path.</summary>
    private string MoveInto(string subfolder, FileInfo file)
    {
        var target = Directory.CreateDirectory(Path.Combine(Folder, subfolder)).FullName;
        var name = Path.GetRelativePath(Folder, file.FullName).Replace(Path.DirectorySeparatorChar, '-');
        var newPath = Path.Combine(target, name);
        for (var number = 2; Path.Exists(newPath); number++)
        {
            newPath = Path.Combine(target, $"{Path.GetFileNameWithoutExtension(name)}-{number}{file.Extension}");
        }

        File.Move(file.FullName, newPath);
        return newPath;
    }

    [LoggerMessage(LogLevel.Information, "{Status} {File}: {Count} values of {Series}")]
    private partial void LogImported(ImportStatus status, string file, int count, string series);

    [LoggerMessage(LogLevel.Warning, "Refused {File}: {Cause}")]
    private partial void LogRefused(string file, string cause);

    private readonly record struct FileStamp(long Length, DateTime LastWriteTime)
    {
        public static FileStamp Read(FileInfo file) => new(file.Length, file.LastWriteTimeUtc);
    }
}
