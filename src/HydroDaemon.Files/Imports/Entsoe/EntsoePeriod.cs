using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports.Entsoe;

/// <summary>The values of one period of an ENTSO-E document.</summary>
/// <param name="Kind">"price" or "quantity".</param>
/// <param name="SeriesFields">The fields of the time series that holds the period.</param>
/// <param name="Missing">How many of its positions have no value.</param>
internal sealed record EntsoePeriod(
    string Kind,
    string Unit,
    Dictionary<string, string> SeriesFields,
    double ResolutionSeconds,
    List<Sample> Samples,
    int Missing
);
