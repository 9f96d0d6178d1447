using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>Finds the prices at which the machines just pay for the water that they move, at the end of a stage.</summary>
/// <remarks>
/// At the price p, one more MWh gains
/// <code>
/// turbine:  p − cost − f·(u·v[from] − Σ a[r]·v[r])
/// pump:     b·v[to] − c·v[from] − p − cost − fees
/// </code>
/// where u, a, b and c are the units of water for each MWh, f is the factor of efficiency and head, and v is what a
/// unit of water is worth. In a lake, that is its water value. An intake cannot keep water, so there it is what the
/// water earns on its way on, which may depend on p too. Each gain is linear in p, and the break-even price is its root.
/// </remarks>
/// <param name="levels">By reservoir, the level that gives the head.</param>
/// <param name="waterValues">By reservoir. Those of intakes are not read.</param>
internal sealed class MachineMargins(Problem problem, int stage, double[] levels, double[] waterValues)
{
    /// <summary>A gain that moves by less than this with the price has a root only through rounding.</summary>
    private const double MinSlope = 1e-9;

    private static readonly Worth OneMwh = new(Constant: 0, Mwh: 1);

    private readonly Portfolio portfolio = problem.Portfolio;

    /// <summary>The price above which a turbine should run, or null if a higher price does not help it.</summary>
    public double? FindBestPointPrice(Turbine turbine) => FindTurbinePrice(turbine, BestPointFactorOf(turbine));

    /// <summary>The price above which its last MW pay, or null if they take no more water than the first.</summary>
    public double? FindFullLoadPrice(Turbine turbine) =>
        turbine.EfficiencySegments is [_, .., var last] ? FindTurbinePrice(turbine, last.WaterFactor) : null;

    /// <summary>The price below which a pump should run, or null if a lower price does not help it.</summary>
    public double? FindPumpPrice(Pump pump)
    {
        var zoneFee = portfolio.Zones[pump.Zone].GridFee ?? Parameter.Zero;
        var cost = MeanOverNodes(context => RunningCosts.PerMwh(pump, context) + zoneFee.ValueAt(context));
        var loss = OneMwh + Money(cost) - (pump.To.UnitsPerMwh * WorthIn(pump.To.Reservoir));
        if (pump.From is { } source)
        {
            loss += source.UnitsPerMwh * WorthIn(source.Reservoir);
        }

        return FindRoot(loss);
    }

    private static Worth Money(double amount) => new(amount, Mwh: 0);

    private static double? FindRoot(Worth worth) => worth.Mwh > MinSlope ? -worth.Constant / worth.Mwh : null;

    private static double BestPointFactorOf(Turbine turbine) =>
        turbine.EfficiencySegments is [var first, ..] ? first.WaterFactor : 1;

    private double? FindTurbinePrice(Turbine turbine, double efficiencyFactor)
    {
        // What a turbine leaves in an intake does not stay there, but runs past it.
        var isOnIntake = portfolio.Reservoirs[turbine.From].IsIntake;
        var worthIfUnused = isOnIntake ? WorthOfBypass(turbine.From) : WorthIn(turbine.From);
        var waterFactor = efficiencyFactor * HeadFactorOf(turbine);
        return FindRoot(YieldOfMwh(turbine, waterFactor) - (waterFactor * turbine.UnitsPerMwh * worthIfUnused));
    }

    /// <summary>What a turbine's MWh earns after its running cost, with the water that it passes on.</summary>
    private Worth YieldOfMwh(Turbine turbine, double waterFactor)
    {
        var worth = OneMwh - Money(MeanOverNodes(context => RunningCosts.PerMwh(turbine.Cost, turbine.Fuel, context)));
        foreach (var arrival in turbine.To)
        {
            worth += waterFactor * arrival.UnitsPerMwh * WorthIn(arrival.Reservoir);
        }

        return worth;
    }

    /// <summary>What one more unit in a reservoir is worth. An intake's best turbine is taken to have room for it.</summary>
    private Worth WorthIn(int reservoir)
    {
        if (!portfolio.Reservoirs[reservoir].IsIntake)
        {
            return Money(waterValues[reservoir]);
        }

        var ways = portfolio.Turbines.Where(turbine => turbine.From == reservoir).Select(WorthOfUnitThrough).ToList();
        return ways.Count > 0 ? ways.MaxBy(way => way.Mwh) : WorthOfBypass(reservoir);
    }

    private Worth WorthOfUnitThrough(Turbine turbine)
    {
        var waterFactor = BestPointFactorOf(turbine) * HeadFactorOf(turbine);
        return 1 / (waterFactor * turbine.UnitsPerMwh) * YieldOfMwh(turbine, waterFactor);
    }

    /// <summary>What a unit is worth that leaves an intake by the best of its spillway and its gates.</summary>
    private Worth WorthOfBypass(int intake)
    {
        var reservoir = portfolio.Reservoirs[intake];
        var gates = portfolio.Gates.Where(gate => gate.From == intake);
        return gates
            .Select(gate => WorthOfUnitSent(reservoir, gate.To, gate.Cost))
            .Append(WorthOfUnitSent(reservoir, reservoir.SpillTo, reservoir.SpillCost))
            .OrderBy(way => way.Mwh)
            .ThenBy(way => way.Constant)
            .Last();
    }

    private Worth WorthOfUnitSent(Reservoir from, int? to, Parameter cost)
    {
        var worth = Money(-MeanOverNodes(context => cost.ValueAt(context)));
        if (to is { } below)
        {
            worth += from.Unit.ConversionFactorTo(portfolio.Reservoirs[below].Unit) * WorthIn(below);
        }

        return worth;
    }

    private double HeadFactorOf(Turbine turbine) =>
        1 / (turbine.Head?.RatioAt(portfolio.Reservoirs[turbine.From], levels[turbine.From]) ?? 1);

    /// <summary>The mean of a cost in the last block of the stage.</summary>
    private double MeanOverNodes(Func<BlockContext, double> cost)
    {
        var mean = 0.0;
        for (var node = 0; node < problem.Stages[stage].Nodes.Count; node++)
        {
            var context = problem.Graph.ContextAt(stage, node, problem.LastBlockOf(stage));
            mean += problem.Graph.NodeProbability(stage, node) * cost(context);
        }

        return mean;
    }

    /// <summary>A worth is money that depends on the price p of power: <c>Constant + Mwh · p</c>.</summary>
    private readonly record struct Worth(double Constant, double Mwh)
    {
        public static Worth operator +(Worth first, Worth second) =>
            new(first.Constant + second.Constant, first.Mwh + second.Mwh);

        public static Worth operator -(Worth first, Worth second) =>
            new(first.Constant - second.Constant, first.Mwh - second.Mwh);

        public static Worth operator *(double factor, Worth worth) => new(factor * worth.Constant, factor * worth.Mwh);
    }
}
