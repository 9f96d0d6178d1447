using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers.Concessions;

/// <summary>
/// Benders branches on whole runs of a filling rule's hourly switches. A single stage needs no cuts, so it must then
/// find the optimum of the extensive form, which takes each binary by itself.
/// </summary>
public class LevelSwitchRunTests
{
    private const int Hours = 40;
    private const int SeedCount = 5;
    private const double RelativeTolerance = 2e-4;

    [Theory]
    [InlineData("initial: 40, inflow: 80, fillingRule: {level: 70}")]
    [InlineData("initial: 40, inflow: 80, minSpill: 20, fillingRule: {level: 70}")]
    [InlineData("initial: 60, inflow: 80, fillingRule: {level: 70, release: inflow}")]
    [InlineData("initial: 10, inflow: 80, fillingRule: {level: 70, release: inflow}")]
    [InlineData("initial: 90, inflow: 10, minSpill: 20, fillingRule: {level: 70}")]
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
    public void A_lake_that_a_flow_below_forces_under_its_level_violates_the_rule_by_no_more_than_it_must()
    {
        // The river below needs 40 MWh, and the lake has 30 above its level.
        var problem = CreateValley("initial: 100, fillingRule: {level: 70}", basin: "max: 0, minOutflow: 40", seed: 0)
            .WithSoftLimits();

        var path = TestProblems.Simulate(problem, SolverChoice.Benders.Solve(problem, new SolveOptions())!).Paths[0];

        Assert.Equal(10, path.FlowsIn(0)[problem.FlowLayout.ViolationEntry(LimitKind.FillingRule, 0)], tolerance: 1e-4);
    }

    private static Problem CreateValley(string lake, string basin, int seed)
    {
        var random = new Random(seed);
        var prices = string.Join(", ", Enumerable.Range(0, Hours).Select(_ => random.Next(10, 90)));
        var shares = string.Join(", ", Enumerable.Repeat("0.025", Hours));
        var text = $$$"""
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
        return TestProblems.Parse(text, "valley.yaml");
    }
}
