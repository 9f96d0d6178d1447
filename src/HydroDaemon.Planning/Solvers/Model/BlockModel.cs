using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Model.Assets;
using HydroDaemon.Planning.Solvers.Model.Concessions;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Writes the physics of one block of one node into a linear program.</summary>
/// <remarks>
/// Each zone has a power balance in MW, and each reservoir a water balance in its own unit:
/// <code>
/// generation − pumping + purchases − sales + net flow of lines = demand
/// inflow + arrivals + water pumped in − water pumped out − release = change of level
/// </code>
/// Each asset's model adds its own terms to these. An intake's level cannot change, so its balance is closed here.
/// The caller supplies the rows of the lakes, and decides what becomes of their sums.
/// One instance builds block after block, and its properties describe the block that was built last.
/// </remarks>
/// <param name="priceInColumns">
/// Whether a zone with an open market gets no power balance. Its power is then paid for where it is made or used.
/// </param>
internal sealed class BlockModel(Problem problem, ILinearModel model, bool priceInColumns = false)
{
    // The coefficients of a MW in a power balance.
    private const int Supply = 1;
    private const int Withdrawal = -1;

    private readonly int[] waterBalanceRows = new int[problem.Portfolio.Reservoirs.Count];
    private readonly int?[] minOutflowRows = new int?[problem.Portfolio.Reservoirs.Count];
    private BlockContext context;
    private ShortReserveModel? shortReserve;
    private ConcessionModel? concessions;

    public Problem Problem => problem;

    public Portfolio Portfolio => problem.Portfolio;

    public FlowLayout FlowLayout => problem.FlowLayout;

    public ILinearModel Program => model;

    public bool HasSoftLimits => problem.Penalties is not null;

    public Block Block { get; private set; } = problem.Stages[0].Blocks[0];

    public double Hours => Block.Hours;

    /// <summary>The stage, node and block that are being built, on which the case's parameters depend.</summary>
    public ref readonly BlockContext Context => ref context;

    /// <summary>The index of the node that is being built, among those of its stage.</summary>
    public int Node { get; private set; }

    /// <summary>By reservoir, the row of its water balance.</summary>
    public IReadOnlyList<int> WaterBalanceRows => waterBalanceRows;

    /// <summary>By zone, the row of its power balance, or null if its price is in the columns.</summary>
    public int?[] ZoneRows { get; } = new int?[problem.Portfolio.Zones.Count];

    /// <summary>By turbine, the column of its output and the range that is left for open offers.</summary>
    public OperatingRange[] Turbines { get; } = new OperatingRange[problem.Portfolio.Turbines.Count];

    /// <summary>By pump, the column of its consumption and its range.</summary>
    public OperatingRange[] Pumps { get; } = new OperatingRange[problem.Portfolio.Pumps.Count];

    /// <summary>By generator, the column of its output and its range.</summary>
    public OperatingRange[] Generators { get; } = new OperatingRange[problem.Portfolio.Generators.Count];

    /// <summary>Keeps track of the water in transit. It must be set where water takes time to arrive.</summary>
    public TravelTimeModel? Travel { get; set; }

    /// <summary>The reserve that is sold block by block.</summary>
    public ShortReserveModel ShortReserve => shortReserve ??= new ShortReserveModel(this);

    /// <summary>The upper limits on what the reservoirs release.</summary>
    public ConcessionModel Concessions => concessions ??= new ConcessionModel(this);

    /// <summary>Adds the rows and columns of one block to the program.</summary>
    /// <param name="lakeRows">By reservoir, the row that takes its water. Those of intakes are ignored.</param>
    public void Build(int stage, int node, int block, ReadOnlySpan<int> lakeRows)
    {
        context = problem.Graph.ContextAt(stage, node, block);
        Node = node;
        Block = problem.Stages[stage].Blocks[block];
        AddWaterBalances(lakeRows);
        Concessions.StartBlock();
        AddPowerBalances();
        ShortReserve.StartBlock();
        AddHydroAssets();
        AddOtherAssets();
        RevenueModel.RecordEnergy(this);
    }

    /// <summary>The value of a parameter in this block.</summary>
    public double ValueOf(Parameter value) => value.ValueAt(context);

    /// <summary>The water that a flow of the case amounts to in this block, in a reservoir's unit.</summary>
    public double VolumeOf(Parameter flow, Reservoir reservoir) => problem.VolumeOf(flow, reservoir, context);

    /// <summary>The water that a maximum flow allows in this block. It is infinite if there is no maximum.</summary>
    public double MaxVolumeOf(Parameter? maxFlow, Reservoir reservoir) =>
        maxFlow is null ? double.PositiveInfinity : Math.Max(0, VolumeOf(maxFlow, reservoir));

    /// <summary>A machine's capacity in this block, or what an outage leaves of it.</summary>
    public double AvailableMw(string machine, Parameter maxMw)
    {
        var availableMw = ValueOf(maxMw);
        if (Block.AvailableMw.Count > 0 && Block.AvailableMw.TryGetValue(machine, out var leftByOutageMw))
        {
            availableMw = Math.Min(leftByOutageMw, availableMw);
        }

        return Math.Max(0, availableMw);
    }

    /// <summary>Adds a column of MW that feed a zone.</summary>
    public int AddSupplyColumn(int zone, double minMw, double maxMw, double costPerMwh = 0)
    {
        var column = model.AddColumn(minMw, maxMw, -costPerMwh * Hours);
        AddSupply(zone, column);
        return column;
    }

    /// <summary>Adds a column of MW that are drawn from a zone.</summary>
    public int AddWithdrawalColumn(int zone, double minMw, double maxMw, double costPerMwh = 0)
    {
        var column = model.AddColumn(minMw, maxMw, -costPerMwh * Hours);
        AddWithdrawal(zone, column);
        return column;
    }

    /// <summary>Lets a column of MW feed a zone, wholly or with the share that arrives there.</summary>
    public void AddSupply(int zone, int column, double share = 1) => AddToPowerBalance(zone, column, Supply * share);

    /// <summary>Lets a column of MW draw from a zone.</summary>
    public void AddWithdrawal(int zone, int column) => AddToPowerBalance(zone, column, Withdrawal);

    /// <summary>
    /// Makes each unit of a column an amount of a flow of water: it is recorded in the flow vector, and it enters the
    /// water balances along the flow's routes.
    /// </summary>
    public void AddWaterFlow(int column, int entry, double amount)
    {
        model.RecordFlow(column, entry, amount);
        RouteWater(column, entry, amount);
    }

    /// <summary>Enters an amount of a flow into the water balances along its routes, without recording it.</summary>
    public void RouteWater(int column, int entry, double amount)
    {
        foreach (ref readonly var route in FlowLayout.RoutesOf(entry))
        {
            var units = route.UnitsPerFlow * amount;
            if (route.TravelHours > 0)
            {
                // Only the part that arrives within this balance period enters this block's balance.
                units = Travel!.Send(route.Reservoir, column, units, route.TravelHours);
            }

            AddToWaterBalance(route.Reservoir, column, units);
            Concessions.Rows.CountFlow(route, column, units);
            if (route.IsRelease && minOutflowRows[route.Reservoir] is { } minOutflowRow)
            {
                // What the reservoir loses, the river below gains.
                model.AddCoefficient(minOutflowRow, column, -units);
            }
        }
    }

    /// <summary>Gives a reservoir so many units of water for each unit of a column.</summary>
    public void AddToWaterBalance(int reservoir, int column, double units) =>
        model.AddCoefficient(waterBalanceRows[reservoir], column, units);

    /// <summary>Charges the costs and records the emissions of so many MWh for each unit of a column.</summary>
    /// <param name="fullCost">A cost per MWh that is reported as the production cost, in place of the others.</param>
    public void AddProductionCost(int column, double mwh, Parameter cost, FuelUse? fuel, double? fullCost)
    {
        AddCost(column, mwh * RunningCosts.PerMwh(cost, fuel, context), isReported: fullCost is null);
        if (fuel is not null)
        {
            RecordEmissions(column, mwh * fuel.HeatRate, fuel);
        }

        if (fullCost is { } fullCostPerMwh)
        {
            model.RecordFlow(column, FlowLayout.CostEntry, mwh * fullCostPerMwh);
        }
    }

    /// <summary>Records the CO₂ of burning so many MWh of fuel for each unit of a column.</summary>
    public void RecordEmissions(int column, double fuelMwh, FuelUse fuel)
    {
        if (fuelMwh != 0)
        {
            model.RecordFlow(column, FlowLayout.Co2Entry, fuelMwh * fuel.Co2PerMwh);
        }
    }

    /// <summary>Charges a cost for each unit of a column.</summary>
    /// <param name="isReported">Whether the cost is part of the production cost that the plan reports.</param>
    public void AddCost(int column, double cost, bool isReported)
    {
        model.AddProfit(column, -cost);
        if (isReported && cost != 0 && FlowLayout.ReportsProduction)
        {
            model.RecordFlow(column, FlowLayout.CostEntry, cost);
        }
    }

    /// <summary>Adds a column of the water by which a soft limit is violated, at the limit's penalty.</summary>
    /// <param name="owner">The index of the asset that has the limit.</param>
    /// <param name="profit">What each unit earns besides the penalty.</param>
    public int AddWaterViolationColumn(
        LimitKind kind,
        int owner,
        double max = double.PositiveInfinity,
        double profit = 0
    ) => AddViolationColumn(FlowLayout.ViolationEntry(kind, owner), min: 0, max, amount: 1, profit);

    /// <summary>Adds a column of how far a level lies beyond a soft bound, at the bound's penalty.</summary>
    public int AddLevelViolationColumn(SoftLevelBound bound) =>
        AddViolationColumn(bound.Entry, min: 0, max: double.PositiveInfinity, bound.Weight, profit: 0);

    /// <summary>Adds a column of the MW by which a soft limit is violated, at the limit's penalty per MWh.</summary>
    /// <param name="owner">The index of the asset that has the limit.</param>
    /// <param name="profit">What each MW earns over the block, besides the penalty.</param>
    public int AddPowerViolationColumn(
        LimitKind kind,
        int owner,
        double minMw = 0,
        double maxMw = double.PositiveInfinity,
        double profit = 0
    ) => AddViolationColumn(FlowLayout.ViolationEntry(kind, owner), minMw, maxMw, amount: Hours, profit);

    /// <summary>Lets a row of water fall short of its lower bound at a penalty, where limits are soft.</summary>
    public void AllowWaterShortfall(int row, LimitKind kind, int owner)
    {
        if (HasSoftLimits)
        {
            model.AddCoefficient(row, AddWaterViolationColumn(kind, owner), 1);
        }
    }

    /// <summary>Lets a row of MW fall short of its lower bound at a penalty, where limits are soft.</summary>
    public void AllowPowerShortfall(int row, LimitKind kind, int owner, double maxMw = double.PositiveInfinity)
    {
        if (HasSoftLimits)
        {
            model.AddCoefficient(row, AddPowerViolationColumn(kind, owner, maxMw: maxMw), 1);
        }
    }

    /// <summary>The penalty for one unit of a violation in this block's stage.</summary>
    public double PenaltyOf(int entry) => problem.Penalties!.CostOf(context.Stage, entry);

    private void AddWaterBalances(ReadOnlySpan<int> lakeRows)
    {
        for (var reservoir = 0; reservoir < waterBalanceRows.Length; reservoir++)
        {
            var isIntake = Portfolio.Reservoirs[reservoir].IsIntake;
            waterBalanceRows[reservoir] = isIntake ? model.AddEquality([], 0) : lakeRows[reservoir];
            minOutflowRows[reservoir] = ReservoirModel.AddMinOutflowRow(this, reservoir);
        }
    }

    private void AddPowerBalances()
    {
        for (var index = 0; index < ZoneRows.Length; index++)
        {
            var zone = Portfolio.Zones[index];
            var demandMw = ValueOf(zone.DemandMw);
            ZoneRows[index] = priceInColumns && zone.IsOpenMarket ? null : model.AddEquality([], demandMw);
            GridModel.AddZone(this, index, demandMw);
        }
    }

    private void AddHydroAssets()
    {
        for (var turbine = 0; turbine < Turbines.Length; turbine++)
        {
            Turbines[turbine] = TurbineModel.Add(this, turbine);
        }

        for (var reservoir = 0; reservoir < waterBalanceRows.Length; reservoir++)
        {
            ReservoirModel.Add(this, reservoir);
        }

        for (var pump = 0; pump < Pumps.Length; pump++)
        {
            Pumps[pump] = PumpModel.Add(this, pump);
        }

        for (var gate = 0; gate < Portfolio.Gates.Count; gate++)
        {
            GateModel.Add(this, gate);
        }
    }

    private void AddOtherAssets()
    {
        for (var generator = 0; generator < Generators.Length; generator++)
        {
            Generators[generator] = GeneratorModel.Add(this, generator);
        }

        for (var line = 0; line < Portfolio.Lines.Count; line++)
        {
            GridModel.AddLine(this, line);
        }

        for (var contract = 0; contract < Portfolio.Contracts.Count; contract++)
        {
            GridModel.AddContract(this, contract);
        }
    }

    /// <summary>Gives a zone so many MW for each unit of a column, or sells them if the zone has no row.</summary>
    private void AddToPowerBalance(int zone, int column, double mw)
    {
        if (ZoneRows[zone] is { } row)
        {
            model.AddCoefficient(row, column, mw);
        }
        else
        {
            model.AddProfit(column, mw * Hours * ValueOf(Portfolio.Zones[zone].Price!));
        }
    }

    /// <param name="amount">The violation that each unit of the column stands for.</param>
    private int AddViolationColumn(int entry, double min, double max, double amount, double profit)
    {
        var column = model.AddColumn(min, max, profit - (amount * PenaltyOf(entry)));
        model.RecordFlow(column, entry, amount);
        return column;
    }
}
