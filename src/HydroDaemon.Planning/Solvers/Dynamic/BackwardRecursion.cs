using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;
using HydroDaemon.Planning.Solvers.Dynamic.Profits;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Computes the value functions of all stages, from the last to the first.</summary>
/// <remarks>
/// <para>
/// This is the recursion of docs/model.md. A stage starts at the level s in an offer state o. Its offers c are chosen
/// when only the successor set S is known, from which the node n will be drawn. Then the node is operated:
/// <code>
/// W(s, c, n) = max over q of  P(q, c, n) + V'(s − q, c.Next, successors of n)   (ComputeNodeValue)
/// Q(s, c, S) = ρ over n in S of  W(s, c, n)                                     (EvaluateChoice)
/// V(s, o, S) = max over the choices c of o of  Q(s, c, S)                       (EvaluateStates)
/// </code>
/// P is the profit of the net release q, ρ the risk measure, and V' the V of the next stage. Each of W, Q and V is
/// kept as a piecewise-linear function of s. All money is discounted to the start of the plan.
/// </para>
/// <para>
/// None of the three steps magnifies an error: if V' is off by at most ε, so is V. The error of the first stage is
/// therefore at most the sum, over the stages, of the worst error that the knots add in each.
/// </para>
/// </remarks>
internal sealed class BackwardRecursion
{
    /// <summary>Leaves a trace of the mean in a pure CVaR, to decide between plans with equal worst cases.</summary>
    private const double MaxRiskWeight = 1 - 1e-8;

    /// <summary>A mean is so cheap that threads only pay for more successor sets than this.</summary>
    private const int MaxMeansOnOneThread = 100;

    /// <summary>The first stage has a single successor set, since nothing comes before it.</summary>
    public const int FirstSuccessorSet = 0;

    private readonly Problem problem;
    private readonly StorageState storage;
    private readonly Resolution resolution;
    private readonly ParallelOptions parallel;
    private readonly RiskMeasure risk;
    private readonly OfferGraph offerGraph;
    private readonly ProfitCurveCache profitCurves;
    private readonly ApproximationError[] errorByStage;

    /// <summary>Runs the recursion for all the offer sizes that the resolution lists.</summary>
    public BackwardRecursion(Problem problem, StorageState storage, Resolution resolution, ParallelOptions parallel)
    {
        this.problem = problem;
        this.storage = storage;
        this.resolution = resolution;
        this.parallel = parallel;
        risk = problem.Risk with { Weight = Math.Min(problem.Risk.Weight, MaxRiskWeight) };
        OfferLayout = new OfferLayout(problem, resolution.OfferSizesTried);
        offerGraph = new OfferGraph(problem, OfferLayout);
        profitCurves = new ProfitCurveCache(problem, storage, parallel);
        errorByStage = new ApproximationError[problem.Stages.Count];

        // Nothing is earned after the horizon. The end value of the water is part of the last level rule.
        offerGraph.End.ValueFunctions = [PiecewiseLinear.Zero(0, storage.MaxLevel)];
        AddFirstOffers(OfferLayout.EnumerateCombinations(stage: 0, carriedMw: []));
    }

    public OfferLayout OfferLayout { get; }

    /// <summary>The start of the plan. Its choices' value functions are single points, at the initial level.</summary>
    public OfferState Root { get; } = new();

    /// <summary>How far the values of the root's choices can be from the exact ones, for the sizes tried.</summary>
    public ApproximationError Error => errorByStage.Aggregate((sum, stageError) => sum + stageError);

    /// <summary>
    /// Adds further combinations of first offers to the root's choices. Of the later stages, only the states that no
    /// earlier choice has reached are evaluated.
    /// </summary>
    public void AddFirstOffers(List<double[]> combinations)
    {
        var layers = offerGraph.Extend(combinations);
        profitCurves.TraceMissing(layers.Select(layer => layer.Choices));
        for (var stage = layers.Count - 1; stage >= 0; stage--)
        {
            var error = EvaluateChoices(stage, layers[stage].Choices);
            if (stage > 0)
            {
                error += EvaluateStates(stage, layers[stage].States);
            }

            errorByStage[stage] = errorByStage[stage].MaxWith(error);
        }

        Root.Choices.AddRange(layers[0].Choices);
    }

    /// <summary>V': the value of each level after a node, without the level rule at the end of its stage.</summary>
    public PiecewiseLinear? ValueAfter(int stage, int node, OfferChoice choice)
    {
        var isLastStage = stage == problem.Stages.Count - 1;
        var successorSet = isLastStage ? 0 : problem.Stages[stage + 1].SuccessorSetIndexOf(node);
        return choice.Next.ValueFunctions[successorSet];
    }

    /// <summary>
    /// Computes, for each balance period of a node, the value of ending it on each level. Returns null if the node is
    /// infeasible from every level.
    /// </summary>
    /// <param name="curves">The node's profit curves, by balance period.</param>
    public PiecewiseLinear[]? ComputeValuesAtPeriodEnds(int stage, int node, OfferChoice choice, ProfitCurve[] curves)
    {
        var valuesAtEnds = new PiecewiseLinear[curves.Length];
        var valueAfter = ValueAfter(stage, node, choice);
        for (var period = curves.Length - 1; period >= 0; period--)
        {
            var lastBlock = problem.IsOrdered(stage) ? period : problem.Stages[stage].Blocks.Count - 1;
            var valueAtEnd = storage.ApplyLevelRule(valueAfter, stage, node, lastBlock);
            if (valueAtEnd is null)
            {
                return null;
            }

            valuesAtEnds[period] = valueAtEnd;
            if (period > 0)
            {
                valueAfter = StepBack(curves[period], valueAtEnd, minLevel: 0, storage.MaxLevel);
            }
        }

        return valuesAtEnds;
    }

    private PiecewiseLinear? StepBack(
        ProfitCurve curve,
        PiecewiseLinear valueAtEnd,
        double minLevel,
        double maxLevel
    ) => ThresholdStep.ValueBefore(curve, valueAtEnd, minLevel, maxLevel, storage);

    /// <summary>Computes W on an interval of start levels, or returns null if none of them is feasible.</summary>
    private PiecewiseLinear? ComputeNodeValue(int stage, int node, OfferChoice choice, double minLevel, double maxLevel)
    {
        var curves = profitCurves.Get(stage, node, choice);
        if (curves is null)
        {
            return null;
        }

        var valuesAtEnds = ComputeValuesAtPeriodEnds(stage, node, choice, curves);
        return valuesAtEnds is null ? null : StepBack(curves[0], valuesAtEnds[0], minLevel, maxLevel);
    }

    /// <summary>Evaluates each of the choices, and returns the worst error that this adds.</summary>
    private ApproximationError EvaluateChoices(int stage, List<OfferChoice> choices)
    {
        // The threads share out the choices. If there is only one, they may share out its successor sets instead.
        var setsAreCostly = !risk.IsNeutral || problem.Stages[stage].SuccessorSets.Count > MaxMeansOnOneThread;
        var setsInParallel = choices.Count == 1 && setsAreCostly;
        return RunJobs(choices.Count, inParallel: true, index => EvaluateChoice(stage, choices[index], setsInParallel));
    }

    /// <summary>Stores Q for every successor set in the choice, and returns the worst error that this adds.</summary>
    private ApproximationError EvaluateChoice(int stage, OfferChoice choice, bool setsInParallel)
    {
        var successorSets = problem.Stages[stage].SuccessorSets;
        var stageRisk = risk.WithWeightTimes(problem.Stages[stage].RiskWeightFactor);
        var valueByNode = ComputeNodeValues(stage, choice);

        // In a lattice, the successor sets overlap and share their knots. In a tree, each has nodes of its own.
        var setsOverlap = successorSets.Sum(successors => successors.Length) > valueByNode.Length;
        var sharedTable = setsOverlap ? new KnotTable(valueByNode, resolution, storage.LevelTolerance) : null;

        choice.ValueFunctions = new PiecewiseLinear?[successorSets.Count];
        return RunJobs(successorSets.Count, setsInParallel, set =>
        {
            var (valueFunction, error) = CombineSuccessors(successorSets[set], valueByNode, sharedTable, stageRisk);
            choice.ValueFunctions[set] = valueFunction;
            return error;
        });
    }

    /// <summary>
    /// Computes W for every node of a stage. In the first stage, only the initial level is of interest.
    /// </summary>
    private PiecewiseLinear?[] ComputeNodeValues(int stage, OfferChoice choice)
    {
        var minLevel = stage == 0 ? storage.InitialLevel : 0;
        var maxLevel = stage == 0 ? storage.InitialLevel : storage.MaxLevel;
        var valueByNode = new PiecewiseLinear?[problem.Stages[stage].Nodes.Count];
        for (var node = 0; node < valueByNode.Length; node++)
        {
            valueByNode[node] = ComputeNodeValue(stage, node, choice, minLevel, maxLevel);
        }

        return valueByNode;
    }

    private ApproximateCurve CombineSuccessors(
        Branch[] successors,
        PiecewiseLinear?[] valueByNode,
        KnotTable? sharedTable,
        RiskMeasure stageRisk
    )
    {
        if (sharedTable is not null)
        {
            return sharedTable.CombineSuccessors(successors, stageRisk, resolution.Tolerance);
        }

        var values = Array.ConvertAll(successors, branch => valueByNode[branch.Node]);
        var ownTable = new KnotTable(values, resolution, storage.LevelTolerance);
        var renumbered = successors.Select((branch, index) => branch with { Node = index }).ToArray();
        return ownTable.CombineSuccessors(renumbered, stageRisk, resolution.Tolerance);
    }

    /// <summary>Stores V for every successor set in each state, and returns the worst error that this adds.</summary>
    private ApproximationError EvaluateStates(int stage, List<OfferState> states)
    {
        var setCount = problem.Stages[stage].SuccessorSets.Count;
        foreach (var state in states)
        {
            state.ValueFunctions = new PiecewiseLinear?[setCount];
        }

        var hasAlternatives = states[0].Choices.Count > 1;
        return RunJobs(states.Count * setCount, inParallel: hasAlternatives, job =>
        {
            var state = states[job / setCount];
            var set = job % setCount;
            var (valueFunction, error) = MaximiseOverChoices(state.Choices, set);
            state.ValueFunctions[set] = valueFunction;
            return error;
        });
    }

    private ApproximateCurve MaximiseOverChoices(List<OfferChoice> choices, int successorSet)
    {
        // The first choice offers nothing new, so it is feasible wherever any choice is.
        var best = choices[0].ValueFunctions[successorSet];
        if (best is null || choices.Count == 1)
        {
            return new ApproximateCurve(best, ApproximationError.None);
        }

        for (var index = 1; index < choices.Count; index++)
        {
            best = Envelope.PointwiseMax(best, choices[index].ValueFunctions[successorSet], storage.JumpWidth);
        }

        return ThinOut(best);
    }

    /// <summary>
    /// Drops points from a maximum over choices, which has points from each of them. It may keep twice as many as a
    /// table has knots, which trades its error against the work of the next Bellman steps.
    /// </summary>
    private ApproximateCurve ThinOut(PiecewiseLinear curve)
    {
        if (curve.X.Length <= 2 * (Resolution.InitialGridCells + resolution.MinKnots))
        {
            return new ApproximateCurve(curve, ApproximationError.None);
        }

        var finer = resolution with { MaxKnots = 2 * (Resolution.InitialGridCells + resolution.MaxKnots) };
        var table = new KnotTable([curve], finer, storage.LevelTolerance);

        // The mean of one certain outcome is that curve, on the table's knots.
        return table.CombineSuccessors([new Branch(Node: 0, Probability: 1)], risk, riskTolerance: 0);
    }

    /// <summary>Runs numbered jobs that do not depend on each other, and returns the worst of their errors.</summary>
    private ApproximationError RunJobs(int count, bool inParallel, Func<int, ApproximationError> runJob)
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        var errors = new ApproximationError[count];
        if (inParallel && count > 1)
        {
            Parallel.For(0, count, parallel, job =>
            {
                errors[job] = runJob(job);
            });
        }
        else
        {
            for (var job = 0; job < count; job++)
            {
                errors[job] = runJob(job);
            }
        }

        return errors.Aggregate(ApproximationError.None, (worst, error) => worst.MaxWith(error));
    }
}
