using HydroDaemon.Planning.Series;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>The values of one column, each with its interval.</summary>
/// <param name="Missing">How many intervals have no value: empty cells and absent rows.</param>
internal readonly record struct ColumnSamples(Sample[] Samples, int Missing);
