using HydroDaemon.Planning.Solvers.Linear;
using State = System.Collections.Generic.Dictionary<HydroDaemon.Planning.Solvers.Model.StateKey, int>;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>The program of one node, between the columns of the state before it and those of the state after. The linear solvers all assemble it.</summary>
/// <param name="softOffers">Whether an open offer may fall short at a penalty, like one that has been made.</param>
internal sealed class NodeModel(StateLayout layout, SparseProgram program, bool softOffers = false)
{
    private readonly Problem problem = layout.Problem;
    private readonly BlockModel blocks = new(layout.Problem, program, priceInColumns: true);
    private readonly IReadOnlyList<int> lakes = layout.Problem.Portfolio.Lakes;

    /// <summary>Adds the offers that must be known before a stage, and that the state does not have.</summary>
    public void Offer(State state, int stage)
    {
        foreach (var key in layout.Before(stage).Where(key => key.Kind == StateKind.Offer && !state.ContainsKey(key)))
        {
            var (size, on) = (layout.Sizes[key.Owner], key with { Kind = StateKind.On });
            var mw = state[key] = program.Column(0, size.Most, 0);
            foreach (var runs in layout.Commitments(key.Owner).Where(runs => !state.ContainsKey(runs)))
            {
                state[runs] = program.Integer(1);
            }

            if (layout.Commits(key.Owner))
            {
                // No more than the turbines that run can hold.
                var (product, commitments) = (
                    problem.Portfolio.Reserves[problem.Offers[key.Owner].Product],
                    layout.Commitments(key.Owner).ToList()
                );
                double Most(Cases.Turbine turbine) =>
                    Math.Clamp(
                        (turbine.MaxMw.Highest - turbine.MinMw) / (product.Up + product.Down) ?? size.Most,
                        0,
                        size.Most
                    );
                var others = product.Pumps.Count > 0 || commitments.Count < product.Turbines.Count ? size.Most : 0;
                program.Row(
                    -others,
                    double.PositiveInfinity,
                    commitments
                        .Select(runs => (state[runs], Most(problem.Portfolio.Turbines[runs.Part])))
                        .Append((mw, -1))
                );
            }

            if (layout.IsSwitched(key.Owner))
            {
                state[on] = program.Integer(1);
                program.Row(0, double.PositiveInfinity, (mw, 1), (state[on], -size.Least));
                program.Row(double.NegativeInfinity, 0, (mw, 1), (state[on], -size.Most));
            }

            if (size.Step is { } step)
            {
                program.Row(0, 0, (mw, 1), (program.Integer(Math.Round(size.Most / step)), -step));
            }
        }
    }

    /// <returns>With the state after the node, and the offers for the next stage in it.</returns>
    public NodePart Operate(int t, int node, State before)
    {
        var (portfolio, stage, firstColumn) = (problem.Portfolio, problem.Stages[t], program.Lower.Count);
        var (after, part) = (new State(before), new NodePart(problem, t));
        var travel = blocks.Travel = before.Keys.Any(key => key.Kind == StateKind.Underway)
            ? new Travel(layout, program, before)
            : null;
        var pool = problem.PoolsReserve ? new ReservePool(blocks, program) : null;
        var commitment = problem.HasCommitment ? new CommitmentModel(layout, blocks, program) : null;
        var (offers, remembered) = (Holdings(t, before), Remember(t, node, before, after));
        var rows = new int[portfolio.Reservoirs.Count];
        foreach (var (leg, (first, last)) in problem.Legs(t).Index())
        {
            List<LevelModel> levels =
            [
                .. lakes.Select(lake => new LevelModel(
                    problem,
                    program,
                    lake,
                    problem.Graph.At(t, node, last),
                    after[Level(lake)]
                )),
            ];
            travel?.Leg = layout.FirstLeg(t) + leg;
            for (var block = first; block <= last; block++)
            {
                levels.ForEach(level => rows[level.Lake] = level.NextRow());
                part.StartBlock(program);
                blocks.Build(t, node, block, rows);
                part.NoteZones(blocks);
                levels.ForEach(level => level.Pass(blocks));
                travel?.Arrive(blocks);
                commitment?.Add(after, block == first ? layout.FirstLeg(t) + leg : null);
                foreach (var (reservoir, column, share) in remembered)
                {
                    blocks.Fill(reservoir, column, share * blocks.Hours / stage.Hours);
                    program.Record(column, problem.Ledger.Inflow(reservoir), share * blocks.Hours / stage.Hours);
                }

                foreach (var turbine in portfolio.Turbines.Where(turbine => turbine.Head is not null))
                {
                    var level = levels.Find(level => level.Lake == turbine.From)!;
                    HeadModel.AddDeviation(blocks, turbine, level.Start, level.End);
                }

                var open = offers.FindAll(offer => !blocks.Block.Held.ContainsKey(offer.Product));
                open.ForEach(offer =>
                    program.Earn(offer.Mw, blocks.Value(portfolio.Reserves[offer.Product].Price) * blocks.Hours)
                );
                pool?.Hold(open, levels, t);
                Hold(pool is null ? open : []);
            }

            levels.ForEach(level => level.Limit(blocks));
            levels.ForEach(level => after[Level(level.Lake)] = level.End);
        }

        foreach (var key in layout.Before(t + 1).Where(key => key.Kind == StateKind.Underway))
        {
            program.Earn(
                after[key] = travel!.Left(key),
                t == problem.Stages.Count - 1 ? portfolio.Reservoirs[key.Owner].EndValue ?? 0 : 0
            );
        }

        Offer(after, t + 1);
        part.Close(program, firstColumn, layout.Before(t + 1).ToDictionary(key => key, key => after[key]));
        return part;
    }

    private static StateKey Level(int lake) => new(StateKind.Level, lake);

    private List<Holding> Holdings(int stage, State state) =>
        [
            .. layout
                .Before(stage)
                .Where(key => key.Kind == StateKind.Offer && problem.Offers[key.Owner].HoldsIn(stage))
                .Select(key => new Holding(
                    problem.Offers[key.Owner].Product,
                    state[key],
                    !layout.Commits(key.Owner) && state.TryGetValue(key with { Kind = StateKind.On }, out var on)
                        ? on
                        : null,
                    layout.Sizes[key.Owner].Most
                )
                {
                    Runs = layout.Commitments(key.Owner).ToDictionary(runs => runs.Part, runs => state[runs]),
                }),
        ];

    // Autoregressive inflow: sets what the next stage will remember, and returns the shares of the last inflows that come again.
    private List<(int Reservoir, int Column, double Share)> Remember(int t, int node, State before, State after)
    {
        var (stage, found) = (problem.Stages[t], new List<(int, int, double)>());
        foreach (var key in layout.Before(t).Where(key => key.Kind == StateKind.Inflow))
        {
            var reservoir = problem.Portfolio.Reservoirs[key.Owner];
            var own = stage
                .Blocks.Select(
                    (block, b) => reservoir.Inflow.At(problem.Graph.At(t, node, b)) * block.Hours / stage.Hours
                )
                .Sum();
            var share = reservoir.Autoregression!.Coefficient.At(problem.Graph.At(t, node, 0));
            after[key] = program.Sum([(before[key], share), (program.Column(1, 1, 0), own)]);
            found.Add((key.Owner, before[key], share));
        }

        return found;
    }

    // Keeps room on the turbines, in the block just built, for offers that each have one turbine.
    private void Hold(List<Holding> open)
    {
        var products = problem.Portfolio.Reserves;
        foreach (var offers in open.GroupBy(offer => products[offer.Product].Turbines[0]))
        {
            var room = blocks.Turbines[offers.Key];
            program.Row(
                double.NegativeInfinity,
                room.CeilingMw,
                offers.Select(offer => (offer.Mw, products[offer.Product].Up)).Append((room.Column, 1))
            );
            (int, double)[] output = softOffers
                ?
                [
                    (room.Column, 1),
                    (blocks.Breach(LimitKind.Reserve, offers.Key, 0, double.PositiveInfinity, blocks.Hours), 1),
                ]
                : [(room.Column, 1)];
            foreach (var offer in offers)
            {
                var floor = program.Row(
                    0,
                    double.PositiveInfinity,
                    offers.Select(one => (one.Mw, -products[one.Product].Down)).Concat(output)
                );
                program.AddAll(floor, offer.On is { } on ? [(on, -room.FloorMw)] : []);
            }
        }
    }
}
