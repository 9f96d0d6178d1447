using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Plans.Estimates;

/// <summary>Shares what a meter reads out among the machines of one kind that name it. Often there is only one.</summary>
/// <remarks>If a capacity comes from a series, nothing tells the machines' sizes, and they count as alike.</remarks>
internal sealed class SharedMeter
{
    // A machine at full load may read somewhat more than its capacity, which does not mean that another one runs.
    private const double MaxOverload = 1.05;

    private readonly double[] capacitiesMw;

    public SharedMeter(string meter, MachineKind kind, Portfolio portfolio)
    {
        var all = kind switch
        {
            MachineKind.Turbine => portfolio.Turbines.Select(turbine => (turbine.Meter, turbine.MaxMw)),
            MachineKind.Pump => portfolio.Pumps.Select(pump => (pump.Meter, pump.MaxMw)),
            _ => portfolio.Generators.Select(generator => (generator.Meter, generator.MaxMw)),
        };
        var metered = all.Index().Where(machine => machine.Item.Meter == meter).ToList();
        var areSizesKnown = metered.TrueForAll(machine => machine.Item.MaxMw.MaxValue is not null);
        Machines = metered.ConvertAll(machine => machine.Index);
        capacitiesMw = [.. metered.Select(machine => areSizesKnown ? machine.Item.MaxMw.MaxValue!.Value : 0)];
    }

    /// <summary>The index of each machine in the portfolio's list of its kind.</summary>
    public List<int> Machines { get; }

    /// <summary>
    /// One machine's part of the energy of some hours. Up to the planned total, the machines are taken to have shared
    /// it as planned. What lies above goes to them in proportion to the capacity that the plan left unused.
    /// </summary>
    /// <param name="plannedMwh">For each of the <see cref="Machines"/>, its planned energy.</param>
    public double ComputeEnergyMwh(int machine, double totalMwh, double[] plannedMwh, double hours)
    {
        var position = Machines.IndexOf(machine);
        var excessMwh = totalMwh - plannedMwh.Sum();
        if (Machines.Count == 1 || excessMwh <= 0)
        {
            return totalMwh * ShareOf(position, plannedMwh);
        }

        double[] unusedMwh = [.. capacitiesMw.Zip(plannedMwh, (mw, planned) => Math.Max(0, (mw * hours) - planned))];
        return plannedMwh[position] + (excessMwh * ShareOf(position, unusedMwh));
    }

    /// <summary>
    /// One machine's part of the load at one time. As few machines as can carry it are taken to run, in the order of
    /// the case, and each at the same share of its capacity.
    /// </summary>
    public double ComputeLoadMw(int machine, double totalMw)
    {
        var runningCount = 1;
        while (runningCount < Machines.Count && MaxOverload * capacitiesMw.Take(runningCount).Sum() < totalMw)
        {
            runningCount++;
        }

        var position = Machines.IndexOf(machine);
        return position < runningCount ? totalMw * ShareOf(position, capacitiesMw[..runningCount]) : 0;
    }

    /// <summary>One weight's share of all. If all are 0, they share equally.</summary>
    private static double ShareOf(int position, double[] weights)
    {
        var sum = weights.Sum();
        return sum > 0 ? weights[position] / sum : 1.0 / weights.Length;
    }
}
