using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// Takes up edits of the case files and their history files. An edit with an error changes nothing, and raises an alert.
/// </summary>
internal sealed partial class CaseFileWatcher(CaseInstaller installer, ILogger<CaseFileWatcher> logger)
    : PeriodicWorker("Watching the cases", TimeSpan.FromSeconds(1), logger)
{
    private readonly List<WatchedCase> watchedCases = [];

    /// <summary>Writes the cases into the journal, and watches their files from then on. Call it before the start.</summary>
    /// <param name="retireOthers">Whether running cases that are not among the files are retired.</param>
    public async Task InstallAsync(IReadOnlyList<CaseFile> files, bool retireOthers, CancellationToken cancellation)
    {
        watchedCases.AddRange(files.Select(file => new WatchedCase(file)));
        await installer.InstallAsync(files, shouldRetire: _ => retireOthers, cancellation);
    }

    /// <summary>An edit counts once two rounds have found the files alike, so that none is read half written.</summary>
    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        foreach (var watched in watchedCases)
        {
            var stamp = ReadStamp(watched.Paths);
            var isSettled = stamp == watched.LastSeenStamp;
            watched.LastSeenStamp = stamp;
            if (isSettled && stamp != watched.LoadedStamp)
            {
                await ReloadAsync(watched, cancellation);
                watched.LoadedStamp = stamp;
            }
        }
    }

    /// <summary>A text that changes whenever one of the files does.</summary>
    private static string ReadStamp(IEnumerable<string> paths) => string.Join('\n', paths.Select(ReadStampOfFile));

    // Kubernetes, among others, updates a file by pointing a symbolic link elsewhere.
    private static string ReadStampOfFile(string path)
    {
        try
        {
            var link = new FileInfo(path);
            var target = link.Exists ? link.ResolveLinkTarget(returnFinalTarget: true) ?? link : link;
            return target is FileInfo { Exists: true } file
                ? $"{file.LastWriteTimeUtc.Ticks} {file.Length}"
                : "missing";
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Loading the case then names the cause, and the other cases are still watched.
            return "unreadable";
        }
    }

    // The histories are in the database once they are installed, and would only take up memory here.
    private static CaseFile DropHistories(CaseFile file) =>
        file with
        {
            Histories = new Dictionary<string, TimeSeries>(),
        };

    private async Task ReloadAsync(WatchedCase watched, CancellationToken cancellation)
    {
        var runningName = watched.File.Case.Name;
        try
        {
            // The paths are noted even if a history cannot be read, so that mending that file is noticed too.
            var edited = CaseFile.Load(watched.File.Path, files: paths => watched.Paths = [.. paths]);
            var otherFiles = watchedCases.Where(other => other != watched).Select(other => other.File);
            edited.RefuseConflictsWith(otherFiles);

            // If the edit renames the case, the old name goes.
            await installer.InstallAsync([edited], shouldRetire: name => name == runningName, cancellation);
            watched.File = DropHistories(edited);
            LogReloaded(edited.Path);
        }
        catch (Exception exception) when (InfrastructureFailures.FilterUnexpected(exception) is not null)
        {
            // Whatever the files lead the readers into, trying them again would only hold up the other cases.
            if (exception is not InputException)
            {
                LogReadingFailed(exception, watched.File.Path);
            }
            await installer.RecordEditErrorAsync(runningName, exception.Message, cancellation);
        }
    }

    [LoggerMessage(LogLevel.Information, "Read {Path} again")]
    private partial void LogReloaded(string path);

    [LoggerMessage(LogLevel.Error, "Reading {Path} failed")]
    private partial void LogReadingFailed(Exception exception, string path);

    private sealed class WatchedCase(CaseFile file)
    {
        public CaseFile File { get; set; } = DropHistories(file);

        /// <summary>The case file and its history files.</summary>
        public string[] Paths { get; set; } = [.. file.ListPaths()];

        public string LastSeenStamp { get; set; } = "";

        public string LoadedStamp { get; set; } = ReadStamp(file.ListPaths());
    }
}
