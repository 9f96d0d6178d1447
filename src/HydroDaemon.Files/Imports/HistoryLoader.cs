using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports;

/// <summary>Loads the histories that a live case names, in the units of their series.</summary>
/// <param name="cache">The histories that this or other cases have loaded.</param>
internal sealed class HistoryLoader(string casePath, LiveHorizon horizon, Dictionary<string, TimeSeries> cache)
{
    // Several series may be columns of one file, which is then read once.
    private readonly Dictionary<(string File, FileHints Hints), DataFile> dataFiles = [];

    /// <summary>Returns the history of each series that names a file, by the name of the series.</summary>
    public Dictionary<string, TimeSeries> LoadHistories()
    {
        var histories = new Dictionary<string, TimeSeries>();
        foreach (var series in horizon.Series)
        {
            var source = HistorySource.Find(casePath, series);
            if (source is not null)
            {
                histories.Add(series.Name, LoadHistory(series, source));
            }
        }

        return histories;
    }

    private TimeSeries LoadHistory(SeriesDefinition series, HistorySource source)
    {
        var key = CreateCacheKey(series, source);
        if (cache.TryGetValue(key, out var cached))
        {
            return cached;
        }

        var found = ReadDataFile(series, source).SelectSeries(source.Column);
        var history = UnitConversion.ConvertToSeriesUnit(series, found, horizon.ExchangeRates, source.File);
        cache.Add(key, history);
        return history;
    }

    /// <summary>Joins all that the values of a history depend on.</summary>
    private string CreateCacheKey(SeriesDefinition series, HistorySource source)
    {
        var rates = string.Join(' ', horizon.ExchangeRates);
        return $"{source.Identity}\n{horizon.TimeZone.Id}\n{series.Kind} {series.Unit} {rates}";
    }

    private DataFile ReadDataFile(SeriesDefinition series, HistorySource source)
    {
        var key = (source.File, source.Hints);
        if (dataFiles.TryGetValue(key, out var cached))
        {
            return cached;
        }

        if (!File.Exists(source.File))
        {
            throw new InputException(
                casePath,
                series.Line,
                $"series.{series.Name}: there is no file '{source.File}'. Paths are relative to the case file."
            );
        }

        var bytes = DataFileReader.ReadBytes(source.File);
        var dataFile = DataFileReader.Read(bytes, source.File, source.Hints, horizon.TimeZone);
        dataFiles.Add(key, dataFile);
        return dataFile;
    }
}
