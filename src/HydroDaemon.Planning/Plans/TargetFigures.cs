using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// Makes the reservoir targets that a live plan publishes: a band of levels and a water value for each time.
/// </summary>
internal sealed class TargetFigures(LiveProblem live, Problem problem, IPolicy policy, PlanFigures figures)
{
    // A level within this share of the capacity from a limit is at that limit, but for the solver's rounding.
    private const double AtLimitTolerance = 1e-6;

    private readonly PlanningInputs inputs = live.Inputs;
    private readonly Instant dailyTargetsEnd = Timetable.EndOfDailyDetail(live.Inputs.At, live.Case.Live.TimeZone);

    // These can take another solve, and most plans do not need them.
    private readonly Lazy<double[]?> initialWaterValues = new(policy.InitialWaterValues);

    /// <param name="points">The simulated levels at each time that gets a target.</param>
    public List<ReservoirPlan> CreateReservoirPlans(IReadOnlyList<WithinStages.Point> points)
    {
        var plans = new List<ReservoirPlan>();
        foreach (var (r, reservoir) in problem.Portfolio.Reservoirs.Index())
        {
            var plan = new ReservoirPlan(
                Name: reservoir.Name,
                Unit: reservoir.Unit.Name,
                Level: reservoir.InitialLevel,
                Capacity: problem.Graph.MaxValueOf(reservoir.MaxLevel),
                MeasuredAt: inputs.FindLevel(reservoir.Name)?.Time,
                Targets: CreateTargets(points, r)
            );
            plans.Add(plan);
        }

        return plans;
    }

    private List<TimedTarget> CreateTargets(IReadOnlyList<WithinStages.Point> points, int reservoir)
    {
        var shift = live.WaterValueShiftOf(reservoir);
        var targets = new List<TimedTarget>();
        foreach (var stagePoints in points.GroupBy(point => point.Stage))
        {
            var stage = stagePoints.Key;
            var valueAtEnd = figures.WaterValues[stage].AtMean[reservoir];
            var dailyValue = stagePoints.Any(IsDailyTarget) ? ChooseDailyWaterValue(stage, reservoir) : valueAtEnd;
            foreach (var point in stagePoints)
            {
                var waterValue = IsDailyTarget(point) ? dailyValue : valueAtEnd;
                targets.Add(CreateTarget(point, reservoir, waterValue + shift));
            }
        }

        return targets;
    }

    private bool IsDailyTarget(WithinStages.Point point) => point.Time <= dailyTargetsEnd;

    private TimedTarget CreateTarget(WithinStages.Point point, int reservoir, double waterValue)
    {
        // A pinned level is published as it was given. An alert says if it may be missed.
        var isStageEnd = point.Time == live.StageEnds[point.Stage];
        if (isStageEnd && problem.PinnedLevels.TryGetValue(new PinKey(point.Stage, reservoir), out var pinnedLevel))
        {
            return TimedTarget.AtLevel(point.Time, pinnedLevel, waterValue);
        }

        var level = point.Levels[reservoir];
        return new TimedTarget(point.Time, level.Mean, level.P10, level.P50, level.P90, waterValue);
    }

    /// <summary>
    /// The water value of a stage's daily targets: that at its end or, where that misleads, at its start.
    /// </summary>
    /// <remarks>
    /// A full lake cannot carry more water past the end of a stage, and an empty one cannot borrow any from beyond it.
    /// Water inside such a stage is not worth what it would be at the end, so a daily target takes the value at the
    /// start.
    /// </remarks>
    private double ChooseDailyWaterValue(int stage, int reservoir)
    {
        var valueAtEnd = figures.WaterValues[stage].AtMean[reservoir];
        if (!MayEndAtLimit(stage, reservoir))
        {
            return valueAtEnd;
        }

        // Not every method can tell the values at the start of the plan.
        var valuesAtStart = stage == 0 ? initialWaterValues.Value : figures.WaterValues[stage - 1].AtMean;
        if (valuesAtStart is null || !double.IsFinite(valuesAtStart[reservoir]))
        {
            return valueAtEnd;
        }

        return valuesAtStart[reservoir];
    }

    /// <summary>
    /// Whether a lake ends a stage full or empty on any path. Intakes and basins that cycle daily do not count.
    /// </summary>
    private bool MayEndAtLimit(int stage, int reservoir)
    {
        var lake = problem.Portfolio.Reservoirs[reservoir];
        if (lake.IsIntake || problem.Portfolio.CyclesDaily(reservoir))
        {
            return false;
        }

        var lastBlock = problem.Stages[stage].Blocks.Count - 1;
        var minLevel = problem.Graph.MaxValueOf(lake.MinLevel, stage, lastBlock);
        var maxLevel = problem.Graph.MaxValueOf(lake.MaxLevel, stage, lastBlock);
        var endLevels = figures.Simulation.Paths.Select(path => path.LevelsAfter(stage)[reservoir]);
        return endLevels.Any(level => Math.Min(maxLevel - level, level - minLevel) < AtLimitTolerance * maxLevel);
    }
}
