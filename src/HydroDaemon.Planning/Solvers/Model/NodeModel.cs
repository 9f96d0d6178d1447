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
    public void AddOfferDecisions(State state, int stage)
    {
        foreach (
            var key in layout.KeysBefore(stage).Where(key => key.Kind == StateKind.Offer && !state.ContainsKey(key))
        )
        {
            var (size, on) = (layout.OfferRanges[key.Owner], key with { Kind = StateKind.OfferOn });
            var mw = state[key] = program.AddColumn(0, size.MaxMw, 0);
            foreach (var runs in layout.RunningTurbineKeys(key.Owner).Where(runs => !state.ContainsKey(runs)))
            {
                state[runs] = program.AddIntegerColumn(1);
            }

            if (layout.CommitsTurbines(key.Owner))
            {
                // No more than the turbines that run can hold.
                var (product, commitments) = (
                    problem.Portfolio.Reserves[problem.Offers[key.Owner].Product],
                    layout.RunningTurbineKeys(key.Owner).ToList()
                );
                double Most(Cases.Turbine turbine) =>
                    Math.Clamp(
                        (turbine.MaxMw.MaxValue - turbine.MinMw) / (product.UpFactor + product.DownFactor)
                            ?? size.MaxMw,
                        0,
                        size.MaxMw
                    );
                var others = product.Pumps.Count > 0 || commitments.Count < product.Turbines.Count ? size.MaxMw : 0;
                program.AddRow(
                    -others,
                    double.PositiveInfinity,
                    commitments
                        .Select(runs => (state[runs], Most(problem.Portfolio.Turbines[runs.Part])))
                        .Append((mw, -1))
                );
            }

            if (layout.NeedsOnOffBinary(key.Owner))
            {
                state[on] = program.AddIntegerColumn(1);
                program.AddRow(0, double.PositiveInfinity, (mw, 1), (state[on], -size.MinMw));
                program.AddRow(double.NegativeInfinity, 0, (mw, 1), (state[on], -size.MaxMw));
            }

            if (size.StepMw is { } step)
            {
                program.AddRow(0, 0, (mw, 1), (program.AddIntegerColumn(Math.Round(size.MaxMw / step)), -step));
            }
        }
    }

    /// <returns>With the state after the node, and the offers for the next stage in it.</returns>
    public NodeColumns AddNode(int t, int node, State before)
    {
        var (portfolio, stage, firstColumn) = (problem.Portfolio, problem.Stages[t], program.Lower.Count);
        var (after, part) = (new State(before), new NodeColumns(problem, t));
        var travel = blocks.Travel = before.Keys.Any(key => key.Kind == StateKind.InTransit)
            ? new TravelTimeModel(layout, program, before)
            : null;
        var pool = problem.HasPooledReserve ? new ReservePool(blocks, program) : null;
        var commitment = problem.HasCommitment ? new CommitmentModel(layout, blocks, program) : null;
        var (offers, remembered) = (Holdings(t, before), Remember(t, node, before, after));
        var rows = new int[portfolio.Reservoirs.Count];
        foreach (var (leg, (first, last)) in problem.BalancePeriods(t).Index())
        {
            List<LevelModel> levels =
            [
                .. lakes.Select(lake => new LevelModel(
                    problem,
                    program,
                    lake,
                    problem.Graph.ContextAt(t, node, last),
                    after[Level(lake)]
                )),
            ];
            travel?.Period = layout.FirstPeriodOf(t) + leg;
            for (var block = first; block <= last; block++)
            {
                levels.ForEach(level => rows[level.Lake] = level.AddBlockBalanceRow());
                part.StartBlock(program);
                blocks.Build(t, node, block, rows);
                part.RecordZoneRows(blocks);
                levels.ForEach(level => level.AccumulateRampLimits(blocks));
                travel?.AddArrivals(blocks);
                commitment?.AddToBlock(after, block == first ? layout.FirstPeriodOf(t) + leg : null);
                foreach (var (reservoir, column, share) in remembered)
                {
                    blocks.AddToWaterBalance(reservoir, column, share * blocks.Hours / stage.Hours);
                    program.RecordFlow(
                        column,
                        problem.FlowLayout.InflowEntry(reservoir),
                        share * blocks.Hours / stage.Hours
                    );
                }

                foreach (var turbine in portfolio.Turbines.Where(turbine => turbine.Head is not null))
                {
                    var level = levels.Find(level => level.Lake == turbine.From)!;
                    HeadModel.AddDeviation(blocks, turbine, level.StartColumn, level.EndColumn);
                }

                var open = offers.FindAll(offer => !blocks.Block.HeldReserves.ContainsKey(offer.Product));
                open.ForEach(offer =>
                    program.AddProfit(
                        offer.MwColumn,
                        blocks.ValueOf(portfolio.Reserves[offer.Product].Price) * blocks.Hours
                    )
                );
                pool?.AddToBlock(open, levels, t);
                Hold(pool is null ? open : []);
            }

            levels.ForEach(level => level.AddLimits(blocks));
            levels.ForEach(level => after[Level(level.Lake)] = level.EndColumn);
        }

        foreach (var key in layout.KeysBefore(t + 1).Where(key => key.Kind == StateKind.InTransit))
        {
            program.AddProfit(
                after[key] = travel!.AddInTransitColumn(key),
                t == problem.Stages.Count - 1 ? portfolio.Reservoirs[key.Owner].EndValue ?? 0 : 0
            );
        }

        AddOfferDecisions(after, t + 1);
        part.Close(program, firstColumn, layout.KeysBefore(t + 1).ToDictionary(key => key, key => after[key]));
        return part;
    }

    private static StateKey Level(int lake) => new(StateKind.Level, lake);

    private List<OfferColumns> Holdings(int stage, State state) =>
        [
            .. layout
                .KeysBefore(stage)
                .Where(key => key.Kind == StateKind.Offer && problem.Offers[key.Owner].CoversStage(stage))
                .Select(key => new OfferColumns(
                    problem.Offers[key.Owner].Product,
                    state[key],
                    !layout.CommitsTurbines(key.Owner)
                    && state.TryGetValue(key with { Kind = StateKind.OfferOn }, out var on)
                        ? on
                        : null,
                    layout.OfferRanges[key.Owner].MaxMw
                )
                {
                    RunningColumns = layout
                        .RunningTurbineKeys(key.Owner)
                        .ToDictionary(runs => runs.Part, runs => state[runs]),
                }),
        ];

    // Autoregressive inflow: sets what the next stage will remember, and returns the shares of the last inflows that come again.
    private List<(int Reservoir, int Column, double Share)> Remember(int t, int node, State before, State after)
    {
        var (stage, found) = (problem.Stages[t], new List<(int, int, double)>());
        foreach (var key in layout.KeysBefore(t).Where(key => key.Kind == StateKind.Inflow))
        {
            var reservoir = problem.Portfolio.Reservoirs[key.Owner];
            var own = stage
                .Blocks.Select(
                    (block, b) =>
                        reservoir.Inflow.ValueAt(problem.Graph.ContextAt(t, node, b)) * block.Hours / stage.Hours
                )
                .Sum();
            var share = reservoir.Autoregression!.Coefficient.ValueAt(problem.Graph.ContextAt(t, node, 0));
            after[key] = program.AddSumColumn([(before[key], share), (program.AddColumn(1, 1, 0), own)]);
            found.Add((key.Owner, before[key], share));
        }

        return found;
    }

    // Keeps room on the turbines, in the block just built, for offers that each have one turbine.
    private void Hold(List<OfferColumns> open)
    {
        var products = problem.Portfolio.Reserves;
        foreach (var offers in open.GroupBy(offer => products[offer.Product].Turbines[0]))
        {
            var room = blocks.Turbines[offers.Key];
            program.AddRow(
                double.NegativeInfinity,
                room.CeilingMw,
                offers
                    .Select(offer => (Mw: offer.MwColumn, Up: products[offer.Product].UpFactor))
                    .Append((room.Column, 1))
            );
            (int, double)[] output = softOffers
                ?
                [
                    (room.Column, 1),
                    (
                        blocks.AddViolationColumn(
                            LimitKind.Reserve,
                            offers.Key,
                            0,
                            double.PositiveInfinity,
                            blocks.Hours
                        ),
                        1
                    ),
                ]
                : [(room.Column, 1)];
            foreach (var offer in offers)
            {
                var floor = program.AddRow(
                    0,
                    double.PositiveInfinity,
                    offers.Select(one => (Mw: one.MwColumn, -products[one.Product].DownFactor)).Concat(output)
                );
                program.AddTerms(floor, offer.OnColumn is { } on ? [(on, -room.FloorMw)] : []);
            }
        }
    }
}
