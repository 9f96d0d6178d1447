using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Reads what to do from an optimised schedule, which holds the operation of every history.</summary>
internal sealed class DescentPolicy(Problem problem, MarketSchedule schedule) : IPolicy
{
    /// <summary>
    /// The nodes times solves that the water values of one stage may take. It trades accuracy for time.
    /// </summary>
    private const double MaxWorkForWaterValues = 100_000;

    /// <summary>
    /// Where water values are estimated from the schedule, no more histories than this are looked at.
    /// </summary>
    private const int MaxSampledHistories = 2000;

    /// <summary>
    /// That estimate averages the nearest tenth of them. A smaller share would be more local, but noisier.
    /// </summary>
    private const int HistoriesPerNeighbour = 10;

    private readonly BlockTree tree = schedule.Tree;
    private readonly StorageDescent storage = schedule.Storage;
    private readonly Lazy<ILookup<int, int>> endNodesByStage = new(() => FindStageEnds(problem, schedule.Tree));

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
        Parallel.ForEach(paths, parallel, Follow);

    /// <summary>
    /// Where the rest of the tree is small, it is solved again from each level. Otherwise, and where a level is
    /// infeasible, the water value is estimated from the histories that end the stage nearest to that level.
    /// </summary>
    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    )
    {
        var points = StageWaterValues.EvaluationPoints(meanLevels, levels);
        if (stage == problem.Stages.Count - 1)
        {
            return StageWaterValues.FromSlopes(
                points.ConvertAll(point => problem.TerminalCutAt(point).Slopes),
                levels,
                []
            );
        }

        var endNodes = endNodesByStage.Value[stage].ToList();
        var continuations = CreateContinuationsIfSmall(stage, endNodes, solveCount: points.Count);
        var sampleStride = (endNodes.Count / MaxSampledHistories) + 1;
        var sampledNodes = endNodes.Where((_, index) => index % sampleStride == 0).ToList();

        var slopes = new List<double[]>();
        foreach (var point in points)
        {
            var level = point[MarketSchedule.Lake];
            var waterValue = SolveForWaterValue(continuations, level) ?? EstimateWaterValue(sampledNodes, level);
            slopes.Add([waterValue / problem.Stages[stage].Discount]);
        }

        return StageWaterValues.FromSlopes(slopes, levels, []);
    }

    /// <summary>The method takes no reserve, so there are no offers, and every request gets the same plan.</summary>
    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers) =>
        [.. firstOffers.Select(_ => new ConditionalPlan(storage.ComputeObjective(), this))];

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths) => null;

    /// <summary>
    /// Groups the nodes that stand for the last block of a stage. All stages have equally many blocks.
    /// </summary>
    private static ILookup<int, int> FindStageEnds(Problem problem, BlockTree tree)
    {
        var lastBlock = problem.Stages[0].Blocks.Count - 1;
        return Enumerable
            .Range(1, tree.Count - 1)
            .Where(node => tree.GraphBlockAt(node).Block == lastBlock)
            .ToLookup(node => tree.GraphBlockAt(node).Stage);
    }

    /// <summary>
    /// Computes the discounted water value at a level, as the mean over the continuations that are feasible from it.
    /// Returns null if none is.
    /// </summary>
    private static double? SolveForWaterValue(List<Continuation> continuations, double level)
    {
        var weightedSum = 0.0;
        var feasibleProbability = 0.0;
        var anyIsFeasible = false;
        foreach (var (schedule, probability) in continuations)
        {
            if (schedule.TryOptimiseFrom(level))
            {
                weightedSum += probability * schedule.Storage.MarginalValueAfter(BlockTree.Root);
                feasibleProbability += probability;
                anyIsFeasible = true;
            }
        }

        return anyIsFeasible ? weightedSum / feasibleProbability : null;
    }

    /// <summary>Estimates the discounted water value at a level, from the nodes whose levels are nearest.</summary>
    private double EstimateWaterValue(List<int> endNodes, double level)
    {
        var neighbours = endNodes
            .OrderBy(node => Math.Abs(storage.LevelAfter(node) - level))
            .Take(1 + (endNodes.Count / HistoriesPerNeighbour))
            .ToList();

        // The marginal values are weighted by the nodes' probabilities already.
        return neighbours.Sum(storage.MarginalValueAfter) / neighbours.Sum(node => tree.Probability[node]);
    }

    /// <summary>
    /// Creates the rest of the tree once for each successor set that can follow a stage. Returns none if solving all
    /// of them so many times would be too much work.
    /// </summary>
    private List<Continuation> CreateContinuationsIfSmall(int stage, List<int> endNodes, int solveCount)
    {
        var nextStage = problem.Stages[stage + 1];
        var nodesBySuccessorSet = endNodes.ToLookup(node =>
            nextStage.SuccessorSetIndexOf(tree.GraphBlockAt(node).Node)
        );

        // One continuation has, on average, the later nodes divided by the nodes that they follow.
        var laterNodeCount = tree.Count - endNodes[^1];
        var work = (double)nodesBySuccessorSet.Count * solveCount * laterNodeCount / endNodes.Count;
        if (work > MaxWorkForWaterValues)
        {
            return [];
        }

        var continuations = new List<Continuation>();
        foreach (var nodes in nodesBySuccessorSet)
        {
            var restOfTree = new BlockTree(problem.Graph, stage + 1, nextStage.SuccessorSets[nodes.Key]);
            var probability = nodes.Sum(node => tree.Probability[node]);
            continuations.Add(new Continuation(new MarketSchedule(problem, restOfTree), probability));
        }

        return continuations;
    }

    private void Follow(Trajectory path)
    {
        var node = BlockTree.Root;
        foreach (var (stageIndex, stage) in problem.Stages.Index())
        {
            var flows = new double[problem.FlowLayout.Width];
            var profit = 0.0;
            var meanPrice = 0.0;
            foreach (var block in stage.Blocks)
            {
                node = FindChild(node, graphNode: path.Nodes[stageIndex]);
                var operation = storage.OperationAt(node);
                AddFlows(operation, schedule.Prices[node], flows);
                profit += operation.Profit;
                meanPrice += schedule.Prices[node] * block.Hours / stage.Hours;
            }

            path.RecordStage(stageIndex, new NodeOperation(profit, flows, [meanPrice]));
            path.LevelsAfter(stageIndex)[MarketSchedule.Lake] = storage.LevelAfter(node);
        }
    }

    /// <summary>Finds the child of a node of the tree that stands for a given node of the graph.</summary>
    private int FindChild(int parent, int graphNode)
    {
        var child = tree.FirstChild[parent];
        while (tree.GraphBlockAt(child).Node != graphNode)
        {
            child++;
        }

        return child;
    }

    private void AddFlows(StorageOperation operation, double price, double[] flows)
    {
        // If the case lacks a machine, its index points to the next entry. That does no harm, since 0 is added.
        var layout = problem.FlowLayout;
        flows[FlowLayout.TurbineEntry(0)] += operation.TurbineMwh;
        flows[layout.PumpEntry(0)] += operation.PumpMwh;
        flows[layout.SpillEntry(MarketSchedule.Lake)] += operation.Spill;
        flows[layout.InflowEntry(MarketSchedule.Lake)] += operation.Inflow;
        flows[layout.Revenues.MachineEntry(MachineKind.Turbine, 0)] += price * operation.TurbineMwh;
        flows[layout.Revenues.MachineEntry(MachineKind.Pump, 0)] -= price * operation.PumpMwh;
    }

    /// <summary>Holds one way in which the tree goes on after a stage, and the probability that it does.</summary>
    private readonly record struct Continuation(MarketSchedule Schedule, double Probability);
}
