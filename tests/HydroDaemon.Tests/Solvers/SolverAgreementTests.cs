using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Solvers;

public class SolverAgreementTests
{
    private const int CasesPerBatch = 50;
    private const int DefaultBatchCount = 6;
    private static readonly SolveOptions Tight = new(Gap: 1e-8, Threads: 1);

    /// <summary>The numbers of the batches of random cases. Only the first belongs to the quick run.</summary>
    public static TheoryData<int> Batches()
    {
        var isCountGiven = int.TryParse(Environment.GetEnvironmentVariable("RANDOM_BATCHES"), out var givenCount);
        var count = isCountGiven ? givenCount : DefaultBatchCount;

        TheoryData<int> batches = [0];
        for (var batch = 1; batch < count; batch++)
        {
            batches.Add(new TheoryDataRow<int>(batch).MarkedLong());
        }

        return batches;
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Dp_and_extensive_agree_on_random_cases(int batch)
    {
        var feasible = 0;
        Assert.All(Enumerable.Range(batch * CasesPerBatch, CasesPerBatch), seed =>
            feasible += AssertAgree(seed) ? 1 : 0
        );
        Assert.InRange(feasible, CasesPerBatch / 2, CasesPerBatch);
    }

    // A dent behind a sliver of a cell, and optima that the MILP solver proved wrongly.
    [Theory]
    [InlineData(2272)]
    [InlineData(4584)]
    [InlineData(5091)]
    [InlineData(5618)]
    public void Dp_and_extensive_agree_on_hard_cases(int seed) => Assert.True(AssertAgree(seed));

    [Theory]
    [InlineData("step: week, stages: 4", "month", 100, 60)]
    [InlineData("step: week, stages: 3", "4h", 100, 1)]
    [InlineData("step: month, stages: 3", "month", 100, 30)]
    [InlineData("step: day, stages: 4", "day", 0.4, 0.2)]
    [InlineData("step: week, stages: 3", "week", 0.4, 0.2)]
    public void Dp_and_extensive_agree_on_a_live_case_with_carried_offers_an_award_an_outage_and_soft_limits(
        string horizon,
        string period,
        double max,
        double level
    )
    {
        var text =
            (Plant + Reserve)
                .Replace("step: month, stages: 14", horizon)
                .Replace("period: month, gateClosure: P7D", $"period: {period}, gateClosure: P1D")
                .Replace("max: 100, initial: 50", $"min: {max / 10}, max: {max}, initial: {level}, minSpill: 0.5")
                .Replace("stepMw: 1", "stepMw: 8")
                .Replace("priceStates: 3", "priceStates: 2")
                .Replace("inflowStates: 2", "inflowStates: 1")
            + "pumps:\n  pump: {to: lake, maxMw: 60, kwhPerM3: 2.4}\nrisk: {weight: 0.3, alpha: 0.5}";
        var file = File(text);
        var inputs = Known(file, "2025-10-21T14:00") with
        {
            Awards = [new ReserveAward("secondary", Between("2025-10-22", "2025-10-24"), 30, 20)],
            Outages = [new Outage("unit", Between("2025-10-23T12:00", "2025-10-25T06:00"), 70)],
        };
        Assert.True(AssertAgree(new LiveProblem(file.Case, inputs, Tight.Parallel).ToProblem(GraphShape.Lattice)));
    }

    private static bool AssertAgree(int seed)
    {
        var planningCase = Case.Parse(new RandomCase(seed).Text(), $"seed-{seed}.yaml");
        return AssertAgree(Problem.FromExplicitCase(planningCase, (ExplicitHorizon)planningCase.Horizon));
    }

    private static bool AssertAgree(Problem problem)
    {
        var (dp, extensive) = (
            SolverChoice.Dynamic.Solve(problem, Tight),
            SolverChoice.Extensive.Solve(problem, Tight)
        );
        Assert.Equal(extensive is null, dp is null);
        if (dp is null || extensive is null)
        {
            return false;
        }

        var (byDp, byExtensive) = (Simulate(problem, dp), Simulate(problem, extensive));
        var (optimum, tolerance) = (byExtensive.ComputeObjective(), 1e-6 * (100 + Math.Abs(extensive.Objective)));
        Assert.Equal(optimum, dp.Objective, tolerance);
        Assert.Equal(optimum, byDp.ComputeObjective(), tolerance);
        Assert.True(dp.Bound >= optimum - tolerance && extensive.Bound >= optimum - tolerance);
        WaterBalance.AssertHolds(problem, byDp);
        WaterBalance.AssertHolds(problem, byExtensive);
        return true;
    }

    private static Simulation Simulate(Problem problem, Solution solution) =>
        new(problem, solution.Policy, new RandomStreams("", 0), Tight.Parallel);
}
