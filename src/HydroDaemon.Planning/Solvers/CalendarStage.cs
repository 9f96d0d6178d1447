using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers;

/// <summary>
/// A calendar stage is a stage as the case defines it and the plan reports it. In the near term of a live plan, a solver
/// sees it as several stages of a day each. Anywhere else it is one.
/// </summary>
/// <param name="First">The index of the solver's first stage in it.</param>
/// <param name="HoursByStage">The hours of each of the solver's stages in it.</param>
internal sealed record CalendarStage(int First, double[] HoursByStage)
{
    /// <summary>The index of the solver's last stage in it.</summary>
    public int Last => First + HoursByStage.Length - 1;

    public IEnumerable<int> Stages => Enumerable.Range(First, HoursByStage.Length);

    public double Hours { get; } = HoursByStage.Sum();

    public static List<CalendarStage> ListAll(IReadOnlyList<Stage> stages)
    {
        var calendarStages = new List<CalendarStage>();
        var hours = new List<double>();
        foreach (var (t, stage) in stages.Index())
        {
            hours.Add(stage.Hours);
            if (stage.EndsCalendarStage)
            {
                calendarStages.Add(new CalendarStage(First: t + 1 - hours.Count, [.. hours]));
                hours.Clear();
            }
        }

        return calendarStages;
    }

    /// <summary>The mean of a figure of the solver's stages, weighted by their hours.</summary>
    public double AverageOverHours(Func<int, double> figureOfStage)
    {
        // Averaging the differences from the first keeps a figure that is the same throughout free of rounding.
        var first = figureOfStage(First);
        var sum = 0.0;
        for (var part = 1; part < HoursByStage.Length; part++)
        {
            sum += HoursByStage[part] * (figureOfStage(First + part) - first);
        }

        return first + (sum / Hours);
    }

    /// <summary>
    /// By how much a path violates a limit here. That is the sum of the amounts or, for a level, the greatest depth.
    /// </summary>
    public double ViolationOn(Trajectory path, SoftLimit limit, Problem problem)
    {
        var violation = 0.0;
        for (var stage = First; stage <= Last; stage++)
        {
            var amount = path.FlowsIn(stage)[limit.Entry];
            if (limit.IsOnLevel && amount > 0)
            {
                violation = Math.Max(violation, EstimateDepth(path, stage, limit, problem));
            }
            else
            {
                violation += amount;
            }
        }

        return violation;
    }

    /// <summary>
    /// A stage's flows add up the depths after all its balance periods, and its levels give only the last. The greater of
    /// their mean and the last is the greatest depth if that is steady or grows.
    /// </summary>
    private static double EstimateDepth(Trajectory path, int stage, SoftLimit limit, Problem problem)
    {
        var periods = problem.BalancePeriods(stage);
        var totalWeight = limit.IsPriced
            ? periods.Sum(period =>
                CountDays(problem, limit, problem.Graph.ContextAt(stage, path.Nodes[stage], period.Last))
            )
            : periods.Sum(period => LevelRule.ViolationWeightAt(problem, stage, period.Last));
        var depth = path.FlowsIn(stage)[limit.Entry] / totalWeight;

        var reservoir = limit.Reservoir!.Value;
        var end = problem.Graph.ContextAt(stage, path.Nodes[stage], problem.LastBlockOf(stage));
        foreach (var bound in problem.LevelRuleAt(reservoir, end).SoftBounds)
        {
            if (bound.Entry == limit.Entry)
            {
                depth = Math.Max(depth, bound.ViolationAt(path.LevelsAfter(stage)[reservoir]));
            }
        }

        return depth;
    }

    /// <summary>For how many days a level that violates a priced limit after a block is charged.</summary>
    private static double CountDays(Problem problem, SoftLimit limit, BlockContext at) =>
        problem
            .LevelRuleAt(limit.Reservoir!.Value, at)
            .SoftBounds.Where(bound => bound.Entry == limit.Entry)
            .Sum(bound => bound.Weight);
}
