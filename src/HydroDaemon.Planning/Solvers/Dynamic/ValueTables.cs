using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>One holding of offers in one stage.</summary>
/// <param name="Delivered">MW by product.</param>
/// <param name="Next">What it carries into the next stage.</param>
internal sealed record Choice(double[] Holding, double[] Delivered, Position Next)
{
    /// <summary>By fan, the value of each level at the start of the stage.</summary>
    public Curve?[] Values { get; set; } = [];
}

/// <summary>The start of a stage with certain offers carried in.</summary>
internal sealed class Position
{
    public List<Choice> Choices { get; } = [];

    /// <summary>By fan, the value of each level under the best choice.</summary>
    public Curve?[] Values { get; set; } = [];
}

/// <summary>The backward recursion over stages, fans and carried offers.</summary>
internal sealed class ValueTables
{
    private readonly Problem problem;
    private readonly Lake lake;
    private readonly Resolution resolution;
    private readonly ParallelOptions parallel;
    private readonly Risk risk;
    private readonly Dictionary<double[], Position>[] positions;
    private readonly Dictionary<double[], Response[]?[]>[] responses;
    private readonly Deviation[] deviations;

    public ValueTables(Problem problem, Lake lake, Resolution resolution, ParallelOptions parallel)
    {
        (this.problem, this.lake, this.resolution, this.parallel) = (problem, lake, resolution, parallel);
        Book = new OfferBook(problem, resolution.Sizes);

        // A trace of the mean decides between plans whose worst cases are equal.
        risk = problem.Risk with { Weight = Math.Min(problem.Risk.Weight, 1 - 1e-8) };
        positions = [.. problem.Stages.Select(_ => new Dictionary<double[], Position>(SameItems<double>.Comparer))];
        responses =
        [
            .. problem.Stages.Select(_ => new Dictionary<double[], Response[]?[]>(SameItems<double>.Comparer)),
        ];
        deviations = new Deviation[problem.Stages.Count];
        Horizon.Values = [Curve.Zero(0, lake.Top)];
        Add(Book.Holdings(0, []));
    }

    public OfferBook Book { get; }

    /// <summary>The start of the plan. Its curves are single points, at the initial level.</summary>
    public Position Root { get; } = new();

    /// <summary>How far the root's values can be from the exact ones, for the sizes tried.</summary>
    public Deviation Deviation => deviations.Aggregate((a, b) => a + b);

    private Position Horizon { get; } = new();

    /// <summary>Values further holdings of the first stage, and whatever they lead to that is not yet known.</summary>
    public void Add(List<double[]> firstHoldings)
    {
        var fresh = new List<List<(Position Position, List<Choice> Choices)>>();
        List<(Position Position, List<double[]> Holdings)> reached = [(Root, firstHoldings)];
        for (var t = 0; reached.Count > 0; t++)
        {
            var next = new List<(Position, List<double[]>)>();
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
                .Or(t == 0 ? deviation : deviation + Decide(t, fresh[t].ConvertAll(start => start.Position)));
        }
    }

    /// <summary>The value of each level at the end of a stage, given its node.</summary>
    public Curve? After(int stage, int node, Choice choice) =>
        choice.Next.Values[stage + 1 < problem.Stages.Count ? problem.Stages[stage + 1].FanAfter(node) : 0];

    /// <summary>The value of each level at the end of each leg of a node, or null if the node cannot be met.</summary>
    public Curve[]? LegEnds(int stage, int node, Choice choice, Response[] legs)
    {
        var (ends, value) = (new Curve[legs.Length], After(stage, node, choice));
        for (var leg = legs.Length - 1; leg >= 0; leg--)
        {
            if (
                lake.Ending(value, stage, node, problem.Chronological ? leg : problem.Stages[stage].Blocks.Count - 1)
                is not { } ending
            )
            {
                return null;
            }

            ends[leg] = ending;
            value = leg > 0 ? Bellman.Before(legs[leg].Gain, ending, 0, lake.Top, lake.Slack) : null;
        }

        return ends;
    }

    /// <summary>What a first choice would be worth from another level than the initial one, or null if it could not be met.</summary>
    public double? ValueFrom(Choice choice, double level)
    {
        var fan = problem.Stages[0].Fans[0];
        var table = new KnotTable(
            Array.ConvertAll(fan, branch => Back(0, branch.Node, choice, level, level)),
            resolution,
            lake.Slack
        );
        return table.Combine([.. fan.Select((branch, i) => branch with { Node = i })], risk, 0).Curve?.At(level);
    }

    private Curve? Back(int stage, int node, Choice choice, double from, double to) =>
        responses[stage][choice.Delivered][node] is { } legs && LegEnds(stage, node, choice, legs) is { } ends
            ? Bellman.Before(legs[0].Gain, ends[0], from, to, lake.Slack)
            : null;

    private Choice NewChoice(int stage, double[] holding, List<(Position, List<double[]>)> reached)
    {
        var (carried, next) = (Book.CarriedOn(stage, holding), Horizon);
        if (stage + 1 < problem.Stages.Count && !positions[stage + 1].TryGetValue(carried, out next))
        {
            positions[stage + 1][carried] = next = new Position();
            reached.Add((next, Book.Holdings(stage + 1, carried)));
        }

        return new Choice(holding, Book.Delivered(stage, holding), next);
    }

    private void Trace(List<IEnumerable<Choice>> choicesByStage)
    {
        var tasks = new List<(int Stage, int Node, List<double[]> Reserves)>();
        foreach (var (t, choices) in choicesByStage.Index())
        {
            var nodes = problem.Stages[t].Nodes.Count;
            var untraced = choices
                .Select(choice => choice.Delivered)
                .Where(mw => responses[t].TryAdd(mw, new Response[]?[nodes]))
                .ToList();
            tasks.AddRange(Enumerable.Range(0, untraced.Count > 0 ? nodes : 0).Select(node => (t, node, untraced)));
        }

        Parallel.For(
            0,
            tasks.Count,
            parallel,
            () => new NodeTracer(problem, lake),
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

    private Deviation Evaluate(int t, Choice choice, bool alone)
    {
        var stage = problem.Stages[t];
        var byNode = new Curve?[stage.Nodes.Count];
        for (var node = 0; node < byNode.Length; node++)
        {
            byNode[node] =
                t == 0 ? Back(t, node, choice, lake.Initial, lake.Initial) : Back(t, node, choice, 0, lake.Top);
        }

        choice.Values = new Curve?[stage.Fans.Count];

        // Fans that overlap share their knots. In a tree each has its own, as it has its own nodes.
        var shared =
            stage.Fans.Sum(fan => fan.Length) > byNode.Length ? new KnotTable(byNode, resolution, lake.Slack) : null;
        return Worst(
            stage.Fans.Count,
            f =>
            {
                var fan = stage.Fans[f];
                var table = shared
                    ?? new KnotTable(Array.ConvertAll(fan, branch => byNode[branch.Node]), resolution, lake.Slack);
                var branches = shared is null ? [.. fan.Select((branch, i) => branch with { Node = i })] : fan;
                (choice.Values[f], var below) = table.Combine(branches, risk, resolution.Tolerance);
                return table.Deviation + new Deviation(0, below);
            },
            inParallel: alone && (!risk.IsNeutral || stage.Fans.Count > 100)
        );
    }

    private Deviation Decide(int t, List<Position> starts)
    {
        var fans = problem.Stages[t].Fans.Count;
        starts.ForEach(start => start.Values = new Curve?[fans]);
        return Worst(
            starts.Count * fans,
            i =>
            {
                var (start, f) = (starts[i / fans], i % fans);

                // The first choice offers nothing new, so it is feasible wherever any is.
                if ((start.Values[f] = start.Choices[0].Values[f]) is not { } best || start.Choices.Count == 1)
                {
                    return default;
                }

                best = start
                    .Choices.Skip(1)
                    .Aggregate(best, (upper, choice) => Envelope.Upper(upper, choice.Values[f], lake.Ramp));
                if (best.X.Length <= 2 * (resolution.Grid + resolution.LeastKnots))
                {
                    start.Values[f] = best;
                    return default;
                }

                var thinned = new KnotTable(
                    [best],
                    resolution with
                    {
                        MostKnots = 2 * (resolution.Grid + resolution.MostKnots),
                    },
                    lake.Slack
                );
                start.Values[f] = thinned.Combine([new Branch(0, 1)], risk, 0).Curve;
                return thinned.Deviation;
            },
            inParallel: starts[0].Choices.Count > 1
        );
    }

    private Deviation Worst(int count, Func<int, Deviation> work, bool inParallel = true)
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        var each = new Deviation[count];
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

        return each.Aggregate(default(Deviation), (worst, one) => worst.Or(one));
    }
}
