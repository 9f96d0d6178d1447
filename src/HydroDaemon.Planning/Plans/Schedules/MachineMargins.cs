using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Finds the prices at which the machines just pay for the water that they move, at the end of a stage.</summary>
/// <remarks>
/// At the price p, one more MWh gains
/// <code>
/// turbine:  p − running cost + value of the water that it passes on − value of the water that it takes
/// pump:     value of the water that it lifts − value of the water that it takes − p − running cost − fees
/// </code>
/// Water in a lake has its water value. An intake cannot keep water, so there it has the value of what it earns on
/// its way on, which may depend on p too. Each gain is linear in p, and the break-even price makes it 0.
/// </remarks>
/// <param name="levels">By reservoir, the level that gives the head.</param>
/// <param name="waterValues">By reservoir. Those of intakes are not read.</param>
internal sealed class MachineMargins(Problem problem, int stage, double[] levels, double[] waterValues)
{
    private readonly Portfolio portfolio = problem.Portfolio;

    /// <summary>The price above which a turbine should run, or null if a higher price does not help it.</summary>
    public double? FindBestPointPrice(Turbine turbine) =>
        ComputeGainPerMwh(turbine, turbine.BestPointWaterFactor).BreakEvenPrice;

    /// <summary>The price above which its last MW pay, or null if they take no more water than the first.</summary>
    public double? FindFullLoadPrice(Turbine turbine)
    {
        if (turbine.EfficiencySegments.Count <= 1)
        {
            return null;
        }

        return ComputeGainPerMwh(turbine, turbine.EfficiencySegments[^1].WaterFactor).BreakEvenPrice;
    }

    /// <summary>The price below which a pump should run, or null if a lower price does not help it.</summary>
    public double? FindPumpPrice(Pump pump)
    {
        var zoneFee = portfolio.Zones[pump.Zone].GridFee ?? Parameter.Zero;
        var runningCost = ComputeMeanCost(context => RunningCosts.PerMwh(pump, context) + zoneFee.ValueAt(context));
        var cost = new PriceLinkedValue(runningCost, Mwh: 1);
        if (pump.From is { } source)
        {
            cost += ValueWater(source);
        }

        var loss = cost - ValueWater(pump.To);
        return loss.BreakEvenPrice;
    }

    /// <param name="waterFactor">The water for the MWh at the nominal head, as a multiple of the nominal water.</param>
    private PriceLinkedValue ComputeGainPerMwh(Turbine turbine, double waterFactor)
    {
        // What a turbine leaves in an intake does not stay there, but runs past it.
        var isOnIntake = portfolio.Reservoirs[turbine.From].IsIntake;
        var valueIfUnused = isOnIntake ? ValueUnitPast(turbine.From) : ValueUnitIn(turbine.From);
        var unitsPerMwh = ComputeUnitsPerMwh(turbine, waterFactor);
        return unitsPerMwh * (ValueUnitThrough(turbine, unitsPerMwh) - valueIfUnused);
    }

    private double ComputeUnitsPerMwh(Turbine turbine, double waterFactor)
    {
        var headRatio = turbine.Head?.RatioAt(portfolio.Reservoirs[turbine.From], levels[turbine.From]) ?? 1;
        return turbine.UnitsPerMwh * waterFactor / headRatio;
    }

    private PriceLinkedValue ValueWater(WaterTransfer water) => water.UnitsPerMwh * ValueUnitIn(water.Reservoir);

    /// <summary>Values one more unit in a reservoir. An intake's best turbine is taken to have room for it.</summary>
    private PriceLinkedValue ValueUnitIn(int reservoir)
    {
        if (!portfolio.Reservoirs[reservoir].IsIntake)
        {
            return PriceLinkedValue.OfMoney(waterValues[reservoir]);
        }

        var turbines = portfolio.Turbines.Where(turbine => turbine.From == reservoir).ToList();
        if (turbines.Count == 0)
        {
            return ValueUnitPast(reservoir);
        }

        return turbines
            .Select(turbine => ValueUnitThrough(turbine, ComputeUnitsPerMwh(turbine, turbine.BestPointWaterFactor)))
            .MaxBy(value => value.Mwh);
    }

    /// <summary>Values a unit that passes a turbine: its energy less the running cost, and the water passed on.</summary>
    private PriceLinkedValue ValueUnitThrough(Turbine turbine, double unitsPerMwh)
    {
        var mwh = 1 / unitsPerMwh;
        var costPerMwh = ComputeMeanCost(context => RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, context));
        var value = new PriceLinkedValue(Money: -mwh * costPerMwh, mwh);
        foreach (var arrival in turbine.To)
        {
            var unitsArriving = arrival.UnitsPerMwh / turbine.UnitsPerMwh;
            value += unitsArriving * ValueUnitIn(arrival.Reservoir);
        }

        return value;
    }

    /// <summary>Values a unit that runs past an intake's turbines, by the best of its spillway and its gates.</summary>
    private PriceLinkedValue ValueUnitPast(int intake)
    {
        var reservoir = portfolio.Reservoirs[intake];
        List<PriceLinkedValue> values = [ValueUnitInBypass(reservoir, reservoir.SpillTo, reservoir.SpillCost)];
        foreach (var gate in portfolio.Gates.Where(gate => gate.From == intake))
        {
            values.Add(ValueUnitInBypass(reservoir, gate.To, gate.Cost));
        }

        // The way that gives the most energy is the best, and money decides a tie.
        return values.OrderByDescending(value => value.Mwh).ThenByDescending(value => value.Money).First();
    }

    /// <param name="to">The reservoir below, or null if the water leaves the case.</param>
    private PriceLinkedValue ValueUnitInBypass(Reservoir from, int? to, Parameter costPerUnit)
    {
        var value = PriceLinkedValue.OfMoney(-ComputeMeanCost(context => costPerUnit.ValueAt(context)));
        if (to is { } below)
        {
            value += from.Unit.ConversionFactorTo(portfolio.Reservoirs[below].Unit) * ValueUnitIn(below);
        }

        return value;
    }

    /// <summary>The mean of a cost over the nodes, in the last block of the stage.</summary>
    private double ComputeMeanCost(Func<BlockContext, double> cost)
    {
        var mean = 0.0;
        for (var node = 0; node < problem.Stages[stage].Nodes.Count; node++)
        {
            var context = problem.Graph.ContextAt(stage, node, problem.LastBlockOf(stage));
            mean += problem.Graph.NodeProbability(stage, node) * cost(context);
        }

        return mean;
    }
}
