using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers.Concessions;

/// <summary>
/// The dynamic program and the extensive form treat limits that depend on the level in different ways, by envelopes
/// and by binaries. On random lakes they must agree, and Benders must enclose their optimum.
/// </summary>
public class ConcessionAgreementTests
{
    private const int CasesPerBatch = 25;
    private const double RelativeTolerance = 1e-5;

    private static readonly SolveOptions Exact = new(Gap: 1e-8, Threads: 1);

    public static TheoryData<int> Batches => RandomBatches.CreateRows();

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_solvers_agree_on_random_lakes_with_rules(int batch)
    {
        var feasibleCount = RandomBatches.CheckAndCountFeasible(RandomBatches.SeedsOf(batch, CasesPerBatch), Check);

        Assert.InRange(feasibleCount, CasesPerBatch / 2, CasesPerBatch);
    }

    [Fact]
    public void In_a_valley_the_policy_of_benders_comes_close_to_the_optimum_under_a_filling_rule()
    {
        const string Valley = """
            horizon: {stageHours: [730, 730, 730, 730, 730, 730], blocks: [0.4, 0.6]}
            reservoirs:
              lake: {unit: hm3, max: 100, initial: 60, inflow: river, endValue: 55000, spillway: crest, fillingRule: {level: [0, 0, 70, 70, 70, 0]}}
              low: {unit: hm3, max: 10, initial: 5, endValue: 18000}
            turbines:
              upper: {from: lake, to: low, maxMw: 40, kwhPerM3: 0.8}
              lower: {from: low, maxMw: 20, kwhPerM3: 0.4}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{values: {spot: [84.0, 59.5], river: 2.0}}]
              - nodes: [{values: {spot: [82.5, 58.4], river: 1.2}}, {values: {spot: [49.5, 35.1], river: 2.8}}]
              - nodes: [{values: {spot: [67.5, 47.8], river: 8.4}}, {values: {spot: [40.5, 28.7], river: 19.6}}]
              - nodes: [{values: {spot: [75.0, 53.1], river: 13.2}}, {values: {spot: [45.0, 31.9], river: 30.8}}]
              - nodes: [{values: {spot: [90.0, 63.8], river: 7.2}}, {values: {spot: [54.0, 38.2], river: 16.8}}]
              - nodes: [{values: {spot: [97.5, 69.1], river: 3.6}}, {values: {spot: [58.5, 41.4], river: 8.4}}]
            """;
        var problem = TestProblems.Parse(Valley, "valley.yaml");

        var optimum = SolverChoice.Extensive.Solve(problem, new SolveOptions(Gap: 1e-6))!.Objective;
        var benders = SolverChoice.Benders.Solve(problem, new SolveOptions())!;

        Assert.InRange(benders.Objective / optimum, 0.995, 1 + RelativeTolerance);
        Assert.InRange(benders.Bound!.Value / optimum, 1, 1.1);
    }

    private static bool Check(int seed)
    {
        var problem = TestProblems.Parse(CreateCase(new Random(seed)), $"seed-{seed}.yaml");
        var extensive = SolverChoice.Extensive.Solve(problem, Exact);
        var dynamic = SolverChoice.Dynamic.Solve(problem, Exact);
        Assert.Equal(extensive is null, dynamic is null);
        if (extensive is null)
        {
            return false;
        }

        var optimum = extensive.Objective;
        var tolerance = RelativeTolerance * TestProblems.ScaleOf(optimum);
        Assert.Equal(optimum, dynamic!.Objective, tolerance);
        Assert.Equal(optimum, TestProblems.Simulate(problem, dynamic).ComputeObjective(), tolerance);

        var benders = SolverChoice.Benders.Solve(problem, new SolveOptions(Threads: 1))!;
        Assert.InRange(optimum, benders.Objective - tolerance, benders.Bound!.Value + tolerance);
        return true;
    }

    private static string CreateCase(Random random)
    {
        string Maybe(string text) => random.Next(2) == 0 ? text : "";
        string Level() => $"{random.Next(2) * random.Next(20, 100)}";
        string Node() =>
            $"{{values: {{spot: [{random.Next(-20, 90)}, {random.Next(-20, 90)}], river: {random.Next(60)}}}}}";

        var filling = $", fillingRule: {{level: [{Level()}, {Level()}, {Level()}]{Maybe(", release: inflow")}}}";
        var steps = $", dischargeSteps: [{{below: {Level()}, maxDischarge: {random.Next(30)}}}]";
        var rules = Maybe(", spillway: crest") + Maybe(filling) + Maybe(steps) + Maybe(", spillTo: weir");
        var reserve = $"reserves: {{frr: {{turbines: [unit], price: {random.Next(40)}, minMw: 2, stepMw: 2}}}}";
        return $$$"""
            horizon: {stageHours: [4, 4, 4], blocks: [0.5, 0.5]{{{Maybe(", chronological: true")}}}}
            reservoirs:
              lake: {max: 100, initial: {{{random.Next(101)}}}, inflow: river, endValue: {{{random.Next(
                50
            )}}}{{{rules}}}}
              weir: {max: 0}
            turbines:
              unit: {from: lake, maxMw: 10, minMw: 2}
              low: {from: weir, maxMw: 5}
            {{{Maybe("pumps: {pump: {to: lake, maxMw: 8, efficiency: 0.8}}")}}}
            {{{Maybe(reserve)}}}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{{{Node()}}}]
              - nodes: [{{{Node()}}}, {{{Node()}}}]
              - nodes: [{{{Node()}}}, {{{Node()}}}]
            """;
    }
}
