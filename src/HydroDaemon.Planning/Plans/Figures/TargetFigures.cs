using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>
/// Makes the reservoir targets that a live plan publishes: a band of levels and a water value for each time.
/// </summary>
/// <remarks>Every target is the end of a simulated stage, so the targets balance the water and keep the limits.</remarks>
internal sealed class TargetFigures(LiveProblem live, Problem problem, PlanFigures figures)
{
    public List<ReservoirPlan> CreateReservoirPlans()
    {
        var plans = new List<ReservoirPlan>();
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            var plan = new ReservoirPlan(
                Name: reservoir.Name,
                Unit: reservoir.Unit.Name,
                Level: reservoir.InitialLevel,
                Capacity: problem.Graph.MaxValueOf(reservoir.MaxLevel),
                MeasuredAt: live.Inputs.FindLevel(reservoir.Name)?.Time,
                Targets: [.. figures.StagesWithTargets.Select(stage => CreateTarget(stage, r))]
            );
            plans.Add(plan);
        }

        return plans;
    }

    private TimedTarget CreateTarget(int stage, int reservoir)
    {
        var time = problem.Stages[stage].Time!.Value.End;
        var waterValue = figures.WaterValuesAfter(stage).AtMean[reservoir] + live.WaterValueShiftOf(reservoir);

        // A pinned level is published as it was given. An alert says if it may be missed.
        if (problem.PinnedLevels.TryGetValue(new PinKey(stage, reservoir), out var pinnedLevel))
        {
            return TimedTarget.AtLevel(time, pinnedLevel, waterValue);
        }

        var level = figures.Simulation.LevelAfter(stage, reservoir);
        return new TimedTarget(time, level.Mean, level.P10, level.P50, level.P90, waterValue);
    }
}
