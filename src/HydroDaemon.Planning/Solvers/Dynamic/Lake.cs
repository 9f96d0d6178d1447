namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>The one state of the dynamic program. A case without storage has a lake that holds nothing.</summary>
internal sealed class Lake
{
    private readonly Problem problem;

    public Lake(Problem problem)
    {
        this.problem = problem;
        Index = problem.Portfolio.Lakes is [var only] ? only : null;
        if (Index is { } index)
        {
            Initial = problem.Portfolio.Reservoirs[index].Initial;
            Top = Math.Max(Initial, problem.Graph.Highest(problem.Portfolio.Reservoirs[index].Max));
        }

        Ramp = 1e-10 * (Top > 0 ? Top : 1);
    }

    public int? Index { get; }

    public double Initial { get; }

    /// <summary>The highest level that can occur.</summary>
    public double Top { get; }

    /// <summary>The width that stands for a jump.</summary>
    public double Ramp { get; }

    /// <summary>By how much a level may miss a limit through rounding.</summary>
    public double Slack => 2 * Ramp;

    /// <summary>The value of ending a block on each level: what comes after, within the limits there and less their penalties.</summary>
    public Curve? Ending(Curve? after, int stage, int node, int block)
    {
        if (Index is not { } index || after is null)
        {
            return after;
        }

        var rule = problem.Rule(index, problem.Graph.At(stage, node, block));
        var allowed = after.Within(rule.Min, rule.Max, Slack);
        return rule is { Soft: [], Worth: 0 }
            ? allowed
            : allowed?.Plus(level => Reward(rule, stage, level), rule.Soft.Select(bound => bound.Level));
    }

    /// <summary>The end value less the penalties, discounted.</summary>
    public double Reward(in LevelRule rule, int stage, double level)
    {
        var reward = rule.Worth * level;
        foreach (var bound in rule.Soft)
        {
            reward -= problem.Penalties!.Of(stage, bound.Entry) * bound.Breach(level);
        }

        return reward * problem.Stages[stage].Discount;
    }
}
