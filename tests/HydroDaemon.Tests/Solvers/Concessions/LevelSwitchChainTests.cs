using System.Diagnostics;
using System.Globalization;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers.Concessions;

/// <summary>
/// Benders rounds the hourly switches of crests and steps in whole chains. A single stage needs no cuts, so all that it
/// loses against the extensive form is lost by the rounding.
/// </summary>
public class LevelSwitchChainTests
{
    private const string Crest = "spillway: crest, spillTo: basin";
    private const string Steps = "dischargeSteps: [{below: 10, maxDischarge: 2}]";
    private const int FewHours = 32;
    private const int SeedCount = 3;

    [Theory]
    [InlineData($"initial: 50, inflow: 32, {Crest}", "initial: 5")]
    [InlineData($"initial: 90, inflow: 128, {Crest}", "initial: 5")]
    [InlineData("initial: 50, inflow: 32", $"initial: 15, {Steps}")]
    [InlineData($"initial: 90, inflow: 128, {Crest}", $"initial: 5, spillway: crest, {Steps}")]
    public void The_rounded_switches_come_close_to_the_optimum(string lake, string basin)
    {
        foreach (var seed in Enumerable.Range(0, SeedCount))
        {
            var problem = CreateValley(FewHours, lake, basin, seed);

            var optimum = SolverChoice.Extensive.Solve(problem, new SolveOptions(Gap: 1e-6))!.Objective;
            var benders = SolverChoice.Benders.Solve(problem, new SolveOptions())!;

            Assert.InRange(benders.Objective / optimum, 0.998, 1 + 1e-5);
            Assert.True(benders.Bound >= optimum * (1 - 1e-5));
        }
    }

    [Fact]
    public void A_stage_of_many_hours_is_not_searched_hour_by_hour()
    {
        // Rounding takes a few solves, and branching thousands. The limit lies far from both.
        var limit = TimeSpan.FromSeconds(30);
        var problem = CreateValley(hours: 2048, $"initial: 50, inflow: 4096, {Crest}", $"initial: 5, {Steps}", seed: 0);
        var started = Stopwatch.GetTimestamp();

        var solution = SolverChoice.Benders.Solve(problem, new SolveOptions(Threads: 1));

        Assert.NotNull(solution);
        Assert.InRange(Stopwatch.GetElapsedTime(started), TimeSpan.Zero, limit);
    }

    private static Problem CreateValley(int hours, string lake, string basin, int seed)
    {
        var random = new Random(seed);
        var prices = string.Join(", ", Enumerable.Range(0, hours).Select(_ => random.Next(10, 90)));
        var share = (1.0 / hours).ToString(CultureInfo.InvariantCulture);
        var shares = string.Join(", ", Enumerable.Repeat(share, hours));
        var text = $$$"""
            horizon: {stageHours: [{{{hours}}}], blocks: [{{{shares}}}], chronological: true}
            reservoirs:
              lake: {max: 100, endValue: 40, {{{lake}}} }
              basin: {max: 20, endValue: 20, {{{basin}}} }
            turbines:
              upper: {from: lake, to: basin, maxMw: 3}
              lower: {from: basin, maxMw: 8}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{values: {spot: [{{{prices}}}]}}]
            """;
        return TestProblems.Parse(text, "valley.yaml");
    }
}
