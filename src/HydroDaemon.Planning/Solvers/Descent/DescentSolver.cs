using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>
/// Solves one pumped storage against an open market, by <see cref="StorageDescent"/> on the whole tree.
/// </summary>
internal sealed class DescentSolver : ISolver
{
    public string Name => "descent";

    public string? Refusal(Problem problem)
    {
        if (problem.Portfolio is not { Reservoirs: [{ IsIntake: false }], Generators.Count: 0 })
        {
            return "it needs one storage, and no other plant";
        }

        var zone = problem.Portfolio.Zones[0];
        if (zone is not { IsOpenMarket: true, DemandMw: ConstantParameter { Number: 0 }, SpinningReserveMw: null })
        {
            return "it needs a market without limits, fees or demand";
        }

        if (problem.Portfolio.ReportsProduction)
        {
            return "it knows no fuel and no commitment";
        }

        return BlockTree.Refusal(problem);
    }

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var schedule = new MarketSchedule(problem, new BlockTree(problem.Graph));
        if (!schedule.TryOptimiseFrom(problem.Portfolio.Reservoirs[MarketSchedule.Lake].InitialLevel))
        {
            return null;
        }

        var objective = schedule.Storage.ComputeObjective();
        double? bound = schedule.Storage.IsOptimal() ? objective : null;
        return new Solution(new DescentPolicy(problem, schedule), objective, Error: 0, bound, HitTimeLimit: false);
    }
}
