using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Planning.Cases.Reading.Sizes;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports;

/// <summary>A case as loaded from disk, with the histories that it names.</summary>
/// <param name="Histories">The values of each series that has a file, by the name of the series.</param>
internal sealed record CaseFile(string Path, string Text, Case Case, IReadOnlyDictionary<string, TimeSeries> Histories)
{
    /// <param name="alreadyRead">A cache of histories, for loading several cases that share files.</param>
    /// <param name="files">Is told which files the case needs, before any of them can fail to load.</param>
    /// <param name="edits">Changes to the case that are made as it is read.</param>
    public static CaseFile Load(
        string path,
        Dictionary<string, TimeSeries>? alreadyRead = null,
        Action<IEnumerable<string>>? files = null,
        CaseEdit[]? edits = null
    )
    {
        var text = TextFile.ReadExactly(path, CaseLimits.MaxCharacters);
        var planningCase = ReadCase(text, path, edits ?? []);
        var caseFile = new CaseFile(path, text, planningCase, new Dictionary<string, TimeSeries>());
        if (planningCase.Horizon is not LiveHorizon horizon)
        {
            return caseFile;
        }

        files?.Invoke(caseFile.ListPaths());
        var loader = new HistoryLoader(path, horizon, alreadyRead ?? []);
        return caseFile with { Histories = loader.LoadHistories() };
    }

    /// <summary>Loads cases that are to run in one daemon, and refuses those that cannot.</summary>
    public static List<CaseFile> LoadAll(IEnumerable<string> paths)
    {
        var alreadyRead = new Dictionary<string, TimeSeries>();
        var caseFiles = paths.Select(path => Load(path, alreadyRead)).ToList();
        foreach (var (index, caseFile) in caseFiles.Index())
        {
            caseFile.RefuseConflictsWith(caseFiles.Take(index));
        }

        return caseFiles;
    }

    /// <summary>Lists the path of the case and those of its histories.</summary>
    public IEnumerable<string> ListPaths() =>
        Case
            .Live.Series.Select(series => HistorySource.Find(Path, series))
            .OfType<HistorySource>()
            .Select(source => source.File)
            .Prepend(Path);

    /// <summary>Refuses a case that a daemon cannot run, or cannot run together with some others.</summary>
    public void RefuseConflictsWith(IEnumerable<CaseFile> others)
    {
        // Asking for the live horizon refuses an explicit case, even if there are no others.
        var horizon = Case.Live;
        foreach (var other in others)
        {
            if (other.Case.Name == Case.Name)
            {
                throw new InputException($"{Path}: {other.Path} also holds a case named '{Case.Name}'.");
            }

            var conflicting = horizon.Series.FirstOrDefault(series => IsDefinedDifferentlyIn(other, series));
            if (conflicting is not null)
            {
                throw new InputException(
                    Path,
                    conflicting.Line,
                    $"series.{conflicting.Name}: {other.Path} gives this series another kind, unit, file or column. "
                        + "A name means one series in the whole daemon."
                );
            }
        }
    }

    private static Case ReadCase(string text, string path, CaseEdit[] edits)
    {
        try
        {
            return CaseReader.Read(text, path, edits);
        }
        catch (OutOfMemoryException)
        {
            throw TextFile.CreateOutOfMemoryError(path);
        }
    }

    private bool IsDefinedDifferentlyIn(CaseFile other, SeriesDefinition series)
    {
        var otherSeries = other.Case.Live.FindSeries(series.Name);
        if (otherSeries is null)
        {
            return false;
        }

        if (!series.IsCompatibleWith(otherSeries))
        {
            return true;
        }

        // A case may leave the history of a series to another case.
        var source = HistorySource.Find(Path, series);
        var otherSource = HistorySource.Find(other.Path, otherSeries);
        return source is not null && otherSource is not null && source.Identity != otherSource.Identity;
    }
}
