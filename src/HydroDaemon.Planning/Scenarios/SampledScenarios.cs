namespace HydroDaemon.Planning.Scenarios;

/// <summary>Sampled scenarios are a graph together with the simulated paths from which it was built.</summary>
/// <param name="Multipliers">
/// By node span, series and path, the multiplier by which the path differs from the expectation. It applies to
/// <c>expectation + shift</c>, and its mean over the paths is 1.
/// </param>
/// <param name="Groups">By node span, the node that each path is in.</param>
internal sealed record SampledScenarios(
    ScenarioGraph Graph,
    double[][][] Multipliers,
    IReadOnlyList<PathGrouping> Groups
)
{
    /// <summary>
    /// Transposes one stage's multipliers from [series][path] to [path][series], which is a point for each path.
    /// </summary>
    public static double[][] ToPathPoints(double[][] multipliersBySeries)
    {
        var points = new double[multipliersBySeries[0].Length][];
        for (var path = 0; path < points.Length; path++)
        {
            points[path] = new double[multipliersBySeries.Length];
            for (var series = 0; series < multipliersBySeries.Length; series++)
            {
                points[path][series] = multipliersBySeries[series][path];
            }
        }

        return points;
    }

    /// <summary>
    /// Computes the share of the paths' spread that the nodes lose. It is 0 in a case without uncertain series.
    /// </summary>
    public double ComputeReductionError()
    {
        var seriesCount = Multipliers[0].Length;
        if (seriesCount == 0)
        {
            return 0;
        }

        return TreeBuilder.ComputeReductionError(Groups, stage => ToPathPoints(Multipliers[stage]));
    }
}
