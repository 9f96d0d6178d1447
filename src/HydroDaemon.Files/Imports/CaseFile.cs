using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports;

/// <summary>A case with the histories that it names.</summary>
internal sealed record CaseFile(string Path, string Text, Case Case, IReadOnlyDictionary<string, TimeSeries> Histories)
{
    /// <param name="alreadyRead">Histories by all that decides them, for cases that share them.</param>
    /// <param name="files">Is told which files the case needs, before any of them can fail.</param>
    public static CaseFile Load(
        string path,
        Dictionary<string, TimeSeries>? alreadyRead = null,
        Action<IEnumerable<string>>? files = null,
        CaseEdit[]? edits = null
    )
    {
        var text = TextFile.ReadExactly(path);
        var loaded = new CaseFile(
            path,
            text,
            CaseReader.Read(text, path, edits ?? []),
            new Dictionary<string, TimeSeries>()
        );
        if (loaded.Case.Horizon is not LiveHorizon live)
        {
            return loaded;
        }

        files?.Invoke(loaded.ListPaths());
        alreadyRead ??= [];
        var tables = new Dictionary<(string, FileHints), DataFile>();
        return loaded with
        {
            Histories = live
                .Series.Where(series => series.File is not null)
                .ToDictionary(
                    series => series.Name,
                    series =>
                    {
                        var (file, rates) = (loaded.FileOf(series)!, string.Join(' ', live.ExchangeRates));
                        var key = $"{loaded.SourceOf(series)}\n{live.TimeZone.Id}\n{series.Kind} {series.Unit} {rates}";
                        if (!alreadyRead.TryGetValue(key, out var history))
                        {
                            var table = tables[(file, series.Hints)] = tables.GetValueOrDefault((file, series.Hints))
                                ?? (
                                    File.Exists(file)
                                        ? DataFileReader.Read(
                                            DataFileReader.ReadBytes(file),
                                            file,
                                            series.Hints,
                                            live.TimeZone
                                        )
                                        : throw new InputException(
                                            path,
                                            series.Line,
                                            $"series.{series.Name}: there is no file '{file}'. Paths are relative to the case file."
                                        )
                                );
                            history = alreadyRead[key] = UnitConversion.ConvertToSeriesUnit(
                                series,
                                table.SelectSeries(series.Column),
                                live.ExchangeRates,
                                file
                            );
                        }

                        return history;
                    }
                ),
        };
    }

    /// <summary>Loads cases that can run in one daemon.</summary>
    public static List<CaseFile> LoadAll(IEnumerable<string> paths)
    {
        var alreadyRead = new Dictionary<string, TimeSeries>();
        var files = paths.Select(path => Load(path, alreadyRead)).ToList();
        foreach (var (i, file) in files.Index())
        {
            file.RefuseConflictsWith(files.Take(i));
        }

        return files;
    }

    /// <summary>The case file and its histories.</summary>
    public IEnumerable<string> ListPaths() => Case.Live.Series.Select(FileOf).OfType<string>().Prepend(Path);

    /// <summary>Refuses a case that a daemon cannot run, or not together with these.</summary>
    public void RefuseConflictsWith(IEnumerable<CaseFile> others)
    {
        var defined = Case.Live.Series;
        foreach (var other in others)
        {
            if (other.Case.Name == Case.Name)
            {
                throw new InputException($"{Path}: {other.Path} also holds a case named '{Case.Name}'.");
            }

            foreach (var mine in defined)
            {
                if (
                    other.Case.Live.FindSeries(mine.Name) is { } theirs
                    && (
                        !mine.IsCompatibleWith(theirs)
                        || (
                            mine.File is not null && theirs.File is not null && SourceOf(mine) != other.SourceOf(theirs)
                        )
                    )
                )
                {
                    throw new InputException(
                        Path,
                        mine.Line,
                        $"series.{mine.Name}: {other.Path} gives this series another kind, unit, file or column. "
                            + "A name means one series in the whole daemon."
                    );
                }
            }
        }
    }

    private string? FileOf(SeriesDefinition series) =>
        series.File is null
            ? null
            : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", series.File.Replace('\\', '/'));

    private string SourceOf(SeriesDefinition series) =>
        $"{System.IO.Path.GetFullPath(FileOf(series)!)}\n{series.Column?.ToUpperInvariant()}\n{series.Hints}";
}
