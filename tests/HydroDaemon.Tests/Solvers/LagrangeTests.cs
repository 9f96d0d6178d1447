using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>
/// The Lagrangian relaxation on random unit commitment cases. These serve a demand, so their objectives are negative:
/// a ratio of objectives above 1 means a higher cost.
/// </summary>
public class LagrangeTests
{
    private const int CasesPerBatch = 50;
    private const int DefaultCaseCount = 40;
    private const double RelativeRounding = 1e-9;

    private static readonly SolveOptions TightOptions = new(Gap: 1e-8, Threads: 1);

    [Fact]
    [Long]
    public void The_optimum_lies_between_its_objective_and_its_bound()
    {
        var caseCount = RandomBatches.RequestedCount is { } batches ? batches * CasesPerBatch : DefaultCaseCount;
        var excessCosts = new List<double>();

        Assert.All(Enumerable.Range(0, caseCount), seed =>
        {
            if (CheckAgainstExtensive(CreateSmallProblem(seed)) is { } excessCost)
            {
                excessCosts.Add(excessCost);
            }
        });

        Assert.True(excessCosts.Count >= 25, $"Only {excessCosts.Count} cases are feasible.");
        var meanExcessCost = excessCosts.Average();
        Assert.True(meanExcessCost < 0.01, $"The plans cost {meanExcessCost:P2} more than the optimum on average.");
    }

    [Fact]
    public void It_is_the_default_for_many_units_and_comes_within_one_percent_of_its_bound_on_any_threads()
    {
        var text = RandomUnits.Text(seed: 1, units: 20, storages: 3, hours: 24, nodes: [1, 2, 2]);
        var planningCase = Case.Parse(text, "units.yaml");

        var onOneThread = Planner.Solve(planningCase, new SolveOptions(Threads: 1));
        var onTwoThreads = Planner.Solve(planningCase, new SolveOptions(Threads: 2));

        Assert.Equal("lagrange", onTwoThreads.Method);
        Assert.Equal(onOneThread.Objective, onTwoThreads.Objective);
        Assert.Equal(onOneThread.Bound, onTwoThreads.Bound);
        Assert.InRange(onOneThread.Objective / onOneThread.Bound!.Value, 1 - RelativeRounding, 1.01);
    }

    /// <summary>Three to six units and up to two storages, on one of three small trees.</summary>
    private static Problem CreateSmallProblem(int seed)
    {
        int[] nodesByStage = (seed % 3) switch
        {
            0 => [1, 2, 3],
            1 => [2, 3],
            _ => [1, 1, 4],
        };
        var units = 3 + (seed % 4);
        var storages = seed % 5 / 2;
        var hoursPerStage = 2 + (seed % 2);
        var text = RandomUnits.Text(seed, units, storages, hoursPerStage, nodesByStage);
        return TestProblems.Parse(text, $"seed-{seed}.yaml");
    }

    /// <returns>The share by which the plan costs more than the optimum, or null if there is no plan.</returns>
    private static double? CheckAgainstExtensive(Problem problem)
    {
        var lagrange = SolverChoice.Lagrange.Solve(problem, TightOptions);
        var extensive = SolverChoice.Extensive.Solve(problem, TightOptions);

        if (extensive is null)
        {
            Assert.Null(lagrange);
            return null;
        }

        Assert.NotNull(lagrange);
        var simulation = TestProblems.Simulate(problem, lagrange);
        var optimalCost = -extensive.Objective;
        var tolerance = 1e-6 * optimalCost;
        Assert.InRange(extensive.Objective, lagrange.Objective - tolerance, lagrange.Bound!.Value + tolerance);
        Assert.Equal(lagrange.Objective, simulation.ComputeObjective(), tolerance);
        WaterBalance.AssertHolds(problem, simulation);
        return (lagrange.Objective / extensive.Objective) - 1;
    }
}
