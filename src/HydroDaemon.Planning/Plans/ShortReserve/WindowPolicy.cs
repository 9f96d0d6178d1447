using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Holds one award of a window's lots, and schedules each path of the fan best under it.</summary>
/// <param name="award">By lot, the MW. The lots are the offer decisions of the window's problem.</param>
internal sealed class WindowPolicy(FanSolver solver, double[] award) : IPolicy
{
    public bool IsExpensiveToSimulate => FanSolver.NeedsDiving(solver.Problem);

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) => solver.Simulate(award, paths);

    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    ) => throw new NotSupportedException("A window takes its water values from the plan.");

    /// <summary>Values other awards. A lot that a choice leaves out keeps the size that it has here.</summary>
    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers)
    {
        var awards = firstOffers.Select(ChangeAward).ToList();
        var plans = new ConditionalPlan?[awards.Count];
        foreach (var (index, value) in solver.ComputeValues(awards).Index())
        {
            if (value is not null)
            {
                plans[index] = new ConditionalPlan(value.Value, new WindowPolicy(solver, awards[index]));
            }
        }

        return plans;
    }

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths) =>
        new OfferSearch(solver).FindBreakEvenPrice(offer, award);

    private double[] ChangeAward(Dictionary<int, double> mwByLot) =>
        [.. award.Select((mw, lot) => mwByLot.GetValueOrDefault(lot, mw))];
}
