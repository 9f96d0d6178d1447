using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers;

/// <summary>What it costs to break a soft limit: more than any price, and more for each rank of priority.</summary>
internal sealed class Penalties
{
    private readonly double[] byEntry;
    private readonly int stages;
    private readonly (int First, int End) reserve;

    public Penalties(Problem problem, double dearestMwh)
    {
        var (portfolio, graph, ledger) = (problem.Portfolio, problem.Graph, problem.FlowLayout);
        FirmStageCount = graph
            .Stages.Select((stage, t) => stage.Blocks.Any(block => block.HeldReserves.Count > 0) ? t + 1 : 0)
            .Append(problem.StagesWithFirstOffers)
            .Max();
        reserve = (ledger.ViolationEntry(LimitKind.Reserve, 0), ledger.ViolationEntry(LimitKind.Rise, 0));
        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        var lowest = 10 * Math.Max(dearestMwh, MaxPricePerMwh(portfolio, graph, mwhPerUnit));
        (byEntry, stages) = (new double[ledger.Width], graph.Stages.Count);
        foreach (var limit in ledger.SoftLimits)
        {
            byEntry[limit.Entry] =
                lowest
                * (limit.Reservoir is { } reservoir ? mwhPerUnit[reservoir] : 1)
                * limit.Kind switch
                {
                    LimitKind.EndMin or LimitKind.EndMax => 1,
                    LimitKind.Pin or LimitKind.Spinning => 2,
                    LimitKind.Surplus or LimitKind.Demand or LimitKind.Contract => 4,
                    LimitKind.Reserve or LimitKind.Delivery => 8,
                    LimitKind.Rise or LimitKind.Fall or LimitKind.FloodRoom => 12,
                    LimitKind.MaxSpill => 16,
                    LimitKind.MinSpill or LimitKind.MinOutflow or LimitKind.MinFlow => 32,
                    _ => 64,
                };
        }
    }

    /// <summary>The stages up to the last in which reserve is held or about to be offered. Falling short of a later offer costs less.</summary>
    public int FirmStageCount { get; }

    /// <summary>The cost of one unit of an entry of the ledger. It falls over the stages, so that no limit is broken before it must be.</summary>
    public double CostOf(int stage, int entry) =>
        byEntry[entry]
        * (1.5 - (0.5 * stage / stages))
        * (stage >= FirmStageCount && entry >= reserve.First && entry < reserve.End ? 0.025 : 1);

    public double CostOf(int stage, ReadOnlySpan<double> amounts)
    {
        double sum = 0;
        for (var i = 0; i < byEntry.Length; i++)
        {
            sum += amounts[i] == 0 ? 0 : CostOf(stage, i) * amounts[i];
        }

        return sum;
    }

    /// <summary>The most that a MWh costs or earns anywhere in the graph, and at least 1.</summary>
    public static double MaxPricePerMwh(Portfolio portfolio, ScenarioGraph graph, double[] mwhPerUnit)
    {
        IEnumerable<Parameter?> money =
        [
            .. portfolio.Zones.SelectMany(zone => new[] { zone.Price, zone.UnservedCost }),
            .. portfolio.Generators.Select(generator => generator.Cost),
            .. portfolio.Turbines.Select(turbine => turbine.Cost),
            .. portfolio.Pumps.SelectMany(pump => new[] { pump.Cost, pump.GridFee }),
            .. portfolio.Contracts.SelectMany(contract => new[] { contract.Price, contract.ShortfallCost }),
            .. portfolio.Lines.Select(line => line.Cost),
            .. portfolio.Reserves.Select(product => product.Price),
        ];
        var water = portfolio.Reservoirs.Select(
            (r, i) => Math.Max(Math.Abs(r.EndValue ?? 0), graph.MaxValueOf(r.SpillCost)) / mwhPerUnit[i]
        );
        var thermal = portfolio
            .Generators.Where(one => one is not { Fuel: null, Commitment: null, CostSteps.Count: 0 })
            .Select(one =>
                Running(one.Cost, one.Fuel, one.Commitment, one.MaxMw) + one.CostSteps.Sum(step => step.ExtraCost)
            )
            .Concat(
                portfolio
                    .Turbines.Where(one => one is not { Fuel: null, Commitment: null })
                    .Select(one => Running(one.Cost, one.Fuel, one.Commitment, one.MaxMw))
            );
        return money
            .OfType<Parameter>()
            .Distinct()
            .Select(value => Math.Abs(graph.MaxValueOf(value)))
            .Concat(water)
            .Concat(thermal)
            .Append(1)
            .Max();

        // An hour at the least load, with a start spread over the least time.
        double Running(Parameter cost, FuelUse? burn, UnitCommitment? rules, Parameter most) =>
            graph.MaxValueOf(cost)
            + (burn is null ? 0 : burn.HeatRate * Fuel(burn))
            + (
                rules is null
                    ? 0
                    : rules.ChangeCost
                        + (
                            (
                                graph.MaxValueOf(rules.CostPerHour)
                                + (burn is null ? 0 : rules.FuelPerHour * Fuel(burn))
                                + (rules.StartCosts[^1].Cost / Math.Max(1, rules.MinUpHours))
                            )
                            / Math.Max(
                                1e-9,
                                rules.IsContinuous || rules.MinMw == 0 ? graph.MaxValueOf(most) : rules.MinMw
                            )
                        )
            );

        double Fuel(FuelUse burn) => graph.MaxValueOf(burn.Price) + (burn.Co2PerMwh * graph.MaxValueOf(burn.Co2Price));
    }
}
