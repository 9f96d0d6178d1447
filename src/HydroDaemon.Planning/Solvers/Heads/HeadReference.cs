using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Holds the points around which a problem's heads are linearised: by stage, and perhaps by node.</summary>
internal sealed class HeadReference
{
    // Stands for every node of a stage that has no points of its own.
    private const int AnyNode = -1;

    // Less money than this in a block is the rounding of a solver.
    private const double MinTurnover = 1e-3;

    private readonly int turbineCount;

    // The points of a node are listed by block and then by turbine.
    private readonly Dictionary<NodeKey, HeadPoint[]> pointsByNode = [];

    private HeadReference(int turbineCount) => this.turbineCount = turbineCount;

    /// <summary>Gives the point of a turbine in a block, which holds in all nodes of the stage.</summary>
    public delegate HeadPoint PointSource(int stage, int block, int turbine);

    /// <summary>Creates the reference from a function, which is asked only for turbines with a head.</summary>
    public static HeadReference Create(Problem problem, PointSource source)
    {
        var turbines = problem.Portfolio.Turbines;
        var reference = new HeadReference(turbines.Count);
        foreach (var (t, stage) in problem.Stages.Index())
        {
            var points = new HeadPoint[stage.Blocks.Count * turbines.Count];
            for (var i = 0; i < points.Length; i++)
            {
                var turbine = i % turbines.Count;
                if (turbines[turbine].Head is not null)
                {
                    points[i] = source(t, i / turbines.Count, turbine);
                }
            }

            reference.pointsByNode.Add(new NodeKey(t, AnyNode), points);
        }

        return reference;
    }

    /// <summary>Keeps every head as it is at the start, which suits a few days. It is null without heads.</summary>
    public static HeadReference? AtInitialLevels(Problem problem)
    {
        var portfolio = problem.Portfolio;
        return portfolio.HasHead ? Create(problem, GetInitialPoint) : null;

        HeadPoint GetInitialPoint(int stage, int block, int turbine) =>
            HeadPoint.AtRest(portfolio.Reservoirs[portfolio.Turbines[turbine].From].InitialLevel);
    }

    /// <summary>Takes the mean of the points that simulated paths reached.</summary>
    /// <param name="byNode">Whether each node gets its own mean. A sample has too few paths for that.</param>
    public static HeadReference FromPaths(Problem problem, IReadOnlyList<Trajectory> paths, bool byNode)
    {
        var reference = new HeadReference(problem.Portfolio.Turbines.Count);
        var prices = problem.Portfolio.Zones.Select(zone => zone.Price).OfType<Parameter>();
        var maxPrice = prices.Select(problem.Graph.MaxValueOf).Append(0).Max();
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            reference.pointsByNode.Add(new NodeKey(stage, AnyNode), AveragePoints(paths, stage, maxPrice));
            if (byNode && problem.Stages[stage].Nodes.Count > 1)
            {
                reference.AddNodeMeans(paths, stage, maxPrice);
            }
        }

        return reference;
    }

    public HeadPoint PointAt(int stage, int node, int block, int turbine) =>
        PointsOf(new NodeKey(stage, node))[(block * turbineCount) + turbine];

    /// <summary>
    /// By how much a turbine's water value per MWh falls from a stage to the next in which it runs. It is 0 if the
    /// value rises, or if the turbine stands still in this stage.
    /// </summary>
    public double ValueDropAfter(Problem problem, int stage, int turbine)
    {
        if (ValueWhileRunning(stage, turbine) is not { } value)
        {
            return 0;
        }

        for (var later = stage + 1; later < problem.Stages.Count; later++)
        {
            if (ValueWhileRunning(later, turbine) is { } laterValue)
            {
                return Math.Max(
                    0,
                    value - (laterValue * problem.Stages[later].Discount / problem.Stages[stage].Discount)
                );
            }
        }

        return value;
    }

    /// <summary>The reference that lies a step from this one towards another of the same problem.</summary>
    public HeadReference MovedTowards(HeadReference other, HeadStep step)
    {
        var moved = new HeadReference(turbineCount);
        foreach (var (key, targets) in other.pointsByNode)
        {
            var points = PointsOf(key).Zip(targets, (point, target) => point.MovedTowards(target, step));
            moved.pointsByNode.Add(key, [.. points]);
        }

        return moved;
    }

    /// <summary>The means by stage alone, for a problem with the same blocks and other nodes.</summary>
    public HeadReference WithoutNodes()
    {
        var pooled = new HeadReference(turbineCount);
        foreach (var (key, points) in pointsByNode.Where(entry => entry.Key.Node == AnyNode))
        {
            pooled.pointsByNode.Add(key, points);
        }

        return pooled;
    }

    /// <param name="maxPrice">A water value above this holds a penalty, and is cut off.</param>
    private static HeadPoint[] AveragePoints(IReadOnlyList<Trajectory> paths, int stage, double maxPrice)
    {
        var totalProbability = paths.Sum(path => path.Probability);
        var means = new HeadPoint[paths[0].HeadPointsIn(stage).Length];
        foreach (var path in paths)
        {
            var points = path.HeadPointsIn(stage);
            for (var i = 0; i < means.Length; i++)
            {
                var point = points[i] with { WaterValuePerMwh = Math.Min(points[i].WaterValuePerMwh, maxPrice) };
                means[i] = means[i].Plus(point, path.Probability / totalProbability);
            }
        }

        return means;
    }

    /// <summary>A turbine's mean water value per MWh in a stage, or null if it stands still throughout.</summary>
    private double? ValueWhileRunning(int stage, int turbine)
    {
        var points = PointsOf(new NodeKey(stage, AnyNode)).Where((_, i) => i % turbineCount == turbine).ToList();
        return points.Exists(point => point.Turnover > MinTurnover)
            ? points.Average(point => point.WaterValuePerMwh)
            : null;
    }

    private void AddNodeMeans(IReadOnlyList<Trajectory> paths, int stage, double maxPrice)
    {
        foreach (var pathsOfNode in paths.GroupBy(path => path.Nodes[stage]))
        {
            pointsByNode.Add(new NodeKey(stage, pathsOfNode.Key), AveragePoints([.. pathsOfNode], stage, maxPrice));
        }
    }

    private HeadPoint[] PointsOf(NodeKey key) =>
        pointsByNode.GetValueOrDefault(key) ?? pointsByNode[key with { Node = AnyNode }];

    private readonly record struct NodeKey(int Stage, int Node);
}
