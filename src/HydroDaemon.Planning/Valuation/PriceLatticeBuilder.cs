using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Valuation;

/// <summary>Reduces a sample of hourly paths to a <see cref="PriceLattice"/>.</summary>
/// <remarks>
/// After Keles, section 6.1.2.2. On each day, k-means clusters the paths by that day's hourly prices. A cluster is a
/// node, and has its paths' mean of every series. The probability of going from one node to a node of the next day is
/// the share of its paths that do so (equation 6.9).
/// </remarks>
/// <param name="paths">Each path gives, by name of a series, its values by hour of the calendar.</param>
/// <param name="priceSeries">The series by which to cluster, or null if the price is known in advance.</param>
internal sealed class PriceLatticeBuilder(
    Dictionary<string, double[]>[] paths,
    string[] seriesNames,
    string? priceSeries,
    HourCalendar calendar
)
{
    public PriceLattice Build(ScenarioSettings settings, ParallelOptions parallel)
    {
        var dayCount = calendar.Days.Length;
        var kMeans = settings with { Graph = GraphKind.KMeans };
        var clustersByDay = new TreeBuilder(dayCount, PricesByPathOn, kMeans, parallel).GroupPaths();

        var maxNodeCount = clustersByDay.Max(clusters => clusters.NodeCount);
        var seriesByNode = Enumerable.Range(0, maxNodeCount).Select(_ => CreateEmptyPath()).ToArray();
        Parallel.For(0, dayCount, parallel, day => CopyClusterMeans(day, clustersByDay[day], seriesByNode));

        var prices = new double[dayCount][][];
        for (var day = 0; day < dayCount; day++)
        {
            var nodes = seriesByNode.Take(clustersByDay[day].NodeCount);
            prices[day] = [.. nodes.Select(nodeSeries => PricesOn(day, nodeSeries))];
        }

        var transitions = clustersByDay.Zip(clustersByDay.Skip(1), (today, tomorrow) =>
            tomorrow.TransitionsFrom(today)
        );
        return new PriceLattice(seriesByNode, prices, [.. transitions]);
    }

    private Dictionary<string, double[]> CreateEmptyPath() =>
        seriesNames.ToDictionary(name => name, _ => new double[calendar.Hours.Length]);

    private double[] PricesOn(int day, Dictionary<string, double[]> path) =>
        priceSeries is null ? [] : path[priceSeries][calendar.Days[day]];

    private double[][] PricesByPathOn(int day) => Array.ConvertAll(paths, path => PricesOn(day, path));

    /// <summary>Writes each cluster's mean of every series into one day of its node's path.</summary>
    private void CopyClusterMeans(int day, PathGrouping clusters, Dictionary<string, double[]>[] seriesByNode)
    {
        var hours = calendar.Days[day];
        foreach (var name in seriesNames)
        {
            var valuesByPath = Array.ConvertAll(paths, path => path[name][hours]);
            var means = TreeBuilder.NodeCentroids(clusters, valuesByPath);
            foreach (var (node, nodeSeries) in seriesByNode.Index())
            {
                // On a day with fewer clusters the means repeat, so that no node's path has a hole.
                means[node % means.Length].CopyTo(nodeSeries[name].AsSpan(hours));
            }
        }
    }
}
