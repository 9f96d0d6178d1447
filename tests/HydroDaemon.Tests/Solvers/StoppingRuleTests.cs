using HydroDaemon.Planning.Solvers.Benders;
using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Tests.Solvers;

public class StoppingRuleTests
{
    private static readonly StoppingRule Rule = new(RelativeGap: 0.01, MaxIterations: 30, TimeSpan.FromSeconds(10))
    {
        HasIntegers = false,
        IsEnumerable = true,
    };

    [Fact]
    public void The_gap_is_a_share_of_the_bound_or_of_one_unit_of_currency()
    {
        Assert.Equal(5, Rule.AbsoluteGap(upperBound: -500, moneyUnit: 100), precision: 12);
        Assert.Equal(0.0001, Rule.AbsoluteGap(upperBound: 0, moneyUnit: 100), precision: 12);
    }

    [Fact]
    public void The_low_end_of_the_confidence_interval_must_be_within_the_gap()
    {
        Assert.True(Rule.HasConverged(Evaluate(value: 995, error: 4, residual: 50), upperBound: 1000, absoluteGap: 10));
        Assert.False(Rule.HasConverged(Evaluate(value: 995, error: 6, residual: 0), upperBound: 1000, absoluteGap: 10));
        Assert.False(Rule.HasConverged(evaluation: null, upperBound: 1000, absoluteGap: 10));
    }

    [Fact]
    public void With_integers_it_is_enough_that_cuts_have_little_left_to_give()
    {
        var rule = Rule with { HasIntegers = true };

        Assert.True(rule.HasConverged(Evaluate(value: 900, error: 0, residual: 9), upperBound: 1000, absoluteGap: 10));
        Assert.False(
            rule.HasConverged(Evaluate(value: 900, error: 0, residual: 11), upperBound: 1000, absoluteGap: 10)
        );
    }

    [Fact]
    public void Only_the_real_policy_on_as_many_scenarios_as_possible_ends_the_training()
    {
        var sampled = TrainingPhase.Exact with { Coverage = ScenarioCoverage.Sampled };
        var relaxed = TrainingPhase.Exact with { Integrality = Integrality.Relaxed };

        Assert.True(Rule.AcceptsConvergenceIn(TrainingPhase.Exact));
        Assert.False(Rule.AcceptsConvergenceIn(relaxed));
        Assert.False(Rule.AcceptsConvergenceIn(sampled));
        Assert.True((Rule with { IsEnumerable = false }).AcceptsConvergenceIn(sampled));
    }

    [Fact]
    public void The_budget_ends_with_the_iterations_or_with_the_time()
    {
        Assert.False(Rule.IsOutOfBudget(iteration: 29, TimeSpan.FromSeconds(9)));
        Assert.True(Rule.IsOutOfBudget(iteration: 30, TimeSpan.FromSeconds(9)));
        Assert.True(Rule.IsOutOfBudget(iteration: 1, TimeSpan.FromSeconds(11)));
    }

    private static PolicyEvaluation Evaluate(double value, double error, double residual) =>
        new(new ForwardStep(parent: null, NodeProgram.RootStage, node: 0), [], IsExact: false, value, error, residual);
}
