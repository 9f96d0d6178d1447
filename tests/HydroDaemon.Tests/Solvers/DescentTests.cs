using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Descent;

namespace HydroDaemon.Tests.Solvers;

public class DescentTests
{
    private static readonly SolveOptions Tight = new(Gap: 1e-9, Threads: 1);

    [Fact]
    public void It_equals_the_linear_program_on_unbalanced_trees_with_negative_prices()
    {
        var feasible = 0;
        Assert.All(Enumerable.Range(0, 300), seed =>
        {
            var planningCase = Case.Parse(RandomStorage.Text(seed), $"seed-{seed}.yaml");
            feasible += AssertAgree(Problem.FromExplicitCase(planningCase, (ExplicitHorizon)planningCase.Horizon))
                ? 1
                : 0;
        });
        Assert.InRange(feasible, 200, 299);
    }

    [Fact]
    public void It_equals_the_linear_program_on_a_deep_tree() =>
        Assert.True(AssertAgree(RandomStorage.Binary(300, 30)));

    // 10 MWh bought at 10 store 8. They are sold at 50 or, one time in four, kept from a price of 18 for an end value of 20.
    [Fact]
    public void The_optimality_condition_holds_after_the_descent_and_fails_at_another_price()
    {
        var planningCase = Case.Parse(
            """
            horizon: {stageHours: [1, 1]}
            reservoirs: {lake: {max: 8, initial: 0, endValue: 20, maxSpill: 0}}
            turbines: {unit: {from: lake, maxMw: 8}}
            pumps: {pump: {to: lake, maxMw: 10, efficiency: 0.8}}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{values: {spot: 10}}]
              - nodes: [{probability: 0.75, values: {spot: 50}}, {probability: 0.25, values: {spot: 18}}]
            """,
            "storage.yaml"
        );
        var problem = Problem.FromExplicitCase(planningCase, (ExplicitHorizon)planningCase.Horizon);
        var storage = new StorageDescent(problem, new BlockTree(problem.Graph), 0);
        Assert.True(storage.TryStartFrom(0));
        storage.Descend([0, 10, 50, 18]);
        Assert.True(storage.IsOptimal());
        Assert.Equal(-100 + (0.75 * 400) + (0.25 * 160), storage.ComputeObjective(), 9);
        storage.SetPrice(1, 40);
        Assert.False(storage.IsOptimal());

        // From 4 MWh, one more is sold at 50 or kept.
        var plan = Planner.Solve(planningCase, new SolveOptions("descent"));
        Assert.Equal(("optimal", 42.5), (plan.Status, Math.Round(plan.WaterValues[0].Values[5], 6)));
    }

    private static bool AssertAgree(Problem problem)
    {
        var (descent, linear) = (
            SolverChoice.Descent.Solve(problem, Tight),
            SolverChoice.Extensive.Solve(problem, Tight)
        );
        Assert.Equal(linear is null, descent is null);
        if (descent is null)
        {
            return false;
        }

        var (simulation, tolerance) = (
            new Simulation(problem, descent.Policy, new RandomStreams("", 0), Tight.Parallel),
            1e-7 * (100 + Math.Abs(linear!.Objective))
        );
        Assert.Equal(linear.Objective, descent.Objective, tolerance);
        Assert.Equal(linear.Objective, simulation.ComputeObjective(), tolerance);
        Assert.Equal(descent.Objective, descent.Bound);
        WaterBalance.AssertHolds(problem, simulation);
        return true;
    }
}
