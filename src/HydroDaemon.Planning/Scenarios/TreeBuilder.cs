using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Groups simulated paths into the nodes of a tree, a recombining tree or a k-means lattice.</summary>
/// <remarks>
/// <para>
/// A k-means lattice clusters each stage on its own (Keles, section 6.1.2.2). A tree is built forwards, by splitting
/// the paths of each node into that node's successors: into levels (Abgottspon, sections 4.3 and 7.5), or by forward
/// selection. A recombining tree also lets similar nodes share one subtree at regular intervals (Epe et al., Algorithm
/// 1).
/// </para>
/// <para>A node takes the mean of its paths, so each of these graphs keeps the means of the stages.</para>
/// </remarks>
/// <param name="stages">The number of stages.</param>
/// <param name="pointsAt">
/// Gives for a stage one point for each path: the path's values in that stage, scaled so that distances compare.
/// </param>
internal sealed class TreeBuilder(
    int stages,
    Func<int, double[][]> pointsAt,
    ScenarioSettings settings,
    ParallelOptions parallel
)
{
    // By default a tree branches at ever longer intervals, since the near future matters most to a plan that is made
    // again and again. It stops after six branchings, at 64 scenarios.
    private static readonly int[] DefaultBranchingStages = [0, 1, 3, 7, 15, 31];
    private const int DefaultBranchCount = 2;

    private static readonly int[] DefaultSubtreeBranching = [2, 2, 2];

    // Below this sum of squares the paths differ only by rounding, and there is no spread to lose.
    private const double MinTotalSumOfSquares = 1e-18;

    /// <summary>A clustering method returns, for each point, the number of its cluster.</summary>
    private delegate int[] ClusteringMethod(double[][] points, int clusterCount);

    /// <summary>The number of branches in each stage of one subtree of a recombining tree.</summary>
    private IReadOnlyList<int> SubtreeBranching => settings.Branching ?? DefaultSubtreeBranching;

    /// <summary>
    /// Computes the share of the paths' spread that the nodes lose: the root mean square distance of the paths from
    /// their nodes, divided by that from the means of their stages. It is 0 for a perfect graph, and 1 for one node a
    /// stage.
    /// </summary>
    public static double ComputeReductionError(IReadOnlyList<PathGrouping> groups, Func<int, double[][]> pointsAt)
    {
        double residualSumOfSquares = 0;
        double totalSumOfSquares = 0;
        foreach (var (t, group) in groups.Index())
        {
            var points = pointsAt(t);
            var centroids = NodeCentroids(group, points);
            var stageMean = Clustering.Centroid(points);
            var residuals = points.Zip(group.NodeOfPath, (point, node) =>
                Clustering.SquaredDistance(point, centroids[node])
            );
            residualSumOfSquares += residuals.Sum();
            totalSumOfSquares += points.Sum(point => Clustering.SquaredDistance(point, stageMean));
        }

        return totalSumOfSquares > MinTotalSumOfSquares ? Math.Sqrt(residualSumOfSquares / totalSumOfSquares) : 0;
    }

    /// <summary>By node, the mean of its paths' points.</summary>
    public static double[][] NodeCentroids(PathGrouping group, double[][] points) =>
        Clustering.ComputeCentroids(points, group.NodeOfPath);

    /// <summary>By stage, the node that each path is in.</summary>
    public PathGrouping[] GroupPaths() => settings.Graph == GraphKind.KMeans ? ClusterEachStage() : GrowTree();

    /// <summary>
    /// Splits the paths of each Markov state of the stage before into nodes, each a state of its own.
    /// </summary>
    /// <param name="before">The grouping of the stage before, or null to split all paths together.</param>
    private static PathGrouping SplitIntoNodes(
        PathGrouping? before,
        double[][] points,
        int branchCount,
        ClusteringMethod cluster
    )
    {
        var canBranch = branchCount > 1 && points[0].Length > 0;
        var pathsByState = Enumerable.Range(0, points.Length).GroupBy(path => before?.MarkovStateOfPath(path) ?? 0);

        var nodeOfPath = new int[points.Length];
        var nodeCount = 0;
        foreach (var statePaths in pathsByState.OrderBy(state => state.Key))
        {
            var paths = statePaths.ToArray();
            var statePoints = Array.ConvertAll(paths, path => points[path]);
            var clusters = canBranch ? cluster(statePoints, branchCount) : new int[paths.Length];

            // A cluster becomes a node when its first path turns up, so that no node is empty.
            var nodeOfCluster = new Dictionary<int, int>();
            for (var i = 0; i < paths.Length; i++)
            {
                if (nodeOfCluster.TryAdd(clusters[i], nodeCount))
                {
                    nodeCount++;
                }

                nodeOfPath[paths[i]] = nodeOfCluster[clusters[i]];
            }
        }

        return new PathGrouping(nodeOfPath, MarkovStateOfNode: [.. Enumerable.Range(0, nodeCount)]);
    }

    private PathGrouping[] ClusterEachStage()
    {
        var groups = new PathGrouping[stages];
        Parallel.For(0, stages, parallel, t =>
        {
            groups[t] = SplitIntoNodes(before: null, pointsAt(t), settings.NodesPerStage, Clustering.KMeans);
        });
        return groups;
    }

    private PathGrouping[] GrowTree()
    {
        ClusteringMethod cluster =
            settings.Graph == GraphKind.NLevel ? Clustering.SplitIntoLevels : Clustering.ForwardSelection;
        var groups = new PathGrouping[stages];
        for (var t = 0; t < stages; t++)
        {
            var before = t == 0 ? null : groups[t - 1];
            var points = pointsAt(t);
            groups[t] = SplitIntoNodes(before, points, BranchCountAt(t), cluster);
            if (IsLastStageOfSubtree(t))
            {
                groups[t] = Recombine(groups[t], points);
            }
        }

        return groups;
    }

    private bool IsLastStageOfSubtree(int stage) =>
        settings.Graph == GraphKind.Recombining && (stage + 1) % SubtreeBranching.Count == 0;

    /// <summary>Puts nodes with similar values into one Markov state, so that the same subtree follows them.</summary>
    private PathGrouping Recombine(PathGrouping group, double[][] points)
    {
        // A node takes part once for each of its paths, which weights it by its probability.
        var centroids = NodeCentroids(group, points);
        var centroidOfPath = Array.ConvertAll(group.NodeOfPath, node => centroids[node]);
        var subtreeOfPath = Clustering.ForwardSelection(centroidOfPath, settings.SubtreeCount);

        // The paths of a node have the same point, and so the same subtree.
        var subtreeOfNode = new int[group.NodeCount];
        foreach (var (path, node) in group.NodeOfPath.Index())
        {
            subtreeOfNode[node] = subtreeOfPath[path];
        }

        return group with
        {
            MarkovStateOfNode = subtreeOfNode,
        };
    }

    /// <summary>Into how many nodes of a stage each Markov state of the stage before is split.</summary>
    private int BranchCountAt(int stage)
    {
        if (settings.Graph == GraphKind.Recombining)
        {
            return SubtreeBranching[stage % SubtreeBranching.Count];
        }

        if (settings.Branching is { } branching)
        {
            return stage < branching.Count ? branching[stage] : 1;
        }

        return DefaultBranchingStages.Contains(stage) ? DefaultBranchCount : 1;
    }
}
