using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>
/// The physics of one block of one node. Each zone has a row of power in MW and each reservoir a row of water in its own unit,
/// to which the assets add what they bring. The solver supplies the rows of the lakes, and decides what becomes of their sums.
/// </summary>
/// <param name="priceInColumns">Whether an open market gets no row, and pays for power where it is made.</param>
internal sealed class BlockModel(Problem problem, ILinearModel model, bool priceInColumns = false)
{
    private readonly int[] waterRows = new int[problem.Portfolio.Reservoirs.Count];
    private readonly int?[] outflowRows = new int?[problem.Portfolio.Reservoirs.Count];
    private BlockContext at;

    public Problem Problem => problem;

    public ILinearModel Program => model;

    public Block Block { get; private set; } = problem.Stages[0].Blocks[0];

    public double Hours => Block.Hours;

    public int?[] ZoneRows { get; } = new int?[problem.Portfolio.Zones.Count];

    /// <summary>By turbine, its column and the room that is left for open offers.</summary>
    public OperatingRange[] Turbines { get; } = new OperatingRange[problem.Portfolio.Turbines.Count];

    public OperatingRange[] Pumps { get; } = new OperatingRange[problem.Portfolio.Pumps.Count];

    public OperatingRange[] Generators { get; } = new OperatingRange[problem.Portfolio.Generators.Count];

    /// <summary>Needed where water takes time to arrive.</summary>
    public TravelTimeModel? Travel { get; set; }

    /// <param name="lakeRows">By reservoir; those of intakes are ignored.</param>
    public void Build(int stage, int node, int block, ReadOnlySpan<int> lakeRows)
    {
        var portfolio = problem.Portfolio;
        at = problem.Graph.ContextAt(stage, node, block);
        Block = problem.Stages[stage].Blocks[block];
        for (var i = 0; i < waterRows.Length; i++)
        {
            waterRows[i] = portfolio.Reservoirs[i].IsIntake ? model.AddRow(0, 0) : lakeRows[i];
            outflowRows[i] = ReservoirModel.AddMinOutflowRow(this, i);
        }

        for (var i = 0; i < ZoneRows.Length; i++)
        {
            var demand = ValueOf(portfolio.Zones[i].DemandMw);
            ZoneRows[i] = priceInColumns && portfolio.Zones[i].IsOpenMarket ? null : model.AddRow(demand, demand);
            GridModel.AddZone(this, i, demand);
        }

        for (var i = 0; i < Turbines.Length; i++)
        {
            Turbines[i] = TurbineModel.Add(this, i);
        }

        for (var i = 0; i < waterRows.Length; i++)
        {
            ReservoirModel.Add(this, i);
        }

        for (var i = 0; i < Pumps.Length; i++)
        {
            Pumps[i] = PumpModel.Add(this, i);
        }

        for (var i = 0; i < portfolio.Gates.Count; i++)
        {
            GateModel.Add(this, i);
        }

        for (var i = 0; i < portfolio.Generators.Count; i++)
        {
            Generators[i] = GeneratorModel.Add(this, i);
        }

        for (var i = 0; i < portfolio.Lines.Count; i++)
        {
            GridModel.AddLine(this, portfolio.Lines[i]);
        }

        for (var i = 0; i < portfolio.Contracts.Count; i++)
        {
            GridModel.AddContract(this, i);
        }
    }

    public double ValueOf(Parameter value) => value.ValueAt(at);

    /// <summary>A flow of the case as an amount in this block.</summary>
    public double VolumeOf(Parameter flow, Reservoir reservoir) =>
        ValueOf(flow)
        * Hours
        * (problem.IsLive ? reservoir.Unit.ContentPerFlowHour : 1 / problem.Stages[at.Stage].Hours);

    /// <summary>A machine's capacity, less any outage.</summary>
    public double AvailableMw(string machine, Parameter maxMw) =>
        Math.Max(
            0,
            Block.AvailableMw.Count > 0 && Block.AvailableMw.TryGetValue(machine, out var left)
                ? Math.Min(left, ValueOf(maxMw))
                : ValueOf(maxMw)
        );

    /// <summary>A column in MW that feeds a zone, or with <paramref name="sign"/> −1 draws from it.</summary>
    public int AddPowerColumn(int zone, int sign, double leastMw, double mostMw, double costPerMwh)
    {
        var column = model.AddColumn(leastMw, mostMw, -costPerMwh * Hours);
        AddToPowerBalance(zone, column, sign);
        return column;
    }

    /// <summary>The costs and emissions of so many MWh for each unit of a column.</summary>
    public void AddProductionCost(int column, double mwh, Parameter cost, FuelUse? burn, double? fullCost)
    {
        AddCost(column, mwh * ValueOf(cost), fullCost is null);
        AddFuelCost(column, mwh * burn?.HeatRate ?? 0, burn, fullCost is null);
        if (fullCost is { } full)
        {
            model.RecordFlow(column, problem.FlowLayout.CostEntry, mwh * full);
        }
    }

    /// <param name="counts">Whether it is part of the production cost.</param>
    public void AddCost(int column, double money, bool counts)
    {
        model.AddProfit(column, -money);
        if (counts && money != 0 && problem.FlowLayout.ReportsProduction)
        {
            model.RecordFlow(column, problem.FlowLayout.CostEntry, money);
        }
    }

    public void AddFuelCost(int column, double fuelMwh, FuelUse? burn, bool counts)
    {
        if (burn is not null && fuelMwh != 0)
        {
            AddCost(column, fuelMwh * burn.CostPerFuelMwh(at), counts);
            model.RecordFlow(column, problem.FlowLayout.Co2Entry, fuelMwh * burn.Co2PerMwh);
        }
    }

    public void AddToPowerBalance(int zone, int column, double mw)
    {
        if (ZoneRows[zone] is { } row)
        {
            model.AddCoefficient(row, column, mw);
        }
        else
        {
            model.AddProfit(column, mw * Hours * ValueOf(problem.Portfolio.Zones[zone].Price!));
        }
    }

    public void AddToWaterBalance(int reservoir, int column, double units) =>
        model.AddCoefficient(waterRows[reservoir], column, units);

    /// <summary>Takes water that goes down the river.</summary>
    public void AddRelease(int reservoir, int column, double units)
    {
        AddToWaterBalance(reservoir, column, -units);
        if (outflowRows[reservoir] is { } row)
        {
            model.AddCoefficient(row, column, units);
        }
    }

    /// <summary>Sets water on its way to a reservoir.</summary>
    public void AddArrival(int reservoir, int column, double units, double travelHours) =>
        AddToWaterBalance(
            reservoir,
            column,
            travelHours > 0 ? Travel!.Send(reservoir, column, units, travelHours) : units
        );

    /// <summary>Lets water pass from one reservoir to the next, if there is one.</summary>
    public void AddTransfer(int from, int? to, int column, double units, double travelHours)
    {
        AddRelease(from, column, units);
        if (to is { } below)
        {
            AddArrival(
                below,
                column,
                units
                    * problem
                        .Portfolio.Reservoirs[from]
                        .Unit.ConversionFactorTo(problem.Portfolio.Reservoirs[below].Unit),
                travelHours
            );
        }
    }

    /// <summary>A column that breaks a limit by <paramref name="amount"/> for each of its units, at the limit's penalty.</summary>
    public int AddViolationColumn(
        LimitKind kind,
        int owner,
        double least,
        double most,
        double amount,
        double profit = 0
    )
    {
        var entry = problem.FlowLayout.ViolationEntry(kind, owner);
        var column = model.AddColumn(least, most, profit - (amount * problem.Penalties!.CostOf(at.Stage, entry)));
        model.RecordFlow(column, entry, amount);
        return column;
    }

    /// <summary>Lets a row with a lower bound fall short, where limits are soft.</summary>
    public void AllowViolation(int row, LimitKind kind, int owner)
    {
        if (problem.Penalties is not null)
        {
            model.AddCoefficient(row, AddViolationColumn(kind, owner, 0, double.PositiveInfinity, 1), 1);
        }
    }
}
