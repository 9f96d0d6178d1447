using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Valuation;

/// <summary>A load of a machine, and by how many levels an hour of it moves the storage.</summary>
internal readonly record struct LoadStep(double Mw, int Levels);

/// <summary>What turbine and pump do in an hour, by the numbers of their loads.</summary>
internal readonly record struct DispatchAction(int Turbine, int Pump, int LevelChange, double TurbineMw, double PumpMw);

/// <summary>Reserve held through a block, with the moves and the levels that it leaves.</summary>
/// <param name="Mw">By product.</param>
internal sealed record ReserveOption(double[] Mw, int[] Actions, int MinLevel, int MaxLevel);

/// <summary>
/// A storage without inflow and a renewable plant behind one connection, with the storage on a grid of levels. Either may be missing.
/// Where the machines' limits lie on the grid, so does the best schedule.
/// </summary>
internal sealed class StoragePlant
{
    private const int MostWork = 12_000;
    private const double CloseEnough = 0.004;

    public StoragePlant(Portfolio portfolio)
    {
        (Portfolio, Turbine, Pump) = (
            portfolio,
            portfolio.Turbines.SingleOrDefault(),
            portfolio.Pumps.SingleOrDefault()
        );
        var (step, lift) = (1.0, Pump is null ? 1 : Pump.To.UnitsPerMwh / Turbine!.UnitsPerMwh);
        if (portfolio.Reservoirs is [var lake])
        {
            var (below, above) = (
                (lake.InitialLevel - lake.Min.MaxValue!.Value) / Turbine!.UnitsPerMwh,
                (lake.Max.MaxValue!.Value - lake.InitialLevel) / Turbine.UnitsPerMwh
            );
            var (made, lifted) = (Most(Turbine.MaxMw), Most(Pump!.MaxMw) * lift);

            // Part loads matter beside a renewable plant, a limit of the connection or a cost of change. Among equals the first is taken.
            var isPlain =
                portfolio is { Generators: [], Zones: [{ MaxSellMw: null, MaxBuyMw: null }] }
                && portfolio.GetCommittedMachines().All(machine => machine.Commitment.ChangeCost == 0);
            var steps = Enumerable
                .Range(1, 60)
                .Where(n => n == 1 || (below + above) * (made + lifted) * n * n / made / made <= MostWork)
                .OrderBy(n => isPlain || n >= 10 ? n : 100 - n)
                .Select(n => made / n);
            (step, GridLoss) = steps
                .Select(one => (Step: one, Loss: Loss(one)))
                .MinBy(one => Math.Max(CloseEnough, one.Loss));
            (InitialLevel, LevelCount) = (Whole(below, step), Whole(below, step) + Whole(above, step) + 1);

            // A least load binds seldom, so it counts for little.
            double Loss(double size) =>
                (
                    (double[])
                        [
                            1 - ((Whole(below, size) + Whole(above, size)) * size / (below + above)),
                            1 - (Whole(lifted, size) * size / lifted),
                            .. new[]
                            {
                                (Turbine.Commitment?.MinMw ?? 0) / size,
                                (Pump.Commitment?.MinMw ?? 0) * lift / size,
                            }.Select(least => 0.05 * (Math.Ceiling(least - 1e-4) - least) * size / made),
                        ]
                ).Max();
        }

        (TurbineLoads, PumpLoads) = (
            LoadsOf(Turbine?.MaxMw, Turbine?.Commitment, step),
            LoadsOf(Pump?.MaxMw, Pump?.Commitment, step / lift)
        );
        Actions =
        [
            .. from made in TurbineLoads.Index()
            from used in PumpLoads.Index()
            where made.Index == 0 || used.Index == 0 || Pump!.ReversibleTurbine is null
            select new DispatchAction(
                made.Index,
                used.Index,
                used.Item.Levels - made.Item.Levels,
                made.Item.Mw,
                used.Item.Mw
            ),
        ];
        HasSwitchingCosts = portfolio
            .GetCommittedMachines()
            .Any(machine => machine.Commitment.ChangeCost + machine.Commitment.StartCosts[0].Cost > 0);
        ReserveOptions =
        [
            .. portfolio
                .Reserves.Aggregate(
                    (List<double[]>)
                        [
                            [],
                        ],
                    (all, product) => [.. all.SelectMany(mw => Sizes(product).Select(double[] (size) => [.. mw, size]))]
                )
                .Select(mw => Hold(mw, step, lift))
                .Where(holding => holding.Actions.Length > 0 && holding.MinLevel <= holding.MaxLevel),
        ];
    }

    public Portfolio Portfolio { get; }

    public Turbine? Turbine { get; }

    public Pump? Pump { get; }

    public int LevelCount { get; } = 1;

    /// <summary>The initial level, below which the horizon must not end.</summary>
    public int InitialLevel { get; }

    /// <summary>The greatest share of a limit that the grid gives away.</summary>
    public double GridLoss { get; }

    /// <summary>The first is off.</summary>
    public LoadStep[] TurbineLoads { get; }

    public LoadStep[] PumpLoads { get; }

    /// <summary>The first does nothing.</summary>
    public DispatchAction[] Actions { get; }

    /// <summary>The first holds nothing.</summary>
    public ReserveOption[] ReserveOptions { get; }

    /// <summary>Whether a change of load costs, so that the last loads are part of the state.</summary>
    public bool HasSwitchingCosts { get; }

    public static string? Refusal(Portfolio plant) =>
        plant
            is not {
                Zones: [{ Price: not null, DemandMw: ConstantParameter { Number: 0 }, SpinningReserveMw: null }],
                Gates: [],
                Contracts: [],
                Maintenance: []
            }
            ? "one market, without demand, contracts or maintenance"
        : plant.Generators is not ([] or [{ IsThermal: false }]) ? "at most one renewable plant, and no thermal one"
        : plant is { Reservoirs: [], Reserves: [] } ? null
        : plant
            is not {
                Reservoirs: [
                    {
                        Inflow: ConstantParameter { Number: 0 },
                        MinSpill: ConstantParameter { Number: 0 },
                        Min: ConstantParameter,
                        Max: ConstantParameter,
                        IsIntake: false
                    } lake,
                ],
                Turbines: [{ MaxMw: ConstantParameter { Number: > 0 }, HasConstantEfficiency: true }],
                Pumps: [{ MaxMw: ConstantParameter { Number: > 0 } }],
            }
        || lake is not { MinOutflow: null, FloodRoom: null, MaxRisePerDay: null, MaxFallPerDay: null }
        || lake.InitialLevel < lake.Min.MaxValue
            ? "one storage without inflow, with one turbine, one pump and constant limits"
        : plant
            .GetCommittedMachines()
            .Any(one =>
                one.Commitment
                    is not { IsContinuous: false, MinUpHours: 0, DownTimeMemoryHours: 0, LossMw: 0, InitialMw: 0 }
            )
            ? "machines that start from rest, without least times or losses"
        : plant.Reserves.Sum(one => one.UpFactor) > 1
        || plant.Reserves.Sum(one => one.DownFactor) > 1
        || plant.Reserves.Any(one =>
            one.Activation is not null || one.Period > CalendarStep.Day || one.Period != plant.Reserves[0].Period
        )
            ? "at most one reserve product each way, of one period of at most a day, without activation"
        : new StoragePlant(plant).GridLoss > 0.03 ? "a storage that its turbine empties within weeks"
        : null;

    public static double SwitchingCost(UnitCommitment? rules, LoadStep from, LoadStep to) =>
        rules is null
            ? 0
            : (rules.ChangeCost * Math.Abs(to.Mw - from.Mw))
                + (from.Mw == 0 && to.Mw > 0 ? rules.StartCosts[0].Cost : 0);

    private static double Most(Parameter? mw) => mw?.MaxValue ?? 0;

    private static int Whole(double amount, double step) => (int)Math.Min(1e6, (amount / step) + 1e-4);

    private static LoadStep[] LoadsOf(Parameter? maxMw, UnitCommitment? rules, double mwPerLevel) =>
        [
            .. Enumerable
                .Range(0, Whole(Most(maxMw), mwPerLevel) + 1)
                .Where(n => n == 0 || n + 1e-4 >= (rules?.MinMw ?? 0) / mwPerLevel)
                .Select(n => new LoadStep(Math.Min(Most(maxMw), n * mwPerLevel), n)),
        ];

    // Pay is in proportion to the offer, so it is nothing or the most that the machines can hold.
    private double[] Sizes(ReserveProduct product)
    {
        var most = Math.Min(Actions.Max(move => Room(product, move)), product.MaxMw ?? double.PositiveInfinity);
        most = product.StepMw is { } step
            ? product.MinMw + (Math.Floor(((most - product.MinMw) / step) + 1e-9) * step)
            : most;
        return most > 0 && most >= product.MinMw ? [0, most] : [0];
    }

    private double Room(ReserveProduct product, DispatchAction move)
    {
        var turbines =
            product.Turbines.Count > 0
            && move.TurbineMw >= Turbine!.MinMw
            && (Pump!.ReversibleTurbine is null || move.Pump == 0);
        var pumps =
            product.Pumps.Count > 0
            && (
                Pump!.ReversibleTurbine is null
                || (move.Turbine == 0 && (move.Pump > 0 || !turbines || product.UpFactor == 0))
            );
        var up = (turbines ? Most(Turbine!.MaxMw) - move.TurbineMw : 0) + (pumps ? move.PumpMw : 0);
        var down = (turbines ? move.TurbineMw - Turbine!.MinMw : 0) + (pumps ? Most(Pump!.MaxMw) - move.PumpMw : 0);
        return Math.Min(product.UpFactor > 0 ? up : down, product.DownFactor > 0 ? down : up);
    }

    private ReserveOption Hold(double[] mw, double step, double lift)
    {
        var held = Portfolio.Reserves.Zip(mw).ToList();
        return new ReserveOption(
            mw,
            [
                .. Enumerable
                    .Range(0, Actions.Length)
                    .Where(move => held.TrueForAll(one => Room(one.First, Actions[move]) >= one.Second - 1e-6)),
            ],
            Needed(product => product.Turbines.Count * product.UpFactor),
            LevelCount - 1 - Needed(product => product.Pumps.Count * product.DownFactor * lift)
        );

        int Needed(Func<ReserveProduct, double> share) =>
            (int)Math.Ceiling((held.Sum(one => share(one.First) * one.First.SustainHours * one.Second) / step) - 1e-4);
    }
}
