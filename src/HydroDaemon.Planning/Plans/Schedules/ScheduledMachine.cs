using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Schedules;

/// <summary>A scheduled machine is a turbine, a pump or a generator, with its places in the flow vector.</summary>
internal sealed record ScheduledMachine(string Name, MachineKind Kind, int EnergyEntry, int RevenueEntry)
{
    public bool IsPump => Kind == MachineKind.Pump;

    /// <summary>Lists the turbines, then the pumps, and then the generators.</summary>
    public static List<ScheduledMachine> ListAll(Portfolio portfolio, FlowLayout layout)
    {
        var machines = new List<ScheduledMachine>();
        foreach (var (index, turbine) in portfolio.Turbines.Index())
        {
            Add(turbine.Name, MachineKind.Turbine, index, FlowLayout.TurbineEntry(index));
        }

        foreach (var (index, pump) in portfolio.Pumps.Index())
        {
            Add(pump.Name, MachineKind.Pump, index, layout.PumpEntry(index));
        }

        foreach (var (index, generator) in portfolio.Generators.Index())
        {
            Add(generator.Name, MachineKind.Generator, index, layout.GeneratorEntry(index));
        }

        return machines;

        void Add(string name, MachineKind kind, int index, int energyEntry) =>
            machines.Add(new ScheduledMachine(name, kind, energyEntry, layout.Revenues.MachineEntry(kind, index)));
    }
}
