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
