using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Groups paths into the nodes of the papers' graphs. A node takes the mean of its paths, so each graph keeps the means of the stages.</summary>
/// <param name="pointsAt">By stage, a point for each path: its values then, scaled so that distances compare.</param>
internal sealed class TreeBuilder(
    int stages,
    Func<int, double[][]> pointsAt,
    ScenarioSettings settings,
    ParallelOptions parallel
)
{
    public PathGrouping[] GroupPaths()
    {
        var groups = new PathGrouping[stages];
        if (settings.Graph == GraphKind.KMeans)
        {
            // Keles 6.1.2.2: each stage on its own.
            Parallel.For(0, stages, parallel, t =>
                groups[t] = Split(null, pointsAt(t), settings.Nodes, Clustering.KMeans)
            );
            return groups;
        }

        // Abgottspon 4.3 and 7.5, the forward construction, or Epe's Algorithm 1.
        for (var t = 0; t < stages; t++)
        {
            var points = pointsAt(t);
            groups[t] = Split(
                t == 0 ? null : groups[t - 1],
                points,
                Branches(t),
                settings.Graph == GraphKind.NLevel ? Clustering.SplitIntoLevels : Clustering.ForwardSelection
            );
            groups[t] =
                settings.Graph == GraphKind.Recombining && (t + 1) % Pattern.Count == 0
                    ? Recombined(groups[t], points)
                    : groups[t];
        }

        return groups;
    }

    /// <summary>The root mean square of how far the paths lie from their nodes, as a share of how far they lie from the stage's mean.</summary>
    public static double ComputeReductionError(IReadOnlyList<PathGrouping> groups, Func<int, double[][]> pointsAt)
    {
        double left = 0,
            all = 0;
        foreach (var (t, group) in groups.Index())
        {
            var points = pointsAt(t);
            var (centres, mean) = (NodeCentroids(group, points), Clustering.Centroid(points));
            left += points
                .Select((point, path) => Clustering.SquaredDistance(point, centres[group.NodeOfPath[path]]))
                .Sum();
            all += points.Sum(point => Clustering.SquaredDistance(point, mean));
        }

        return all > 1e-18 ? Math.Sqrt(left / all) : 0;
    }

    private IReadOnlyList<int> Pattern => settings.Branching ?? [2, 2, 2];

    public static double[][] NodeCentroids(PathGrouping group, double[][] points) =>
        [
            .. points
                .Index()
                .GroupBy(path => group.NodeOfPath[path.Index], path => path.Item)
                .OrderBy(node => node.Key)
                .Select(Clustering.Centroid),
        ];

    private static PathGrouping Split(
        PathGrouping? before,
        double[][] points,
        int branches,
        Func<double[][], int, int[]> part
    )
    {
        var (nodeOfPath, nodes) = (new int[points.Length], new Dictionary<(int Kin, int Part), int>());
        foreach (
            var kin in Enumerable
                .Range(0, points.Length)
                .GroupBy(path => before?.MarkovStateOfNode[before.NodeOfPath[path]] ?? 0)
                .OrderBy(kin => kin.Key)
        )
        {
            int[] paths = [.. kin];
            var parts =
                branches > 1 && points[0].Length > 0
                    ? part(Array.ConvertAll(paths, path => points[path]), branches)
                    : new int[paths.Length];
            foreach (var (path, its) in paths.Zip(parts))
            {
                nodes.TryAdd((kin.Key, its), nodes.Count);
                nodeOfPath[path] = nodes[(kin.Key, its)];
            }
        }

        return new PathGrouping(nodeOfPath, [.. Enumerable.Range(0, nodes.Count)]);
    }

    // Nodes whose recent values are close get the same subtree. Each counts once for each of its paths.
    private PathGrouping Recombined(PathGrouping group, double[][] points)
    {
        var centres = NodeCentroids(group, points);
        var subtrees = Clustering.ForwardSelection(
            Array.ConvertAll(group.NodeOfPath, node => centres[node]),
            settings.Subtrees
        );
        return group with
        {
            MarkovStateOfNode = [.. centres.Select((_, node) => subtrees[Array.IndexOf(group.NodeOfPath, node)])],
        };
    }

    // Unless the case says otherwise, a tree branches in two at the stages 0, 1, 3, 7, 15 and 31.
    private int Branches(int stage) =>
        settings.Graph == GraphKind.Recombining ? Pattern[stage % Pattern.Count]
        : settings.Branching is { } given ? (stage < given.Count ? given[stage] : 1)
        : stage < 32 && int.IsPow2(stage + 1) ? 2
        : 1;
}
