using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>Acts on the value tables: at any level, not only at their knots.</summary>
internal sealed class DynamicPolicy(
    Problem problem,
    Lake lake,
    ValueTables tables,
    IReadOnlyList<OfferSizes> offers,
    Position root
) : IPolicy
{
    private const int PathsForPrices = 200;

    private readonly ConcurrentBag<NodeTracer> tracers = [];
    private readonly ConcurrentDictionary<Choice, Operation?[]> operations = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<Trajectory, Choice[]> taken = new();

    /// <summary>The best choice at a level. Between equals, the first, which offers least.</summary>
    public static Choice? Best(Position position, int fan, double level, double slack)
    {
        var (best, bestValue) = ((Choice?)null, 0.0);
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

    public void Follow(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
        Parallel.For(0, paths.Count, parallel, i => Follow(paths[i]));

    private void Follow(Trajectory trajectory)
    {
        var (position, level, width) = (root, lake.Initial, problem.Ledger.Width);
        var choices = taken[trajectory] = new Choice[problem.Stages.Count];
        for (var t = 0; t < choices.Length; t++)
        {
            var choice = choices[t] = position.Choices is [var only]
                ? only
                : Best(position, Fan(trajectory, t), level, lake.Slack) ?? position.Choices[0];
            for (var i = 0; i < choice.Holding.Length; i++)
            {
                trajectory.Offers[tables.Book.Known(t)[i]] = choice.Holding[i];
            }

            var (node, blocks) = (trajectory.Nodes[t], problem.Stages[t].Blocks.Count);
            var (legs, ends, rules) = OperationOf(
                t,
                node,
                choice,
                trajectory.KeepsBlocks(t) && !problem.Chronological ? blocks : 1
            );
            var amounts = trajectory.Amounts(t);
            for (var leg = 0; leg < legs.Length; leg++)
            {
                var end = Bellman.BestEnd(legs[leg].Gain, ends[leg], level);
                trajectory.Gain += legs[leg].Gain.At(level - end);
                legs[leg]
                    .Book(
                        level - end,
                        trajectory.KeepsBlocks(t) ? trajectory.BlockAmounts(t)[(leg * width)..] : amounts
                    );
                level = end;
                if (lake.Index is { } index)
                {
                    var rule = rules[leg];
                    trajectory.Gain += lake.Reward(rule, t, level);
                    trajectory.Levels(t)[index] = level;
                    foreach (var bound in rule.Soft)
                    {
                        amounts[bound.Entry] += bound.Breach(level);
                    }
                }
            }

            var byBlock = trajectory.KeepsBlocks(t) ? trajectory.BlockAmounts(t) : [];
            for (var k = 0; k < byBlock.Length; k++)
            {
                amounts[k % width] += byBlock[k];
            }

            position = choice.Next;
        }
    }

    public WaterWorth WaterLeft(int stage, IReadOnlyList<Trajectory> paths, double[] meanLevels, double[][] levels)
    {
        var futures = new Dictionary<Curve, double>();
        var (atHorizon, discount) = (new Curve?[problem.Stages[stage].Nodes.Count], problem.Stages[stage].Discount);
        foreach (var path in paths)
        {
            var node = path.Nodes[stage];
            var future = tables.After(stage, node, taken[path][stage])!;
            future =
                stage < problem.Stages.Count - 1
                    ? future
                    : atHorizon[node] ??= lake.Ending(future, stage, node, problem.Stages[stage].Blocks.Count - 1)!;
            CollectionsMarshal.GetValueRefOrAddDefault(futures, future, out _) += path.Probability / discount;
        }

        var worth = new WaterWorth(
            new double[meanLevels.Length],
            [.. levels.Select(asked => new double[asked.Length])],
            []
        );
        if (lake is not { Index: { } index, Top: > 0 })
        {
            return worth;
        }

        var curve = new WaterCurve(futures, lake.Top, smooth: problem.IsLive);
        worth.AtMean[index] = curve.SlopeAt(meanLevels[index]);
        worth.ByLevel[index] = Array.ConvertAll(levels[index], curve.SlopeAt);
        if (!problem.IsLive)
        {
            return worth;
        }

        var reached = paths.Select(path => path.Levels(stage)[index]).ToList();
        var lines = curve.Tangents(reached.Min(), reached.Max()).ToList();
        return worth with
        {
            Cuts = lines.ConvertAll(line => new Cut(
                line.Constant,
                [.. meanLevels.Select((_, i) => i == index ? line.Slope : 0)]
            )),
            Excess = curve.Excess(lines, reached.Min(), reached.Max()),
        };
    }

    public double[]? WaterNow()
    {
        if (lake is not { Index: { } index, Top: > 0 } || Best(root, 0, lake.Initial, lake.Slack) is not { } best)
        {
            return null;
        }

        var (low, high) = (
            Math.Max(0, lake.Initial - (0.005 * lake.Top)),
            Math.Min(lake.Top, lake.Initial + (0.005 * lake.Top))
        );
        return high > low && (tables.ValueFrom(best, high) - tables.ValueFrom(best, low)) / (high - low) is { } slope
            ? [.. problem.Portfolio.Reservoirs.Select((_, r) => r == index ? slope / problem.Stages[0].Discount : 0)]
            : null;
    }

    public Alternative?[] Given(IReadOnlyList<Dictionary<int, double>> firstOffers)
    {
        var (first, same) = (tables.Book.Known(0), SameItems<double>.Comparer);
        var holdings = firstOffers
            .Select(given =>
                root.Choices.Select(
                        double[] (choice) =>
                            [.. choice.Holding.Select((mw, i) => given.GetValueOrDefault(first[i], mw))]
                    )
                    .Distinct(same)
                    .ToList()
            )
            .ToList();
        tables.Add([
            .. holdings.SelectMany(own => own).Except(tables.Root.Choices.Select(choice => choice.Holding), same),
        ]);
        var choices = tables.Root.Choices.ToDictionary(choice => choice.Holding, same);
        return
        [
            .. holdings.Select(own =>
            {
                var start = new Position();
                start.Choices.AddRange(own.Select(holding => choices[holding]));
                return Best(start, 0, lake.Initial, lake.Slack) is { } best
                    ? new Alternative(
                        best.Values[0]!.At(lake.Initial),
                        new DynamicPolicy(problem, lake, tables, offers, start)
                    )
                    : null;
            }),
        ];
    }

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths)
    {
        var t = problem.Offers[offer].DecidedAt;
        var place = tables.Book.Known(t).ToList().IndexOf(offer);
        var (made, notMade) = (new List<(double Mw, double Cost)>(), new List<(double Mw, double Cost)>());
        foreach (var path in paths.Take(t == 0 ? 1 : PathsForPrices))
        {
            var chosen = taken[path][t].Holding;
            var level = t == 0 || lake.Index is null ? lake.Initial : path.Levels(t - 1)[lake.Index.Value];
            var (without, with) = ((double?)null, new List<(double Mw, double Value)>());
            foreach (var choice in (t == 0 ? root : taken[path][t - 1].Next).Choices)
            {
                var mw = choice.Holding[place];
                if (
                    choice.Holding.AsSpan(..place).SequenceEqual(chosen.AsSpan(..place))
                    && choice.Holding.AsSpan(place + 1).SequenceEqual(chosen.AsSpan(place + 1))
                    && ValueOf(choice, Fan(path, t), level, lake.Slack) is { } value
                )
                {
                    without = mw == 0 ? value : without;
                    with.Add((mw, value - (mw * offers[offer].Revenue)));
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
            : Math.Max(0, counted.Sum(size => size.Cost) / counted.Sum(size => size.Mw) / offers[offer].Hours);
    }

    private static double? ValueOf(Choice choice, int fan, double level, double slack) =>
        choice.Values[fan] is { } curve && curve.Covers(level, slack) ? curve.At(level) : null;

    private int Fan(Trajectory trajectory, int stage) =>
        problem.Stages[stage].FanAfter(stage == 0 ? 0 : trajectory.Nodes[stage - 1]);

    // Ledgers are traced only for what some path does. Two threads may trace the same one, with the same result.
    private Operation OperationOf(int stage, int node, Choice choice, int ledgers)
    {
        var byNode = operations.GetOrAdd(
            choice,
            static (_, nodes) => new Operation?[nodes],
            problem.Stages[stage].Nodes.Count
        );
        return problem.Graph.Scenarios > 1
            ? byNode[node] ??= Trace(stage, node, choice, ledgers)
            : Trace(stage, node, choice, ledgers);
    }

    private Operation Trace(int stage, int node, Choice choice, int ledgers)
    {
        var tracer = tracers.TryTake(out var idle) ? idle : new NodeTracer(problem, lake);
        var legs = tracer.Trace(stage, node, [choice.Delivered], ledgers)[0]!;
        tracers.Add(tracer);
        return new Operation(
            legs,
            tables.LegEnds(stage, node, choice, legs)!,
            lake.Index is { } index
                ? [.. problem.Legs(stage).Select(leg => problem.Rule(index, problem.Graph.At(stage, node, leg.Last)))]
                : []
        );
    }

    private sealed record Operation(Response[] Legs, Curve[] Ends, LevelRule[] Rules);
}
