namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>The one state of the dynamic program. A case without storage has a lake that holds nothing.</summary>
internal sealed class StorageState
{
    private readonly Problem problem;

    public StorageState(Problem problem)
    {
        this.problem = problem;
        Index = problem.Portfolio.Lakes is [var only] ? only : null;
        if (Index is { } index)
        {
            InitialLevel = problem.Portfolio.Reservoirs[index].InitialLevel;
            MaxLevel = Math.Max(InitialLevel, problem.Graph.MaxValueOf(problem.Portfolio.Reservoirs[index].Max));
        }

        JumpWidth = 1e-10 * (MaxLevel > 0 ? MaxLevel : 1);
    }

    public int? Index { get; }

    public double InitialLevel { get; }

    /// <summary>The highest level that can occur.</summary>
    public double MaxLevel { get; }

    /// <summary>The width that stands for a jump.</summary>
    public double JumpWidth { get; }

    /// <summary>By how much a level may miss a limit through rounding.</summary>
    public double LevelTolerance => 2 * JumpWidth;

    /// <summary>The value of ending a block on each level: what comes after, within the limits there and less their penalties.</summary>
    public PiecewiseLinear? ApplyLevelRule(PiecewiseLinear? after, int stage, int node, int block)
    {
        if (Index is not { } index || after is null)
        {
            return after;
        }

        var rule = problem.LevelRuleAt(index, problem.Graph.ContextAt(stage, node, block));
        var allowed = after.RestrictTo(rule.Min, rule.Max, LevelTolerance);
        return rule is { SoftBounds: [], EndValue: 0 }
            ? allowed
            : allowed?.Plus(level => LevelReward(rule, stage, level), rule.SoftBounds.Select(bound => bound.Level));
    }

    /// <summary>The end value less the penalties, discounted.</summary>
    public double LevelReward(in LevelRule rule, int stage, double level)
    {
        var reward = rule.EndValue * level;
        foreach (var bound in rule.SoftBounds)
        {
            reward -= problem.Penalties!.CostOf(stage, bound.Entry) * bound.ViolationAt(level);
        }

        return reward * problem.Stages[stage].Discount;
    }
}
