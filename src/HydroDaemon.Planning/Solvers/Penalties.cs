using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers;

/// <summary>What it costs to break a soft limit: more than any price, and twice as much for each rank of priority.</summary>
internal sealed class Penalties
{
    private readonly double[] byEntry;
    private readonly int stages;

    public Penalties(Portfolio portfolio, ScenarioGraph graph, Ledger ledger, double dearestMwh)
    {
        var mwhPerUnit = portfolio.MwhPerUnit();
        var lowest = 10 * Math.Max(dearestMwh, DearestMwh(portfolio, graph, mwhPerUnit));
        (byEntry, stages) = (new double[ledger.Width], graph.Stages.Count);
        foreach (var limit in ledger.Limits)
        {
            byEntry[limit.Entry] = lowest * limit.Kind switch
            {
                LimitKind.EndMin or LimitKind.EndMax => mwhPerUnit[limit.Owner],
                LimitKind.Pin => 2 * mwhPerUnit[limit.Owner],
                LimitKind.Surplus or LimitKind.Demand => 4,
                LimitKind.Reserve => 8,
                LimitKind.MaxSpill => 16 * mwhPerUnit[limit.Owner],
                LimitKind.MinSpill => 32 * mwhPerUnit[limit.Owner],
                _ => 64 * mwhPerUnit[limit.Owner],
            };
        }
    }

    /// <summary>The cost of one unit of an entry of the ledger. It falls over the stages, so that no limit is broken before it must be.</summary>
    public double Of(int stage, int entry) => byEntry[entry] * (1.5 - (0.5 * stage / stages));

    public double Of(int stage, ReadOnlySpan<double> amounts)
    {
        double sum = 0;
        for (var i = 0; i < byEntry.Length; i++)
        {
            sum += amounts[i] == 0 ? 0 : Of(stage, i) * amounts[i];
        }

        return sum;
    }

    /// <summary>The most that a MWh costs or earns anywhere in the graph, and at least 1.</summary>
    public static double DearestMwh(Portfolio portfolio, ScenarioGraph graph, double[] mwhPerUnit)
    {
        IEnumerable<Value?> money =
        [
            .. portfolio.Zones.SelectMany(zone => new[] { zone.Price, zone.UnservedCost }),
            .. portfolio.Generators.Select(generator => generator.Cost),
            .. portfolio.Turbines.Select(turbine => turbine.Cost),
            .. portfolio.Pumps.Select(pump => pump.Cost),
            .. portfolio.Lines.Select(line => line.Cost),
            .. portfolio.Reserves.Select(product => product.Price),
        ];
        var water = portfolio.Reservoirs.Select((r, i) => Math.Max(Math.Abs(r.EndValue ?? 0), graph.Highest(r.SpillCost)) / mwhPerUnit[i]);
        return money.OfType<Value>().Distinct().Select(value => Math.Abs(graph.Highest(value))).Concat(water).Append(1).Max();
    }
}
