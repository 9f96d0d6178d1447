using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Service.Ingestion;

namespace HydroDaemon.Service.Hosting;

/// <summary>Imports the files that are dropped into a folder, and moves each to <c>imported</c> or, with the reason beside it, to <c>refused</c>.</summary>
internal sealed class ImportFolderWatcher(string folder, Station station)
{
    private const string Imported = "imported";
    private const string Refused = "refused";

    private Dictionary<string, (long, DateTime)> seen = [];

    /// <summary>A file counts once two looks have found it alike, so that none is read while it is being written.</summary>
    public void Look()
    {
        var (before, root) = (seen, Directory.CreateDirectory(folder));
        var files = root.EnumerateDirectories()
            .Where(inner => inner.Name is not (Imported or Refused))
            .Append(root)
            .SelectMany(one => one.EnumerateFiles())
            .Where(file =>
                file.Name[0] is not ('.' or '~')
                && file.Extension.ToUpperInvariant() is not (".TMP" or ".PART" or ".CRDOWNLOAD" or ".FILEPART")
            )
            .OrderBy(file => file.LastWriteTimeUtc)
            .ToList();
        seen = files.ToDictionary(file => file.FullName, file => (file.Length, file.LastWriteTimeUtc));
        files
            .FindAll(file => file.Length > 0 && before.GetValueOrDefault(file.FullName) == seen[file.FullName])
            .ForEach(Take);
    }

    private void Take(FileInfo file)
    {
        var name = Path.GetRelativePath(folder, file.FullName);
        try
        {
            // The longest name of a series that starts the path. Its case says how its files are read.
            var series = station
                .Follower.Catalogue.Cases.SelectMany(planningCase => planningCase.Live.Series)
                .Where(one =>
                    name.StartsWith(one.Name, StringComparison.OrdinalIgnoreCase)
                    && !char.IsLetter(name.ElementAtOrDefault(one.Name.Length))
                )
                .MaxBy(one => one.Name.Length)
                ?? throw new InputException($"{name}: name the file, or a folder for it, after its series.");
            var bytes = DataFileReader.ReadBytes(file.FullName);
            var report = station.Importer.Import(
                bytes,
                name,
                new ImportRequest(series.Name, series.Column, series.Hints) { ColumnMayLack = true }
            );
            station.Log.Information(
                "{Status} {File}: {Count} values of {Series}",
                report.Status,
                name,
                report.Into!.Count,
                series.Name
            );
            Move(file, Imported);
        }
        catch (InputException mistake)
        {
            station.Log.Warning("Refused {File}: {Cause}", name, mistake.Message);
            File.WriteAllText($"{Move(file, Refused)}.reason.txt", mistake.Message + "\n");
        }
    }

    private string Move(FileInfo file, string where)
    {
        var (target, name) = (
            Directory.CreateDirectory(Path.Combine(folder, where)).FullName,
            Path.GetRelativePath(folder, file.FullName).Replace(Path.DirectorySeparatorChar, '-')
        );
        var path = Enumerable
            .Range(1, int.MaxValue)
            .Select(n =>
                Path.Combine(target, n == 1 ? name : $"{Path.GetFileNameWithoutExtension(name)}-{n}{file.Extension}")
            )
            .First(free => !Path.Exists(free));
        File.Move(file.FullName, path);
        return path;
    }
}
