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
    private Situation at;

    public Problem Problem => problem;

    public ILinearModel Linear => model;

    public Block Block { get; private set; } = problem.Stages[0].Blocks[0];

    public double Hours => Block.Hours;

    public int?[] ZoneRows { get; } = new int?[problem.Portfolio.Zones.Count];

    /// <summary>By turbine, its column and the room that is left for open offers.</summary>
    public MachineRoom[] Turbines { get; } = new MachineRoom[problem.Portfolio.Turbines.Count];

    public MachineRoom[] Pumps { get; } = new MachineRoom[problem.Portfolio.Pumps.Count];

    public MachineRoom[] Generators { get; } = new MachineRoom[problem.Portfolio.Generators.Count];

    /// <summary>Needed where water takes time to arrive.</summary>
    public Travel? Travel { get; set; }

    /// <param name="lakeRows">By reservoir; those of intakes are ignored.</param>
    public void Build(int stage, int node, int block, ReadOnlySpan<int> lakeRows)
    {
        var portfolio = problem.Portfolio;
        at = problem.Graph.At(stage, node, block);
        Block = problem.Stages[stage].Blocks[block];
        for (var i = 0; i < waterRows.Length; i++)
        {
            waterRows[i] = portfolio.Reservoirs[i].IsIntake ? model.Row(0, 0) : lakeRows[i];
            outflowRows[i] = ReservoirModel.Outflow(this, i);
        }

        for (var i = 0; i < ZoneRows.Length; i++)
        {
            var demand = Value(portfolio.Zones[i].DemandMw);
            ZoneRows[i] = priceInColumns && portfolio.Zones[i].IsOpenMarket ? null : model.Row(demand, demand);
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

    public double Value(Value value) => value.At(at);

    /// <summary>A flow of the case as an amount in this block.</summary>
    public double Amount(Value flow, Reservoir reservoir) =>
        Value(flow) * Hours * (problem.IsLive ? reservoir.Unit.PerRateHour : 1 / problem.Stages[at.Stage].Hours);

    /// <summary>A machine's capacity, less any outage.</summary>
    public double Available(string machine, Value maxMw) =>
        Math.Max(
            0,
            Block.AvailableMw.Count > 0 && Block.AvailableMw.TryGetValue(machine, out var left)
                ? Math.Min(left, Value(maxMw))
                : Value(maxMw)
        );

    /// <summary>A column in MW that feeds a zone, or with <paramref name="sign"/> −1 draws from it.</summary>
    public int Power(int zone, int sign, double leastMw, double mostMw, double costPerMwh)
    {
        var column = model.Column(leastMw, mostMw, -costPerMwh * Hours);
        Feed(zone, column, sign);
        return column;
    }

    /// <summary>The costs and emissions of so many MWh for each unit of a column.</summary>
    public void Produce(int column, double mwh, Value cost, Burn? burn, double? fullCost)
    {
        Spend(column, mwh * Value(cost), fullCost is null);
        Fire(column, mwh * burn?.PerMwh ?? 0, burn, fullCost is null);
        if (fullCost is { } full)
        {
            model.Record(column, problem.Ledger.Cost, mwh * full);
        }
    }

    /// <param name="counts">Whether it is part of the production cost.</param>
    public void Spend(int column, double money, bool counts)
    {
        model.Earn(column, -money);
        if (counts && money != 0 && problem.Ledger.HasAccounts)
        {
            model.Record(column, problem.Ledger.Cost, money);
        }
    }

    public void Fire(int column, double fuelMwh, Burn? burn, bool counts)
    {
        if (burn is not null && fuelMwh != 0)
        {
            Spend(column, fuelMwh * burn.Cost(at), counts);
            model.Record(column, problem.Ledger.Co2, fuelMwh * burn.Co2PerMwh);
        }
    }

    public void Feed(int zone, int column, double mw)
    {
        if (ZoneRows[zone] is { } row)
        {
            model.Add(row, column, mw);
        }
        else
        {
            model.Earn(column, mw * Hours * Value(problem.Portfolio.Zones[zone].Price!));
        }
    }

    public void Fill(int reservoir, int column, double units) => model.Add(waterRows[reservoir], column, units);

    /// <summary>Takes water that goes down the river.</summary>
    public void Release(int reservoir, int column, double units)
    {
        Fill(reservoir, column, -units);
        if (outflowRows[reservoir] is { } row)
        {
            model.Add(row, column, units);
        }
    }

    /// <summary>Sets water on its way to a reservoir.</summary>
    public void Send(int reservoir, int column, double units, double travelHours) =>
        Fill(reservoir, column, travelHours > 0 ? Travel!.Send(reservoir, column, units, travelHours) : units);

    /// <summary>Lets water pass from one reservoir to the next, if there is one.</summary>
    public void Pass(int from, int? to, int column, double units, double travelHours)
    {
        Release(from, column, units);
        if (to is { } below)
        {
            Send(
                below,
                column,
                units * problem.Portfolio.Reservoirs[from].Unit.In(problem.Portfolio.Reservoirs[below].Unit),
                travelHours
            );
        }
    }

    /// <summary>A column that breaks a limit by <paramref name="amount"/> for each of its units, at the limit's penalty.</summary>
    public int Breach(LimitKind kind, int owner, double least, double most, double amount, double profit = 0)
    {
        var entry = problem.Ledger.Breach(kind, owner);
        var column = model.Column(least, most, profit - (amount * problem.Penalties!.Of(at.Stage, entry)));
        model.Record(column, entry, amount);
        return column;
    }

    /// <summary>Lets a row with a lower bound fall short, where limits are soft.</summary>
    public void Soften(int row, LimitKind kind, int owner)
    {
        if (problem.Penalties is not null)
        {
            model.Add(row, Breach(kind, owner, 0, double.PositiveInfinity, 1), 1);
        }
    }
}
