using System.Collections.Concurrent;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Follows scenarios forwards. In each stage it makes the best offers, and in each balance period the best release,
/// for the level that has been reached. That may be any level, not only a knot. Several threads may use it at once.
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
    private readonly ConcurrentDictionary<OfferChoice, NodeCurves?[]> nodeCurvesByChoice = new();
    private readonly ConcurrentDictionary<Trajectory, OfferChoice[]> choicesByPath = new();

    /// <summary>Fills in what the policy does along the nodes of a path.</summary>
    public void Follow(Trajectory path)
    {
        var choices = new OfferChoice[problem.Stages.Count];
        choicesByPath[path] = choices;

        var state = root;
        var level = storage.InitialLevel;
        for (var stage = 0; stage < choices.Length; stage++)
        {
            var choice = ChooseOffers(state, SuccessorSetOf(path, stage), level);
            choices[stage] = choice;
            RecordOffers(path, stage, choice);
            level = OperateStage(path, stage, choice, level);
            state = choice.Next;
        }
    }

    /// <summary>The choice that was made in a stage of a path that has been followed.</summary>
    public OfferChoice ChoiceMadeIn(Trajectory path, int stage) => choicesByPath[path][stage];

    /// <summary>All that was known when the offers of a stage were made, on a path that has been followed.</summary>
    public StageStart StartOf(Trajectory path, int stage)
    {
        var successorSet = SuccessorSetOf(path, stage);
        if (stage == 0)
        {
            return new StageStart(root, successorSet, storage.InitialLevel);
        }

        var level = storage.Lake is { } lake ? path.LevelsAfter(stage - 1)[lake] : storage.InitialLevel;
        return new StageStart(ChoiceMadeIn(path, stage - 1).Next, successorSet, level);
    }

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

    /// <summary>Records the best operation of the path's node in a stage, and returns the level at its end.</summary>
    private double OperateStage(Trajectory path, int stage, OfferChoice choice, double startLevel)
    {
        var keepsBlockFlows = path.KeepsBlockFlows(stage);
        var flowDetail = keepsBlockFlows ? FlowDetail.PerBlock : FlowDetail.PerPeriod;
        var curves = GetNodeCurves(stage, path.Nodes[stage], choice, flowDetail);

        var level = startLevel;
        for (var period = 0; period < curves.Profits.Length; period++)
        {
            var profit = curves.Profits[period];
            var endLevel = BellmanStep.BestEndLevel(profit.ProfitByRelease, curves.ValuesAtEnds[period], level);
            var release = level - endLevel;
            path.Objective += profit.ProfitByRelease.ValueAt(release);

            // A period is one block or else the whole stage, so its number is also that of its first block.
            var firstEntry = period * problem.FlowLayout.Width;
            var flows = keepsBlockFlows ? path.BlockFlowsIn(stage)[firstEntry..] : path.FlowsIn(stage);
            profit.AccumulateFlows(release, flows);

            level = endLevel;
            if (storage.Lake is { } lake)
            {
                RecordLevel(path, stage, lake, curves.LevelRules[period], level);
            }
        }

        if (keepsBlockFlows)
        {
            AddBlockFlowsToStage(path, stage);
        }

        return level;
    }

    /// <summary>Records the level at the end of a balance period, with its reward and its violations.</summary>
    private void RecordLevel(Trajectory path, int stage, int lake, in LevelRule rule, double level)
    {
        path.Objective += storage.LevelReward(rule, stage, level);
        path.LevelsAfter(stage)[lake] = level;
        foreach (var bound in rule.SoftBounds)
        {
            path.FlowsIn(stage)[bound.Entry] += bound.ViolationAt(level);
        }
    }

    private static void AddBlockFlowsToStage(Trajectory path, int stage)
    {
        var blockFlows = path.BlockFlowsIn(stage);
        var stageFlows = path.FlowsIn(stage);
        for (var entry = 0; entry < blockFlows.Length; entry++)
        {
            stageFlows[entry % stageFlows.Length] += blockFlows[entry];
        }
    }

    /// <summary>
    /// Traces a node again, this time with its flows, which the recursion leaves out because few of its choices are
    /// ever made. The result is kept for other paths, if there are any.
    /// </summary>
    private NodeCurves GetNodeCurves(int stage, int node, OfferChoice choice, FlowDetail flowDetail)
    {
        if (problem.Graph.ScenarioCount <= 1)
        {
            return TraceNode(stage, node, choice, flowDetail);
        }

        var nodeCount = problem.Stages[stage].Nodes.Count;
        var curvesByNode = nodeCurvesByChoice.GetOrAdd(choice, static (_, count) => new NodeCurves?[count], nodeCount);

        // No lock is needed: two threads may trace the same node, but they get the same result.
        curvesByNode[node] ??= TraceNode(stage, node, choice, flowDetail);
        return curvesByNode[node]!;
    }

    private NodeCurves TraceNode(int stage, int node, OfferChoice choice, FlowDetail flowDetail)
    {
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

    /// <summary>Holds all that is needed to operate a node from any level. Each array is by balance period.</summary>
    private sealed record NodeCurves(ProfitCurve[] Profits, PiecewiseLinear[] ValuesAtEnds, LevelRule[] LevelRules);
}

/// <summary>Holds the full state of the dynamic program at the start of a stage.</summary>
internal readonly record struct StageStart(OfferState State, int SuccessorSet, double Level);
