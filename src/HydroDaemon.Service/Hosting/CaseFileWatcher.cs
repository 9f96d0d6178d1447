using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Service.Hosting;

/// <summary>Takes up edits of the case files and their histories. An edit with a mistake changes nothing but an alert.</summary>
internal sealed class CaseFileWatcher(Station station, IEnumerable<CaseFile> files)
{
    private readonly List<Watched> watched = [.. files.Select(file => new Watched(file))];

    /// <summary>A change counts once two looks have found the files alike, so that none is read while it is being written.</summary>
    public void Look()
    {
        foreach (var one in watched)
        {
            var (before, now) = (one.Seen, one.Seen = Stamp(one.Paths));
            if (now == before && now != one.Taken)
            {
                Take(one);
                one.Taken = now;
            }
        }
    }

    private static string Stamp(IEnumerable<string> paths) =>
        string.Join(
            '\n',
            paths.Select(path =>
                new FileInfo(path) is { Exists: true } link
                && (link.ResolveLinkTarget(true) ?? link) is FileInfo { Exists: true } file
                    ? $"{file.LastWriteTimeUtc.Ticks} {file.Length}"
                    : "missing"
            )
        );

    private void Take(Watched one)
    {
        var name = one.File.Case.Name;
        try
        {
            var edited = CaseFile.Load(one.File.Path, files: paths => one.Paths = [.. paths]);
            edited.RefuseConflictsWith(watched.Where(other => other != one).Select(other => other.File));
            station.Installer.Install([edited], retired => retired == name);
            one.File = edited with { Histories = new Dictionary<string, TimeSeries>() };
            station.Log.Information("Read {Path} again", edited.Path);
        }
        catch (InputException mistake)
        {
            station.Installer.NoteMistake(name, mistake.Message);
        }
    }

    private sealed class Watched(CaseFile file)
    {
        public CaseFile File { get; set; } = file with { Histories = new Dictionary<string, TimeSeries>() };

        public string[] Paths { get; set; } = [.. file.ListPaths()];

        public string Seen { get; set; } = "";

        public string Taken { get; set; } = Stamp(file.ListPaths());
    }
}
