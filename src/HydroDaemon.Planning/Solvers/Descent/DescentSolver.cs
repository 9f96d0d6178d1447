using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>
/// Solves one pumped storage against an open market, by <see cref="StorageDescent"/> on the whole tree.
/// </summary>
internal sealed class DescentSolver : SpecialisedSolver
{
    public override string Name => "descent";

    protected override FeatureSet SupportedFeatures => StorageDispatch.SupportedFeatures;

    public override Solution? Solve(Problem problem, SolveOptions options)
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

    protected override string? FindStructuralRefusal(Problem problem) =>
        problem.Portfolio.Reservoirs.Count == 1
            ? BlockTree.Refusal(problem)
            : "it needs one storage, and no other plant";
}
