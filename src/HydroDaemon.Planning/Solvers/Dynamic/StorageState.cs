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

    public StorageState(Problem problem)
    {
        this.problem = problem;
        if (problem.Portfolio.Lakes is [var lake])
        {
            var reservoir = problem.Portfolio.Reservoirs[lake];
            Lake = lake;
            InitialLevel = reservoir.InitialLevel;
            MaxLevel = Math.Max(InitialLevel, problem.Graph.MaxValueOf(reservoir.MaxLevel));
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
        var withinLimits = valueAfter.RestrictTo(rule.Min, rule.Max, LevelTolerance);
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
}
