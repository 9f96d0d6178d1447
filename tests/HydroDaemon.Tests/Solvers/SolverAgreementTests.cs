using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The dynamic program and the extensive form are both exact, so each checks the other.</summary>
public class SolverAgreementTests
{
    private const int CasesPerBatch = 50;

    private static readonly SolveOptions TightOptions = new(Gap: 1e-8, Threads: 1);

    public static TheoryData<int> Batches => RandomBatches.CreateRows();

    [Theory]
    [MemberData(nameof(Batches))]
    public void Dp_and_extensive_agree_on_random_cases(int batch)
    {
        var seeds = RandomBatches.SeedsOf(batch, CasesPerBatch);

        var feasibleCount = RandomBatches.CheckAndCountFeasible(seeds, CheckRandomCase);

        Assert.InRange(feasibleCount, CasesPerBatch / 2, CasesPerBatch);
    }

    // These seeds lie beyond the default batches. Among them are a value function that is not concave just behind a
    // very narrow interval between two knots, and cases for which the MILP solver has proved a wrong optimum.
    [Theory]
    [InlineData(2272)]
    [InlineData(4584)]
    [InlineData(5091)]
    [InlineData(5618)]
    public void Dp_and_extensive_agree_on_hard_cases(int seed)
    {
        var isFeasible = CheckRandomCase(seed);

        Assert.True(isFeasible);
    }

    [Theory]
    [InlineData("step: week, stages: 4", "month", 100, 60)]
    [InlineData("step: week, stages: 3", "4h", 100, 1)]
    [InlineData("step: month, stages: 3", "month", 100, 30)]
    [InlineData("step: day, stages: 4", "day", 0.4, 0.2)]
    [InlineData("step: week, stages: 3", "week", 0.4, 0.2)]
    public void Dp_and_extensive_agree_on_a_live_case_with_carried_offers_an_award_an_outage_and_soft_limits(
        string horizon,
        string deliveryPeriod,
        double maxHm3,
        double initialHm3
    )
    {
        var text = $$"""
            name: plant
            horizon: {timeZone: Europe/Zurich, {{horizon}} }
            reservoirs:
              lake:
                {unit: hm3, min: {{maxHm3 / 10}}, max: {{maxHm3}}, initial: {{initialHm3}},
                 minSpill: 0.5, inflow: river, endValue: 150000}
            turbines:
              unit: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
            pumps:
              pump: {to: lake, maxMw: 60, kwhPerM3: 2.4}
            zones:
              market: {price: spot}
            reserves:
              secondary:
                {turbines: [unit], period: {{deliveryPeriod}}, gateClosure: P1D, price: 45, minMw: 10, stepMw: 8}
            risk: {weight: 0.3, alpha: 0.5}
            scenarios: {paths: 400, priceStates: 2, inflowStates: 1}
            series:
              spot: {kind: price, unit: EUR/MWh}
              river: {kind: inflow, unit: m3/s}
              wind: {kind: wind, unit: MW}
            """;
        var file = Synthetic.File(text);
        var award = new ReserveAward("secondary", Synthetic.Between("2025-10-22", "2025-10-24"), Mw: 30, Price: 20);
        var outage = new Outage("unit", Synthetic.Between("2025-10-23T12:00", "2025-10-25T06:00"), AvailableMw: 70);
        var inputs = Synthetic.Known(file, "2025-10-21T14:00") with { Awards = [award], Outages = [outage] };
        var live = new LiveProblem(file.Case, inputs, TightOptions.Parallel, mustUnroll: true);
        var problem = live.ToProblem(GraphShape.Lattice);

        var isFeasible = CheckAgreement(problem);

        Assert.True(isFeasible);
    }

    private static bool CheckRandomCase(int seed) =>
        CheckAgreement(TestProblems.Parse(new RandomCase(seed).Text(), $"seed-{seed}.yaml"));

    /// <returns>Whether the problem is feasible, on which both methods must agree.</returns>
    private static bool CheckAgreement(Problem problem)
    {
        var dp = SolverChoice.Dynamic.Solve(problem, TightOptions);
        var extensive = SolverChoice.Extensive.Solve(problem, TightOptions);

        if (extensive is null)
        {
            Assert.Null(dp);
            return false;
        }

        Assert.NotNull(dp);
        var dpSimulation = TestProblems.Simulate(problem, dp);
        var extensiveSimulation = TestProblems.Simulate(problem, extensive);
        var optimum = extensiveSimulation.ComputeObjective();
        var tolerance = 1e-6 * TestProblems.ScaleOf(extensive.Objective);
        Assert.Equal(optimum, dp.Objective, tolerance);
        Assert.Equal(optimum, dpSimulation.ComputeObjective(), tolerance);
        Assert.True(dp.Bound >= optimum - tolerance, $"The bound of dp, {dp.Bound}, is below {optimum}.");
        Assert.True(
            extensive.Bound >= optimum - tolerance,
            $"The bound of extensive, {extensive.Bound}, is below {optimum}."
        );
        WaterBalance.AssertHolds(problem, dpSimulation);
        WaterBalance.AssertHolds(problem, extensiveSimulation);
        return true;
    }
}
