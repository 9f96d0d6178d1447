using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>
/// Benders on explicit cases that are small enough for the extensive form, whose optimum must lie between what the
/// policy of Benders achieves and its bound.
/// </summary>
public class BendersTests
{
    private static readonly SolveOptions TightOptions = new(Gap: 1e-7, Threads: 1);

    public static TheoryData<int> Batches => RandomBatches.CreateRows();

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_optimum_of_extensive_lies_between_objective_and_bound_for_one_lake(int batch) =>
        CheckBatch(batch, caseCount: 50, isValley: false);

    [Theory]
    [MemberData(nameof(Batches))]
    [Long]
    public void The_optimum_of_extensive_lies_between_objective_and_bound_for_a_valley(int batch) =>
        CheckBatch(batch, caseCount: 15, isValley: true);

    [Theory]
    [InlineData(4, 3, 6)]
    [InlineData(12, 5, 12)]
    public void Paths_that_part_after_the_first_stage_are_solved_to_the_optimum(int reservoirs, int paths, int stages)
    {
        var text = GeneratedSystem.Text(reservoirs, paths, stages);

        var isFeasible = CheckAgainstExtensive(text);

        Assert.True(isFeasible);
    }

    private static void CheckBatch(int batch, int caseCount, bool isValley)
    {
        var seeds = RandomBatches.SeedsOf(batch, caseCount);

        var feasibleCount = RandomBatches.CheckAndCountFeasible(seeds, seed =>
            CheckAgainstExtensive(new RandomCase(seed, isValley).Text())
        );

        Assert.InRange(feasibleCount, caseCount / 5, caseCount);
    }

    /// <returns>Whether the case is feasible, on which both methods must agree.</returns>
    private static bool CheckAgainstExtensive(string text)
    {
        var problem = TestProblems.Parse(text, "random.yaml");

        var benders = SolverChoice.Benders.Solve(problem, TightOptions);
        var extensive = SolverChoice.Extensive.Solve(problem, TightOptions);

        if (extensive is null)
        {
            Assert.Null(benders);
            return false;
        }

        Assert.NotNull(benders);
        var bendersSimulation = TestProblems.Simulate(problem, benders);
        var extensiveSimulation = TestProblems.Simulate(problem, extensive);
        var achieved = bendersSimulation.ComputeObjective();
        var optimum = extensiveSimulation.ComputeObjective();
        var bound = benders.Bound!.Value;
        var tolerance = 1e-6 * TestProblems.ScaleOf(extensive.Objective);
        Assert.InRange(optimum, achieved - tolerance, bound + tolerance);
        Assert.True(
            achieved >= benders.Objective - tolerance,
            $"The policy achieves {achieved}, and not the reported {benders.Objective}."
        );

        // Without offers the problem is linear, so the cuts are exact and the gap must close.
        if (problem.Offers.Count == 0)
        {
            Assert.Equal(optimum, benders.Objective, tolerance);
            Assert.Equal(optimum, bound, tolerance);
        }

        WaterBalance.AssertHolds(problem, bendersSimulation);
        WaterBalance.AssertHolds(problem, extensiveSimulation);
        return true;
    }
}
