using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>One holding of offers in one stage.</summary>
/// <param name="DeliveredMw">MW by product.</param>
/// <param name="Next">What it carries into the next stage.</param>
internal sealed record OfferChoice(double[] OfferMw, double[] DeliveredMw, OfferState Next)
{
    /// <summary>By fan, the value of each level at the start of the stage.</summary>
    public PiecewiseLinear?[] ValueFunctions { get; set; } = [];
}

/// <summary>The start of a stage with certain offers carried in.</summary>
internal sealed class OfferState
{
    public List<OfferChoice> Choices { get; } = [];

    /// <summary>By fan, the value of each level under the best choice.</summary>
    public PiecewiseLinear?[] ValueFunctions { get; set; } = [];
}

/// <summary>The backward recursion over stages, fans and carried offers.</summary>
internal sealed class BackwardRecursion
{
    private readonly Problem problem;
    private readonly StorageState lake;
    private readonly Resolution resolution;
    private readonly ParallelOptions parallel;
    private readonly RiskMeasure risk;
    private readonly Dictionary<double[], OfferState>[] positions;
    private readonly Dictionary<double[], ProfitCurve[]?[]>[] responses;
    private readonly ApproximationError[] deviations;

    public BackwardRecursion(Problem problem, StorageState lake, Resolution resolution, ParallelOptions parallel)
    {
        (this.problem, this.lake, this.resolution, this.parallel) = (problem, lake, resolution, parallel);
        OfferLayout = new OfferLayout(problem, resolution.OfferSizesTried);

        // A trace of the mean decides between plans whose worst cases are equal.
        risk = problem.Risk with { Weight = Math.Min(problem.Risk.Weight, 1 - 1e-8) };
        positions =
        [
            .. problem.Stages.Select(_ => new Dictionary<double[], OfferState>(ArrayComparer<double>.Instance)),
        ];
        responses =
        [
            .. problem.Stages.Select(_ => new Dictionary<double[], ProfitCurve[]?[]>(ArrayComparer<double>.Instance)),
        ];
        deviations = new ApproximationError[problem.Stages.Count];
        Horizon.ValueFunctions = [PiecewiseLinear.Zero(0, lake.MaxLevel)];
        AddFirstOffers(OfferLayout.EnumerateCombinations(0, []));
    }

    public OfferLayout OfferLayout { get; }

    /// <summary>The start of the plan. Its curves are single points, at the initial level.</summary>
    public OfferState Root { get; } = new();

    /// <summary>How far the root's values can be from the exact ones, for the sizes tried.</summary>
    public ApproximationError Error => deviations.Aggregate((a, b) => a + b);

    private OfferState Horizon { get; } = new();

    /// <summary>Values further holdings of the first stage, and whatever they lead to that is not yet known.</summary>
    public void AddFirstOffers(List<double[]> firstHoldings)
    {
        var fresh = new List<List<(OfferState Position, List<OfferChoice> Choices)>>();
        List<(OfferState Position, List<double[]> Holdings)> reached = [(Root, firstHoldings)];
        for (var t = 0; reached.Count > 0; t++)
        {
            var next = new List<(OfferState, List<double[]>)>();
            fresh.Add(
                reached.ConvertAll(start =>
                    (start.Position, start.Holdings.ConvertAll(holding => NewChoice(t, holding, next)))
                )
            );
            reached = next;
        }

        Trace([.. fresh.Select(stage => stage.SelectMany(start => start.Choices))]);
        for (var t = fresh.Count - 1; t >= 0; t--)
        {
            var choices = fresh[t].SelectMany(start => start.Choices).ToList();
            var deviation = Worst(choices.Count, i => Evaluate(t, choices[i], alone: choices.Count == 1));
            fresh[t].ForEach(start => start.Position.Choices.AddRange(start.Choices));
            deviations[t] = deviations[t]
                .MaxWith(t == 0 ? deviation : deviation + Decide(t, fresh[t].ConvertAll(start => start.Position)));
        }
    }

    /// <summary>The value of each level at the end of a stage, given its node.</summary>
    public PiecewiseLinear? ValueAfter(int stage, int node, OfferChoice choice) =>
        choice.Next.ValueFunctions[
            stage + 1 < problem.Stages.Count ? problem.Stages[stage + 1].SuccessorSetIndexOf(node) : 0
        ];

    /// <summary>The value of each level at the end of each leg of a node, or null if the node cannot be met.</summary>
    public PiecewiseLinear[]? ValuesAtPeriodEnds(int stage, int node, OfferChoice choice, ProfitCurve[] legs)
    {
        var (ends, value) = (new PiecewiseLinear[legs.Length], ValueAfter(stage, node, choice));
        for (var leg = legs.Length - 1; leg >= 0; leg--)
        {
            if (
                lake.ApplyLevelRule(
                    value,
                    stage,
                    node,
                    problem.Chronological ? leg : problem.Stages[stage].Blocks.Count - 1
                )
                is not { } ending
            )
            {
                return null;
            }

            ends[leg] = ending;
            value =
                leg > 0
                    ? BellmanStep.ValueBefore(legs[leg].ProfitByRelease, ending, 0, lake.MaxLevel, lake.LevelTolerance)
                    : null;
        }

        return ends;
    }

    /// <summary>What a first choice would be worth from another level than the initial one, or null if it could not be met.</summary>
    public double? ValueFromLevel(OfferChoice choice, double level)
    {
        var fan = problem.Stages[0].SuccessorSets[0];
        var table = new KnotTable(
            Array.ConvertAll(fan, branch => Back(0, branch.Node, choice, level, level)),
            resolution,
            lake.LevelTolerance
        );
        return table
            .CombineSuccessors([.. fan.Select((branch, i) => branch with { Node = i })], risk, 0)
            .Curve?.ValueAt(level);
    }

    private PiecewiseLinear? Back(int stage, int node, OfferChoice choice, double from, double to) =>
        responses[stage][choice.DeliveredMw][node] is { } legs
        && ValuesAtPeriodEnds(stage, node, choice, legs) is { } ends
            ? BellmanStep.ValueBefore(legs[0].ProfitByRelease, ends[0], from, to, lake.LevelTolerance)
            : null;

    private OfferChoice NewChoice(int stage, double[] holding, List<(OfferState, List<double[]>)> reached)
    {
        var (carried, next) = (OfferLayout.CarriedToNextStage(stage, holding), Horizon);
        if (stage + 1 < problem.Stages.Count && !positions[stage + 1].TryGetValue(carried, out next))
        {
            positions[stage + 1][carried] = next = new OfferState();
            reached.Add((next, OfferLayout.EnumerateCombinations(stage + 1, carried)));
        }

        return new OfferChoice(holding, OfferLayout.DeliveredMwByProduct(stage, holding), next);
    }

    private void Trace(List<IEnumerable<OfferChoice>> choicesByStage)
    {
        var tasks = new List<(int Stage, int Node, List<double[]> Reserves)>();
        foreach (var (t, choices) in choicesByStage.Index())
        {
            var nodes = problem.Stages[t].Nodes.Count;
            var untraced = choices
                .Select(choice => choice.DeliveredMw)
                .Where(mw => responses[t].TryAdd(mw, new ProfitCurve[]?[nodes]))
                .ToList();
            tasks.AddRange(Enumerable.Range(0, untraced.Count > 0 ? nodes : 0).Select(node => (t, node, untraced)));
        }

        Parallel.For(
            0,
            tasks.Count,
            parallel,
            () => new ProfitCurveTracer(problem, lake),
            (i, _, tracer) =>
            {
                var (t, node, reserves) = tasks[i];
                foreach (var (mw, legs) in reserves.Zip(tracer.Trace(t, node, reserves, ledgers: 0)))
                {
                    responses[t][mw][node] = legs;
                }

                return tracer;
            },
            _ => { }
        );
    }

    private ApproximationError Evaluate(int t, OfferChoice choice, bool alone)
    {
        var stage = problem.Stages[t];
        var byNode = new PiecewiseLinear?[stage.Nodes.Count];
        for (var node = 0; node < byNode.Length; node++)
        {
            byNode[node] =
                t == 0
                    ? Back(t, node, choice, lake.InitialLevel, lake.InitialLevel)
                    : Back(t, node, choice, 0, lake.MaxLevel);
        }

        choice.ValueFunctions = new PiecewiseLinear?[stage.SuccessorSets.Count];

        // Fans that overlap share their knots. In a tree each has its own, as it has its own nodes.
        var shared =
            stage.SuccessorSets.Sum(fan => fan.Length) > byNode.Length
                ? new KnotTable(byNode, resolution, lake.LevelTolerance)
                : null;
        return Worst(
            stage.SuccessorSets.Count,
            f =>
            {
                var fan = stage.SuccessorSets[f];
                var table = shared
                    ?? new KnotTable(
                        Array.ConvertAll(fan, branch => byNode[branch.Node]),
                        resolution,
                        lake.LevelTolerance
                    );
                var branches = shared is null ? [.. fan.Select((branch, i) => branch with { Node = i })] : fan;
                (choice.ValueFunctions[f], var below) = table.CombineSuccessors(branches, risk, resolution.Tolerance);
                return table.Error + new ApproximationError(0, below);
            },
            inParallel: alone && (!risk.IsNeutral || stage.SuccessorSets.Count > 100)
        );
    }

    private ApproximationError Decide(int t, List<OfferState> starts)
    {
        var fans = problem.Stages[t].SuccessorSets.Count;
        starts.ForEach(start => start.ValueFunctions = new PiecewiseLinear?[fans]);
        return Worst(
            starts.Count * fans,
            i =>
            {
                var (start, f) = (starts[i / fans], i % fans);

                // The first choice offers nothing new, so it is feasible wherever any is.
                if (
                    (start.ValueFunctions[f] = start.Choices[0].ValueFunctions[f]) is not { } best
                    || start.Choices.Count == 1
                )
                {
                    return default;
                }

                best = start
                    .Choices.Skip(1)
                    .Aggregate(best, (upper, choice) =>
                        Envelope.PointwiseMax(upper, choice.ValueFunctions[f], lake.JumpWidth)
                    );
                if (best.X.Length <= 2 * (resolution.InitialGridCells + resolution.MinKnots))
                {
                    start.ValueFunctions[f] = best;
                    return default;
                }

                var thinned = new KnotTable(
                    [best],
                    resolution with
                    {
                        MaxKnots = 2 * (resolution.InitialGridCells + resolution.MaxKnots),
                    },
                    lake.LevelTolerance
                );
                start.ValueFunctions[f] = thinned.CombineSuccessors([new Branch(0, 1)], risk, 0).Curve;
                return thinned.Error;
            },
            inParallel: starts[0].Choices.Count > 1
        );
    }

    private ApproximationError Worst(int count, Func<int, ApproximationError> work, bool inParallel = true)
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        var each = new ApproximationError[count];
        if (inParallel && count > 1)
        {
            Parallel.For(0, count, parallel, i => each[i] = work(i));
        }
        else
        {
            for (var i = 0; i < count; i++)
            {
                each[i] = work(i);
            }
        }

        return each.Aggregate(default(ApproximationError), (worst, one) => worst.MaxWith(one));
    }
}
