using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>The mean load of a machine over a stage.</summary>
/// <param name="Online">For one with a commitment, the mean share of it that is on.</param>
internal sealed record StageLoad(string Machine, int Stage, double Mw, double? Online);

/// <summary>What the plants make over the horizon, on average over the scenarios and not discounted.</summary>
/// <param name="Cost">Their running costs or, where they have one, their full cost. Trade is not in it.</param>
/// <param name="Mwh">By machine. For a pump, what it uses.</param>
/// <param name="Loads">Of the machines that have a commitment.</param>
internal sealed record Production(
    double Cost,
    double Co2Tonnes,
    IReadOnlyDictionary<string, double> Mwh,
    IReadOnlyList<StageLoad> Loads
)
{
    /// <summary>Null for a case of plain hydro.</summary>
    public static Production? FromPaths(Problem problem, IReadOnlyList<Trajectory> paths)
    {
        var (portfolio, ledger) = (problem.Portfolio, problem.FlowLayout);
        if (!portfolio.ReportsProduction)
        {
            return null;
        }

        (string Name, int Entry)[][] machines =
        [
            [.. portfolio.Turbines.Select((one, i) => (one.Name, FlowLayout.TurbineEntry(i)))],
            [.. portfolio.Pumps.Select((one, i) => (one.Name, ledger.PumpEntry(i)))],
            [.. portfolio.Generators.Select((one, i) => (one.Name, ledger.GeneratorEntry(i)))],
        ];
        return new Production(
            Total(ledger.CostEntry),
            Total(ledger.Co2Entry),
            machines
                .SelectMany(kind => kind)
                .GroupBy(one => one.Name)
                .ToDictionary(same => same.Key, same => same.Sum(one => Total(one.Entry))),
            [
                .. from machine in problem.CommittedMachines.Index()
                from stage in problem.Stages.Index()
                let entry = machines[(int)machine.Item.Kind][machine.Item.Index].Entry
                select new StageLoad(
                    machine.Item.Name,
                    stage.Index,
                    Mean(stage.Index, entry) / stage.Item.Hours,
                    Mean(stage.Index, ledger.OnlineHoursEntry(machine.Index)) / stage.Item.Hours
                ),
            ]
        );

        double Mean(int stage, int entry) => paths.Sum(path => path.Probability * path.FlowsIn(stage)[entry]) + 0.0;

        double Total(int entry) => Enumerable.Range(0, problem.Stages.Count).Sum(stage => Mean(stage, entry));
    }
}
