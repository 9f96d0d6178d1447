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
    public static Production? Of(Problem problem, IReadOnlyList<Trajectory> paths)
    {
        var (portfolio, ledger) = (problem.Portfolio, problem.Ledger);
        if (!portfolio.HasAccounts)
        {
            return null;
        }

        (string Name, int Entry)[][] machines =
        [
            [.. portfolio.Turbines.Select((one, i) => (one.Name, Ledger.Turbine(i)))],
            [.. portfolio.Pumps.Select((one, i) => (one.Name, ledger.Pump(i)))],
            [.. portfolio.Generators.Select((one, i) => (one.Name, ledger.Generator(i)))],
        ];
        return new Production(
            Total(ledger.Cost),
            Total(ledger.Co2),
            machines
                .SelectMany(kind => kind)
                .GroupBy(one => one.Name)
                .ToDictionary(same => same.Key, same => same.Sum(one => Total(one.Entry))),
            [
                .. from machine in problem.Committed.Index()
                from stage in problem.Stages.Index()
                let entry = machines[(int)machine.Item.Kind][machine.Item.Index].Entry
                select new StageLoad(
                    machine.Item.Name,
                    stage.Index,
                    Mean(stage.Index, entry) / stage.Item.Hours,
                    Mean(stage.Index, ledger.Online(machine.Index)) / stage.Item.Hours
                ),
            ]
        );

        double Mean(int stage, int entry) => paths.Sum(path => path.Probability * path.Amounts(stage)[entry]) + 0.0;

        double Total(int entry) => Enumerable.Range(0, problem.Stages.Count).Sum(stage => Mean(stage, entry));
    }
}
