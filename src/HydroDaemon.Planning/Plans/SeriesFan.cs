namespace HydroDaemon.Planning.Plans;

/// <summary>
/// A fan shows how uncertain a series is. For each stage it has the percentiles and the mean, over the nodes, of the
/// series' average in that stage. They are in the series' own unit.
/// </summary>
internal sealed record SeriesFan(string Series, double[] P10, double[] Mean, double[] P90);
