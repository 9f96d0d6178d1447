using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// Describes the one continuous state of the dynamic program: the level of the lake. A case without storage is treated
/// as if it had a lake that holds nothing.
/// </summary>
internal sealed class StorageState
{
    /// <summary>As a share of the lake, a jump is far too narrow to matter, yet far wider than rounding.</summary>
    private const double RelativeJumpWidth = 1e-10;

    private readonly Problem problem;

    /// <summary>A soft <c>min</c> that can always be kept, or 0 if there is none.</summary>
    /// <remarks>
    /// It is treated as hard. Its penalty would bend the value functions so sharply that levels to which no plan goes
    /// would take all the knots, and their error would dwarf the objective.
    /// </remarks>
    private readonly double lowestKeptLevel;

    public StorageState(Problem problem)
    {
        this.problem = problem;
        if (problem.Portfolio.Lakes is [var lake])
        {
            var reservoir = problem.Portfolio.Reservoirs[lake];
            Lake = lake;
            InitialLevel = reservoir.InitialLevel;
            MaxLevel = Math.Max(InitialLevel, problem.Graph.MaxValueOf(reservoir.MaxLevel));
            lowestKeptLevel = FindLowestKeptLevel(lake);
        }

        JumpWidth = RelativeJumpWidth * (MaxLevel > 0 ? MaxLevel : 1);
    }

    /// <summary>The lake's index among the reservoirs, or null if the case has no lake.</summary>
    public int? Lake { get; }

    public double InitialLevel { get; }

    /// <summary>The highest level that can occur in any stage.</summary>
    public double MaxLevel { get; }

    /// <summary>The width of the ramp that stands for a jump in a value function.</summary>
    public double JumpWidth { get; }

    /// <summary>By how much a level may miss a limit through rounding. It covers the ramp of a jump.</summary>
    public double LevelTolerance => 2 * JumpWidth;

    /// <summary>
    /// Computes the value of ending a block on each level: the value of what comes after it, cut to the block's hard
    /// limits, plus the <see cref="LevelReward"/>. Returns null if no level is feasible.
    /// </summary>
    public PiecewiseLinear? ApplyLevelRule(PiecewiseLinear? valueAfter, int stage, int node, int block)
    {
        if (Lake is not { } lake || valueAfter is null)
        {
            return valueAfter;
        }

        var rule = problem.LevelRuleAt(lake, problem.Graph.ContextAt(stage, node, block));
        var withinLimits = valueAfter.RestrictTo(Math.Max(rule.Min, lowestKeptLevel), rule.Max, LevelTolerance);
        var hasReward = rule.SoftBounds.Length > 0 || rule.EndValue != 0;
        if (withinLimits is null || !hasReward)
        {
            return withinLimits;
        }

        var kinks = rule.SoftBounds.Select(bound => bound.Level).Concat(rule.EndValueDecline?.Levels ?? []);
        return withinLimits.Plus(level => LevelReward(rule, stage, level), kinks);
    }

    /// <summary>What a level itself earns, discounted: its end value, less the penalties for soft limits.</summary>
    public double LevelReward(in LevelRule rule, int stage, double level)
    {
        var reward = (rule.EndValue * level) - (rule.EndValueDecline?.LossAt(level) ?? 0);
        foreach (var bound in rule.SoftBounds)
        {
            reward -= problem.Penalties!.CostOf(stage, bound.Entry) * bound.Weight * bound.ViolationAt(level);
        }

        return reward * problem.Stages[stage].Discount;
    }

    /// <summary>
    /// Every other limit gives way before <c>min</c>, unless the case gives it a price. So a lake that starts on or
    /// above a constant <c>min</c> stays there, provided that nature takes no water out.
    /// </summary>
    private double FindLowestKeptLevel(int lake)
    {
        var reservoir = problem.Portfolio.Reservoirs[lake];
        if (problem.Penalties is null || reservoir.MinLevel is not ConstantParameter min)
        {
            return 0;
        }

        var limit = problem.FlowLayout.SoftLimitAt(problem.FlowLayout.ViolationEntry(LimitKind.MinLevel, lake));
        var isKept = !limit.IsPriced && InitialLevel >= min.Number && !problem.Graph.IsEverNegative(reservoir.Inflow);
        return isKept ? min.Number : 0;
    }
}
