using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Descent;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Nowak's descent finds the exact optimum of one pumped storage on a tree.</summary>
public class DescentTests
{
    // The best plan buys 10 MWh at 10, which fills the lake with 8. Three times in four it sells them at 50.
    // Otherwise the price is 18, and it keeps them for their end value of 20.
    private const string TwoHours = """
        horizon: {stageHours: [1, 1]}
        reservoirs: {lake: {max: 8, initial: 0, endValue: 20, maxSpill: 0}}
        turbines: {unit: {from: lake, maxMw: 8}}
        pumps: {pump: {to: lake, maxMw: 10, efficiency: 0.8}}
        zones: {market: {price: spot}}
        scenarios:
          stages:
          - nodes: [{values: {spot: 10}}]
          - nodes: [{probability: 0.75, values: {spot: 50}}, {probability: 0.25, values: {spot: 18}}]
        """;

    private const double ValuePerStoredMwh = (0.75 * 50) + (0.25 * 20);

    private static readonly SolveOptions TightOptions = new(Gap: 1e-9, Threads: 1);

    [Fact]
    public void It_equals_the_linear_program_on_unbalanced_trees_with_negative_prices()
    {
        var seeds = Enumerable.Range(0, 300);

        var feasibleCount = RandomBatches.CheckAndCountFeasible(seeds, seed =>
            CheckAgainstExtensive(TestProblems.Parse(RandomStorage.Text(seed), $"seed-{seed}.yaml"))
        );

        // At least one case must be infeasible, so that this answer is compared too.
        Assert.InRange(feasibleCount, 200, 299);
    }

    [Fact]
    public void It_equals_the_linear_program_on_a_deep_tree()
    {
        var problem = RandomStorage.Binary(scenarios: 300, stages: 30);

        var isFeasible = CheckAgainstExtensive(problem);

        Assert.True(isFeasible);
    }

    [Fact]
    public void The_optimality_condition_holds_after_the_descent_and_fails_at_another_price()
    {
        var problem = TestProblems.Parse(TwoHours, "storage.yaml");
        var storage = new StorageDescent(problem, new BlockTree(problem.Graph), lake: 0);
        Assert.True(storage.TryStartFrom(level: 0));

        // Node 0 is the tree's root, which stands before the first hour.
        storage.Descend(prices: [0, 10, 50, 18]);

        Assert.True(storage.IsOptimal());
        Assert.Equal((8 * ValuePerStoredMwh) - (10 * 10), storage.ComputeObjective(), precision: 9);

        // Now a stored MWh costs 40 / 0.8 = 50, which is more than its value of 42.5.
        storage.SetPrice(node: 1, price: 40);

        Assert.False(storage.IsOptimal());
    }

    [Fact]
    public void The_water_value_is_what_a_stored_MWh_is_expected_to_earn()
    {
        var planningCase = Case.Parse(TwoHours, "storage.yaml");

        var plan = Planner.Solve(planningCase, new SolveOptions("descent"));

        // The water values are listed for each tenth of the lake, from empty to full.
        const int HalfFull = 5;
        Assert.Equal("optimal", plan.Status);
        Assert.Equal(ValuePerStoredMwh, plan.WaterValues[0].Values[HalfFull], precision: 6);
    }

    /// <returns>Whether the problem is feasible, on which both methods must agree.</returns>
    private static bool CheckAgainstExtensive(Problem problem)
    {
        var descent = SolverChoice.Descent.Solve(problem, TightOptions);
        var extensive = SolverChoice.Extensive.Solve(problem, TightOptions);

        if (extensive is null)
        {
            Assert.Null(descent);
            return false;
        }

        Assert.NotNull(descent);
        var simulation = TestProblems.Simulate(problem, descent);
        var tolerance = 1e-7 * TestProblems.ScaleOf(extensive.Objective);
        Assert.Equal(extensive.Objective, descent.Objective, tolerance);
        Assert.Equal(extensive.Objective, simulation.ComputeObjective(), tolerance);

        // The descent proves its schedule optimal, and so leaves no gap.
        Assert.Equal(descent.Objective, descent.Bound);
        WaterBalance.AssertHolds(problem, simulation);
        return true;
    }
}
