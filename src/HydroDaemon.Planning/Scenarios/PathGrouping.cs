using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>A grouping says which node each simulated path is in at one stage. All paths are equally likely.</summary>
/// <param name="NodeOfPath">By path, its node. Every node has at least one path.</param>
/// <param name="MarkovStateOfNode">
/// By node, its Markov state. Nodes in one state are taken to have the same future.
/// </param>
internal sealed record PathGrouping(int[] NodeOfPath, int[] MarkovStateOfNode)
{
    public int NodeCount => MarkovStateOfNode.Length;

    /// <summary>
    /// By node, its state of the lattice's first driver, from the lowest up. That driver is the price wherever a case
    /// has one. It is null in a graph that was built by clustering.
    /// </summary>
    public int[]? PriceStateOfNode { get; init; }

    public int MarkovStateOfPath(int path) => MarkovStateOfNode[NodeOfPath[path]];

    /// <summary>By node, the mean over its paths of a value that is given by path.</summary>
    public double[] MeanByNode(double[] values)
    {
        var sums = new double[NodeCount];
        for (var path = 0; path < NodeOfPath.Length; path++)
        {
            sums[NodeOfPath[path]] += values[path];
        }

        return [.. sums.Zip(PathCountByNode(), (sum, count) => sum / count)];
    }

    public double[] PathCountByNode()
    {
        var counts = new double[NodeCount];
        foreach (var node in NodeOfPath)
        {
            counts[node]++;
        }

        return counts;
    }

    /// <summary>
    /// Estimates the transitions into this stage by counting where the paths of each Markov state go.
    /// </summary>
    /// <remarks>
    /// P(j | s) = (paths from state s to node j) / (paths in state s), as in Keles, equations 6.9 and 6.10. Counting
    /// keeps every stage's distribution as it was simulated.
    /// </remarks>
    /// <param name="before">The grouping of the stage before, or null if this is the first stage.</param>
    /// <returns>A row for each node of the stage before. The nodes of one Markov state share one array.</returns>
    public Branch[][] TransitionsFrom(PathGrouping? before)
    {
        // Before the first stage, all paths are in one node.
        before ??= new PathGrouping(new int[NodeOfPath.Length], MarkovStateOfNode: [0]);

        var pathCounts = new int[before.MarkovStateOfNode.Max() + 1][];
        for (var state = 0; state < pathCounts.Length; state++)
        {
            pathCounts[state] = new int[NodeCount];
        }

        for (var path = 0; path < NodeOfPath.Length; path++)
        {
            pathCounts[before.MarkovStateOfPath(path)][NodeOfPath[path]]++;
        }

        var rowByState = Array.ConvertAll(pathCounts, ToBranches);
        return Array.ConvertAll(before.MarkovStateOfNode, state => rowByState[state]);
    }

    private static Branch[] ToBranches(int[] pathCountByNode)
    {
        double total = pathCountByNode.Sum();
        var branches = new List<Branch>();
        for (var node = 0; node < pathCountByNode.Length; node++)
        {
            if (pathCountByNode[node] > 0)
            {
                branches.Add(new Branch(node, pathCountByNode[node] / total));
            }
        }

        return [.. branches];
    }
}
