using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>A stage load is the mean load of a machine over a stage's hours and over the scenarios.</summary>
/// <param name="Online">For a machine with a unit commitment, the mean share of it that is on.</param>
internal sealed record StageLoad(string Machine, int Stage, double Mw, double? Online);

/// <summary>
/// Production is what the plants make over the horizon, on average over the scenarios and not discounted.
/// </summary>
/// <param name="Cost">Their running costs or, where they have one, their full cost. Trade is not included.</param>
/// <param name="Mwh">By machine name, the energy that it makes. For a pump, it is the energy that it uses.</param>
/// <param name="Loads">For each machine that has a unit commitment, its load in each stage.</param>
internal sealed record Production(
    double Cost,
    double Co2Tonnes,
    IReadOnlyDictionary<string, double> Mwh,
    IReadOnlyList<StageLoad> Loads
)
{
    /// <summary>Adds up the production of simulated paths. It returns null for a case of plain hydro.</summary>
    public static Production? FromPaths(Problem problem, IReadOnlyList<Trajectory> paths)
    {
        if (!problem.Portfolio.ReportsProduction)
        {
            return null;
        }

        return new Production(
            Cost: MeanOverHorizon(problem, paths, problem.FlowLayout.CostEntry),
            Co2Tonnes: MeanOverHorizon(problem, paths, problem.FlowLayout.Co2Entry),
            Mwh: SumEnergyByMachine(problem, paths),
            Loads: ComputeStageLoads(problem, paths)
        );
    }

    private static Dictionary<string, double> SumEnergyByMachine(Problem problem, IReadOnlyList<Trajectory> paths)
    {
        var portfolio = problem.Portfolio;
        var mwhByName = new Dictionary<string, double>();
        AddMachines(MachineKind.Turbine, portfolio.Turbines.Select(turbine => turbine.Name));
        AddMachines(MachineKind.Pump, portfolio.Pumps.Select(pump => pump.Name));
        AddMachines(MachineKind.Generator, portfolio.Generators.Select(generator => generator.Name));
        return mwhByName;

        // Machines of different kinds that share a name are added up.
        void AddMachines(MachineKind kind, IEnumerable<string> names)
        {
            foreach (var (index, name) in names.Index())
            {
                var mwh = MeanOverHorizon(problem, paths, EnergyEntryOf(problem.FlowLayout, kind, index));
                mwhByName[name] = mwhByName.GetValueOrDefault(name) + mwh;
            }
        }
    }

    private static List<StageLoad> ComputeStageLoads(Problem problem, IReadOnlyList<Trajectory> paths)
    {
        var loads = new List<StageLoad>();
        foreach (var (committedIndex, machine) in problem.CommittedMachines.Index())
        {
            var energyEntry = EnergyEntryOf(problem.FlowLayout, machine.Kind, machine.Index);
            var onlineHoursEntry = problem.FlowLayout.OnlineHoursEntry(committedIndex);
            foreach (var (t, stage) in problem.CalendarStages.Index())
            {
                var meanMw = stage.Stages.Sum(part => MeanInStage(paths, part, energyEntry)) / stage.Hours;
                var onlineShare = stage.Stages.Sum(part => MeanInStage(paths, part, onlineHoursEntry)) / stage.Hours;
                loads.Add(new StageLoad(machine.Name, t, meanMw, onlineShare));
            }
        }

        return loads;
    }

    /// <summary>The place of a machine's MWh in the flow vector.</summary>
    /// <param name="index">The machine's index among those of its kind.</param>
    private static int EnergyEntryOf(FlowLayout layout, MachineKind kind, int index) =>
        kind switch
        {
            MachineKind.Turbine => FlowLayout.TurbineEntry(index),
            MachineKind.Pump => layout.PumpEntry(index),
            _ => layout.GeneratorEntry(index),
        };

    /// <summary>An entry of the flow vector, summed over the stages and averaged over the paths.</summary>
    private static double MeanOverHorizon(Problem problem, IReadOnlyList<Trajectory> paths, int entry) =>
        Enumerable.Range(0, problem.Stages.Count).Sum(stage => MeanInStage(paths, stage, entry));

    private static double MeanInStage(IReadOnlyList<Trajectory> paths, int stage, int entry) =>
        paths.Sum(path => path.Probability * path.FlowsIn(stage)[entry]);
}
