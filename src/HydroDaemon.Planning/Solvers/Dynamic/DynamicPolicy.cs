using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Acts on the value tables: at any level, not only at their knots.</summary>
internal sealed class DynamicPolicy(
    Problem problem,
    StorageState lake,
    BackwardRecursion tables,
    IReadOnlyList<OfferRange> offers,
    OfferState root
) : IPolicy
{
    private const int PathsForPrices = 200;

    private readonly ConcurrentBag<ProfitCurveTracer> tracers = [];
    private readonly ConcurrentDictionary<OfferChoice, Operation?[]> operations = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly ConcurrentDictionary<Trajectory, OfferChoice[]> taken = new();

    /// <summary>The best choice at a level. Between equals, the first, which offers least.</summary>
    public static OfferChoice? BestChoice(OfferState position, int fan, double level, double slack)
    {
        var (best, bestValue) = ((OfferChoice?)null, 0.0);
        foreach (var choice in position.Choices)
        {
            if (
                ValueOf(choice, fan, level, slack) is { } value
                && (best is null || value > bestValue + (1e-12 * Math.Abs(bestValue)))
            )
            {
                (best, bestValue) = (choice, value);
            }
        }

        return best;
    }

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
        Parallel.For(0, paths.Count, parallel, i => Follow(paths[i]));

    private void Follow(Trajectory trajectory)
    {
        var (position, level, width) = (root, lake.InitialLevel, problem.FlowLayout.Width);
        var choices = taken[trajectory] = new OfferChoice[problem.Stages.Count];
        for (var t = 0; t < choices.Length; t++)
        {
            var choice = choices[t] = position.Choices is [var only]
                ? only
                : BestChoice(position, Fan(trajectory, t), level, lake.LevelTolerance) ?? position.Choices[0];
            for (var i = 0; i < choice.OfferMw.Length; i++)
            {
                trajectory.Offers[tables.OfferLayout.OffersKnownIn(t)[i]] = choice.OfferMw[i];
            }

            var (node, blocks) = (trajectory.Nodes[t], problem.Stages[t].Blocks.Count);
            var (legs, ends, rules) = OperationOf(
                t,
                node,
                choice,
                trajectory.KeepsBlockFlows(t) && !problem.Chronological ? blocks : 1
            );
            var amounts = trajectory.FlowsIn(t);
            for (var leg = 0; leg < legs.Length; leg++)
            {
                var end = BellmanStep.BestEndLevel(legs[leg].ProfitByRelease, ends[leg], level);
                trajectory.Objective += legs[leg].ProfitByRelease.ValueAt(level - end);
                legs[leg]
                    .AccumulateFlows(
                        level - end,
                        trajectory.KeepsBlockFlows(t) ? trajectory.BlockFlowsIn(t)[(leg * width)..] : amounts
                    );
                level = end;
                if (lake.Index is { } index)
                {
                    var rule = rules[leg];
                    trajectory.Objective += lake.LevelReward(rule, t, level);
                    trajectory.LevelsAfter(t)[index] = level;
                    foreach (var bound in rule.SoftBounds)
                    {
                        amounts[bound.Entry] += bound.ViolationAt(level);
                    }
                }
            }

            var byBlock = trajectory.KeepsBlockFlows(t) ? trajectory.BlockFlowsIn(t) : [];
            for (var k = 0; k < byBlock.Length; k++)
            {
                amounts[k % width] += byBlock[k];
            }

            position = choice.Next;
        }
    }

    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    )
    {
        var futures = new Dictionary<PiecewiseLinear, double>();
        var (atHorizon, discount) = (
            new PiecewiseLinear?[problem.Stages[stage].Nodes.Count],
            problem.Stages[stage].Discount
        );
        foreach (var path in paths)
        {
            var node = path.Nodes[stage];
            var future = tables.ValueAfter(stage, node, taken[path][stage])!;
            future =
                stage < problem.Stages.Count - 1
                    ? future
                    : atHorizon[node] ??= lake.ApplyLevelRule(
                        future,
                        stage,
                        node,
                        problem.Stages[stage].Blocks.Count - 1
                    )!;
            CollectionsMarshal.GetValueRefOrAddDefault(futures, future, out _) += path.Probability / discount;
        }

        var worth = new StageWaterValues(
            new double[meanLevels.Length],
            [.. levels.Select(asked => new double[asked.Length])],
            []
        );
        if (lake is not { Index: { } index, MaxLevel: > 0 })
        {
            return worth;
        }

        var curve = new ExpectedValueCurve(futures, lake.MaxLevel, smooth: problem.IsLive);
        worth.AtMean[index] = curve.SlopeAt(meanLevels[index]);
        worth.ByLevel[index] = Array.ConvertAll(levels[index], curve.SlopeAt);
        if (!problem.IsLive)
        {
            return worth;
        }

        var reached = paths.Select(path => path.LevelsAfter(stage)[index]).ToList();
        var lines = curve.GetTangents(reached.Min(), reached.Max()).ToList();
        return worth with
        {
            Cuts = lines.ConvertAll(line => new Cut(
                line.Constant,
                [.. meanLevels.Select((_, i) => i == index ? line.Slope : 0)]
            )),
            MaxOverestimate = curve.MaxOverestimate(lines, reached.Min(), reached.Max()),
        };
    }

    public double[]? InitialWaterValues()
    {
        if (
            lake is not { Index: { } index, MaxLevel: > 0 }
            || BestChoice(root, 0, lake.InitialLevel, lake.LevelTolerance) is not { } best
        )
        {
            return null;
        }

        var (low, high) = (
            Math.Max(0, lake.InitialLevel - (0.005 * lake.MaxLevel)),
            Math.Min(lake.MaxLevel, lake.InitialLevel + (0.005 * lake.MaxLevel))
        );
        return
            high > low
            && (tables.ValueFromLevel(best, high) - tables.ValueFromLevel(best, low)) / (high - low) is { } slope
            ? [.. problem.Portfolio.Reservoirs.Select((_, r) => r == index ? slope / problem.Stages[0].Discount : 0)]
            : null;
    }

    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers)
    {
        var (first, same) = (tables.OfferLayout.OffersKnownIn(0), ArrayComparer<double>.Instance);
        var holdings = firstOffers
            .Select(given =>
                root.Choices.Select(
                        double[] (choice) =>
                            [.. choice.OfferMw.Select((mw, i) => given.GetValueOrDefault(first[i], mw))]
                    )
                    .Distinct(same)
                    .ToList()
            )
            .ToList();
        tables.AddFirstOffers([
            .. holdings.SelectMany(own => own).Except(tables.Root.Choices.Select(choice => choice.OfferMw), same),
        ]);
        var choices = tables.Root.Choices.ToDictionary(choice => choice.OfferMw, same);
        return
        [
            .. holdings.Select(own =>
            {
                var start = new OfferState();
                start.Choices.AddRange(own.Select(holding => choices[holding]));
                return BestChoice(start, 0, lake.InitialLevel, lake.LevelTolerance) is { } best
                    ? new ConditionalPlan(
                        best.ValueFunctions[0]!.ValueAt(lake.InitialLevel),
                        new DynamicPolicy(problem, lake, tables, offers, start)
                    )
                    : null;
            }),
        ];
    }

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths)
    {
        var t = problem.Offers[offer].DecidedAt;
        var place = tables.OfferLayout.OffersKnownIn(t).ToList().IndexOf(offer);
        var (made, notMade) = (new List<(double Mw, double Cost)>(), new List<(double Mw, double Cost)>());
        foreach (var path in paths.Take(t == 0 ? 1 : PathsForPrices))
        {
            var chosen = taken[path][t].OfferMw;
            var level = t == 0 || lake.Index is null ? lake.InitialLevel : path.LevelsAfter(t - 1)[lake.Index.Value];
            var (without, with) = ((double?)null, new List<(double Mw, double Value)>());
            foreach (var choice in (t == 0 ? root : taken[path][t - 1].Next).Choices)
            {
                var mw = choice.OfferMw[place];
                if (
                    choice.OfferMw.AsSpan(..place).SequenceEqual(chosen.AsSpan(..place))
                    && choice.OfferMw.AsSpan(place + 1).SequenceEqual(chosen.AsSpan(place + 1))
                    && ValueOf(choice, Fan(path, t), level, lake.LevelTolerance) is { } value
                )
                {
                    without = mw == 0 ? value : without;
                    with.Add((mw, value - (mw * offers[offer].ExpectedRevenuePerMw)));
                }
            }

            // Where nothing is offered: the size that would be first to pay.
            with.RemoveAll(size => size.Mw == 0 || (chosen[place] > 0 && size.Mw != chosen[place]));
            if (without is { } nothing && with.Count > 0)
            {
                (chosen[place] > 0 ? made : notMade).Add(
                    with.Select(size => (size.Mw, Cost: nothing - size.Value)).MinBy(size => size.Cost / size.Mw)
                );
            }
        }

        // The few scenarios in which no price would do must not decide the figure.
        var counted =
            made.Count > 0 ? made : [.. notMade.OrderBy(size => size.Cost / size.Mw).Skip(notMade.Count / 2).Take(1)];
        return counted.Count == 0
            ? null
            : Math.Max(
                0,
                counted.Sum(size => size.Cost) / counted.Sum(size => size.Mw) / offers[offer].DiscountedHours
            );
    }

    private static double? ValueOf(OfferChoice choice, int fan, double level, double slack) =>
        choice.ValueFunctions[fan] is { } curve && curve.Covers(level, slack) ? curve.ValueAt(level) : null;

    private int Fan(Trajectory trajectory, int stage) =>
        problem.Stages[stage].SuccessorSetIndexOf(stage == 0 ? 0 : trajectory.Nodes[stage - 1]);

    // Ledgers are traced only for what some path does. Two threads may trace the same one, with the same result.
    private Operation OperationOf(int stage, int node, OfferChoice choice, int ledgers)
    {
        var byNode = operations.GetOrAdd(
            choice,
            static (_, nodes) => new Operation?[nodes],
            problem.Stages[stage].Nodes.Count
        );
        return problem.Graph.ScenarioCount > 1
            ? byNode[node] ??= Trace(stage, node, choice, ledgers)
            : Trace(stage, node, choice, ledgers);
    }

    private Operation Trace(int stage, int node, OfferChoice choice, int ledgers)
    {
        var tracer = tracers.TryTake(out var idle) ? idle : new ProfitCurveTracer(problem, lake);
        var legs = tracer.Trace(stage, node, [choice.DeliveredMw], ledgers)[0]!;
        tracers.Add(tracer);
        return new Operation(
            legs,
            tables.ValuesAtPeriodEnds(stage, node, choice, legs)!,
            lake.Index is { } index
                ?
                [
                    .. problem
                        .BalancePeriods(stage)
                        .Select(leg => problem.LevelRuleAt(index, problem.Graph.ContextAt(stage, node, leg.Last))),
                ]
                : []
        );
    }

    private sealed record Operation(ProfitCurve[] Legs, PiecewiseLinear[] Ends, LevelRule[] Rules);
}
