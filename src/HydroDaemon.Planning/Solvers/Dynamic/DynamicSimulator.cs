using System.Collections.Concurrent;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;
using HydroDaemon.Planning.Solvers.Dynamic.Profits;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Follows scenarios forwards. In each stage it makes the best offers, and in each balance period the best release,
/// for the level that has been reached. That may be any level, not only a knot. All paths advance together, stage by
/// stage, so that the curves of a node are traced once and then dropped.
/// </summary>
/// <param name="root">The choices that are allowed in the first stage.</param>
internal sealed class DynamicSimulator(
    Problem problem,
    StorageState storage,
    BackwardRecursion recursion,
    OfferState root
)
{
    private readonly ConcurrentBag<ProfitCurveTracer> idleTracers = [];
    private readonly ConcurrentDictionary<Trajectory, OfferChoice[]> choicesByPath = new();

    /// <summary>Fills in what the policy does along the nodes of each path.</summary>
    public void Follow(IReadOnlyList<Trajectory> paths, ParallelOptions parallel)
    {
        var walks = paths.Select(path => new Walk(path, new OfferChoice[problem.Stages.Count])).ToList();
        foreach (var walk in walks)
        {
            choicesByPath[walk.Path] = walk.Choices;
        }

        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            FollowThroughStage(walks, stage, parallel);
        }
    }

    /// <summary>The choice that was made in a stage of a path that has been followed.</summary>
    public OfferChoice ChoiceMadeIn(Trajectory path, int stage) => choicesByPath[path][stage];

    /// <summary>All that was known when the offers of a stage were made, on a path that has been followed.</summary>
    public StageStart StartOf(Trajectory path, int stage)
    {
        var state = stage == 0 ? root : ChoiceMadeIn(path, stage - 1).Next;
        return new StageStart(state, SuccessorSetOf(path, stage), LevelBefore(path, stage));
    }

    private void FollowThroughStage(List<Walk> walks, int stage, ParallelOptions parallel)
    {
        var walksByNode = walks.GroupBy(walk => walk.Path.Nodes[stage]).ToList();
        if (walksByNode is [var onlyNode])
        {
            FollowThroughNode(onlyNode, stage);
            return;
        }

        Parallel.For(0, walksByNode.Count, parallel, index => FollowThroughNode(walksByNode[index], stage));
    }

    /// <summary>Makes the offers of the paths that enter one node, and operates it on each of them.</summary>
    private void FollowThroughNode(IGrouping<int, Walk> walks, int stage)
    {
        var curvesByChoice = new Dictionary<OfferChoice, NodeCurves>();
        foreach (var (path, choices) in walks)
        {
            var state = stage == 0 ? root : choices[stage - 1].Next;
            var level = LevelBefore(path, stage);
            var choice = ChooseOffers(state, SuccessorSetOf(path, stage), level);
            choices[stage] = choice;
            RecordOffers(path, stage, choice);

            if (!curvesByChoice.TryGetValue(choice, out var curves))
            {
                curves = TraceNode(stage, walks.Key, choice);
                curvesByChoice.Add(choice, curves);
            }

            OperateStage(path, stage, curves, level);
        }
    }

    private double LevelBefore(Trajectory path, int stage) =>
        stage > 0 && storage.Lake is { } lake ? path.LevelsAfter(stage - 1)[lake] : storage.InitialLevel;

    private int SuccessorSetOf(Trajectory path, int stage) =>
        problem.Stages[stage].SuccessorSetIndexOf(stage == 0 ? 0 : path.Nodes[stage - 1]);

    private OfferChoice ChooseOffers(OfferState state, int successorSet, double level)
    {
        if (state.Choices.Count == 1)
        {
            return state.Choices[0];
        }

        // If the level just misses the range of every choice, the first is the safest, since it offers least.
        return state.FindBestChoice(successorSet, level, storage.LevelTolerance) ?? state.Choices[0];
    }

    private void RecordOffers(Trajectory path, int stage, OfferChoice choice)
    {
        var offers = recursion.OfferLayout.OffersKnownIn(stage);
        for (var position = 0; position < choice.OfferMw.Length; position++)
        {
            path.Offers[offers[position]] = choice.OfferMw[position];
        }
    }

    /// <summary>Records the best operation of the path's node in a stage.</summary>
    private void OperateStage(Trajectory path, int stage, NodeCurves curves, double startLevel)
    {
        var width = problem.FlowLayout.Width;
        var blockFlows = problem.NeedsBlockFlows(stage) ? new double[problem.Stages[stage].Blocks.Count * width] : null;
        var level = startLevel;
        for (var period = 0; period < curves.Profits.Length; period++)
        {
            var (profit, endLevel) = ThresholdStep.Decide(
                curves.Profits[period],
                curves.ValuesAtEnds[period],
                level,
                storage
            );
            var release = level - endLevel;
            path.AddObjective(stage, profit.ProfitByRelease.ValueAt(release));

            // A period is one block or else the whole stage, so its number is also that of its first block.
            var flows = blockFlows is null ? path.FlowsIn(stage) : blockFlows.AsSpan(period * width);
            profit.AccumulateFlows(release, flows);

            level = endLevel;
            if (storage.Lake is { } lake)
            {
                RecordLevel(path, stage, lake, curves.LevelRules[period], level);
            }
        }

        if (blockFlows is not null)
        {
            path.RecordFlows(stage, blockFlows);
        }
    }

    /// <summary>Records the level at the end of a balance period, with its reward and its violations.</summary>
    private void RecordLevel(Trajectory path, int stage, int lake, in LevelRule rule, double level)
    {
        path.AddObjective(stage, storage.LevelReward(rule, stage, level));
        path.LevelsAfter(stage)[lake] = level;
        foreach (var bound in rule.SoftBounds)
        {
            path.FlowsIn(stage)[bound.Entry] += bound.Weight * bound.ViolationAt(level);
        }
    }

    /// <summary>
    /// Traces a node again, this time with its flows, which the recursion leaves out because few of its choices are
    /// ever made.
    /// </summary>
    private NodeCurves TraceNode(int stage, int node, OfferChoice choice)
    {
        var flowDetail = problem.NeedsBlockFlows(stage) ? FlowDetail.PerBlock : FlowDetail.PerPeriod;
        var tracer = idleTracers.TryTake(out var idleTracer) ? idleTracer : new ProfitCurveTracer(problem, storage);
        var profits = tracer.Trace(stage, node, [choice.DeliveredMw], flowDetail)[0]!;
        idleTracers.Add(tracer);

        var valuesAtEnds = recursion.ComputeValuesAtPeriodEnds(stage, node, choice, profits)!;
        return new NodeCurves(profits, valuesAtEnds, ListLevelRules(stage, node));
    }

    private LevelRule[] ListLevelRules(int stage, int node)
    {
        if (storage.Lake is not { } lake)
        {
            return [];
        }

        var periodEnds = problem
            .BalancePeriods(stage)
            .Select(period => problem.Graph.ContextAt(stage, node, period.Last));
        return [.. periodEnds.Select(context => problem.LevelRuleAt(lake, context))];
    }

    /// <summary>Holds a path, and by stage the choices that are made on it.</summary>
    private sealed record Walk(Trajectory Path, OfferChoice[] Choices);

    /// <summary>Holds all that is needed to operate a node from any level. Each array is by balance period.</summary>
    private sealed record NodeCurves(ProfitCurve[] Profits, PiecewiseLinear[] ValuesAtEnds, LevelRule[] LevelRules);
}

/// <summary>Holds the full state of the dynamic program at the start of a stage.</summary>
internal readonly record struct StageStart(OfferState State, int SuccessorSet, double Level);
