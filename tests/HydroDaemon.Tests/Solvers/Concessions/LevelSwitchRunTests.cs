using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Tests.Solvers.Concessions;

/// <summary>
/// Benders branches on whole runs of a filling rule's hourly switches. A single stage needs no cuts, so it must then
/// find the optimum of the extensive form, which takes each binary by itself.
/// </summary>
public class LevelSwitchRunTests
{
    private const int Hours = 16;
    private const int SeedCount = 2;
    private const double RelativeTolerance = 2e-4;

    [Theory]
    [InlineData("initial: 40, inflow: 80, fillingRule: {level: 70}")]
    [InlineData("initial: 40, inflow: 80, minSpill: 20, fillingRule: {level: 70}")]
    [InlineData("initial: 60, inflow: 80, fillingRule: {level: 70, release: inflow}")]
    [InlineData("initial: 10, inflow: 80, fillingRule: {level: 70, release: inflow}")]
    public void Benders_finds_the_hour_from_which_the_lake_may_release(string lake)
    {
        foreach (var seed in Enumerable.Range(0, SeedCount))
        {
            var problem = CreateValley(lake, basin: "max: 10, initial: 5", seed);

            var optimum = SolverChoice.Extensive.Solve(problem, new SolveOptions(Gap: 1e-7))!.Objective;
            var benders = SolverChoice.Benders.Solve(problem, new SolveOptions())!;

            Assert.Equal(optimum, benders.Objective, RelativeTolerance * optimum);
        }
    }

    [Fact]
    public void A_lake_that_its_minimum_flow_takes_below_the_level_may_release_before_that()
    {
        var problem = CreateValley(
            "initial: 90, minSpill: 30, fillingRule: {level: 70}",
            "max: 10, initial: 0",
            seed: 0
        );

        var path = TestProblems.Simulate(problem, SolverChoice.Benders.Solve(problem, new SolveOptions())!).Paths[0];

        Assert.InRange(path.FlowsIn(0)[FlowLayout.TurbineEntry(0)], 1, 90 - 70);
    }

    [Fact]
    public void A_lake_that_a_flow_below_forces_under_its_level_violates_the_rule_by_no_more_than_it_must()
    {
        // The river below needs 40 hm³, and the lake has 30 above its level. Nearly all the head lies below the basin,
        // so the water of both weighs about the same in the penalties.
        var text = CreateText("initial: 100, fillingRule: {level: 70}", basin: "max: 0, minOutflow: 40", seed: 0)
            .ReplaceOnce("lake: {", "lake: {unit: hm3, ")
            .ReplaceOnce("basin: {", "basin: {unit: hm3, ")
            .ReplaceOnce("maxMw: 10}", "maxMw: 10, kwhPerM3: 0.001}")
            .ReplaceOnce("maxMw: 5}", "maxMw: 50, kwhPerM3: 0.01}");
        var problem = TestProblems.Parse(text, "valley.yaml").WithSoftLimits();

        var path = TestProblems.Simulate(problem, SolverChoice.Benders.Solve(problem, new SolveOptions())!).Paths[0];

        Assert.Equal(10, path.FlowsIn(0)[problem.FlowLayout.ViolationEntry(LimitKind.FillingRule, 0)], tolerance: 1e-4);
    }

    private static Problem CreateValley(string lake, string basin, int seed) =>
        TestProblems.Parse(CreateText(lake, basin, seed), "valley.yaml");

    private static string CreateText(string lake, string basin, int seed)
    {
        var random = new Random(seed);
        var prices = string.Join(", ", Enumerable.Range(0, Hours).Select(_ => random.Next(10, 90)));
        var shares = string.Join(", ", Enumerable.Repeat("0.0625", Hours));
        return $$$"""
            horizon: {stageHours: [{{{Hours}}}], blocks: [{{{shares}}}], chronological: true}
            reservoirs:
              lake: {max: 100, endValue: 20, {{{lake}}} }
              basin: { {{{basin}}} }
            turbines:
              upper: {from: lake, to: basin, maxMw: 10}
              lower: {from: basin, maxMw: 5}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{values: {spot: [{{{prices}}}]}}]
            """;
    }
}
