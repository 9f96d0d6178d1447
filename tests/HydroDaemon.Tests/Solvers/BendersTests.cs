using HydroDaemon.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Benders;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Solvers;

public class BendersTests
{
    private static readonly SolveOptions Tight = new(Gap: 1e-7, Threads: 1);

    public static TheoryData<int> Batches => SolverAgreementTests.Batches();

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_optimum_of_extensive_lies_between_objective_and_bound_for_one_lake(int batch) =>
        AssertBatch(batch, isValley: false);

    [Theory]
    [MemberData(nameof(Batches))]
    [Long]
    public void The_optimum_of_extensive_lies_between_objective_and_bound_for_a_valley(int batch) =>
        AssertBatch(batch, isValley: true);

    [Theory]
    [InlineData(4, 3, 6)]
    [InlineData(12, 5, 12)]
    public void Paths_that_part_are_solved_whole(int reservoirs, int paths, int stages) =>
        Assert.True(AssertBrackets(GeneratedSystem.Text(reservoirs, paths, stages)));

    [Fact]
    public void A_plane_that_is_nowhere_the_lowest_is_let_go()
    {
        var value = new CutPool(1);
        bool[] added =
        [
            value.TryAdd(new(10, [0]), [0], 0),
            value.TryAdd(new(12, [-1]), [4], 0),
            value.TryAdd(new(20, [0]), [9], 0),
            value.TryAdd(new(5, [1]), [1], 0),
        ];
        Assert.Equal([true, true, false, true], added);
        Assert.Equal((2, 5, 8), (value.Count, value.LowestCutAt([0]).Value, value.LowestCutAt([4]).Value));
    }

    [Theory]
    [InlineData("")]
    [InlineData("risk: {weight: 0.5, alpha: 0.3}")]
    public void On_a_lattice_too_large_to_walk_the_estimate_meets_dp(string risk)
    {
        var file = File(Plant + risk);
        var inputs = Known(file, "2025-10-21T14:00");
        var (exact, plan) = (
            Planner.Solve(file.Case, inputs, new SolveOptions("dp", 1e-5)),
            Planner.Solve(file.Case, inputs, new SolveOptions("benders", 1e-3))
        );
        Assert.Equal(("optimal", true), (plan.Status, plan.Profit.IsSampled));
        Assert.InRange(
            exact.Objective,
            plan.Objective - (2 * plan.ObjectiveError) - (1e-4 * plan.Objective),
            plan.Bound!.Value + exact.ObjectiveError
        );
        Assert.Equal(1, plan.Targets[0].WaterValue / exact.Targets[0].WaterValue, 0.03);
    }

    [Fact]
    [Long]
    public void Total_risk_works_on_a_live_case_and_buys_safety_with_profit()
    {
        var text = Plant.Replace("stages: 14", "stages: 4");
        var (file, neutral) = (
            File(text + "risk: {weight: 0.8, alpha: 0.2, kind: total}"),
            Plan(text + "risk: {alpha: 0.2}", "2025-10-21T14:00")
        );
        var (plan, exact) = (Solve("benders"), Solve("extensive"));
        Assert.Equal(1, plan.Objective / exact.Objective, 2e-4);
        Assert.True(plan.Profit.Cvar > neutral.Profit.Cvar && plan.ExpectedProfit < neutral.ExpectedProfit);
        Assert.Equal("benders", Plan(Plant + "risk: {weight: 0.8, kind: total}", "2025-10-21T14:00").Method);

        Plan Solve(string method) =>
            Planner.Solve(file.Case, Known(file, "2025-10-21T14:00"), new SolveOptions(method, 1e-4));
    }

    [Fact]
    public void A_valley_gives_the_same_bytes_on_any_threads_and_a_replan_starts_from_its_states()
    {
        var file = File(Synthetic.Valley);
        var first = Solve("2025-10-21T14:00", null, 1);
        Assert.Equal(Bytes(first), Bytes(Solve("2025-10-21T14:00", null, 2)));
        Assert.Contains(first.Notes, note =>
            note.StartsWith("Solved by 'benders': unrolling", StringComparison.Ordinal)
        );
        Assert.All(first.Live!.Offers.Where(offer => !offer.IsExpectation && offer.Mw > 0), offer =>
            Assert.True(offer.Mw >= 10 && offer.Mw % 5 == 0)
        );
        Assert.Contains(first.Live.Offers, offer => offer is { IsExpectation: false, Mw: > 0, MinPrice: <= 25 });

        var stored = Wire.Read<PlanDocument>(Bytes(first)).Live!.ToPlanning();
        var (warm, cold) = (
            Solve("2025-10-22T14:00", stored, 2),
            Solve("2025-10-22T14:00", stored with { WarmStartStates = null }, 2)
        );
        Assert.Equal(Bytes(warm), Bytes(Solve("2025-10-22T14:00", first.Live, 1)));
        Assert.NotEqual(cold.Bound, warm.Bound);
        Assert.Equal(1, warm.Bound!.Value / cold.Bound!.Value, 0.01);

        static string Bytes(Plan plan) => Wire.Write(PlanDocument.Of(plan, "EUR"));

        Plan Solve(string at, LivePlan? before, int threads) =>
            Planner.Solve(
                file.Case,
                Known(file, at) with
                {
                    PreviousPlan = before,
                },
                new SolveOptions(Threads: threads)
            );
    }

    private static void AssertBatch(int batch, bool isValley)
    {
        var (feasible, count) = (0, isValley ? 15 : 50);
        Assert.All(Enumerable.Range(batch * count, count), seed =>
            feasible += AssertBrackets(new RandomCase(seed, isValley).Text()) ? 1 : 0
        );
        Assert.InRange(feasible, count / 5, count);
    }

    private static bool AssertBrackets(string text)
    {
        var planningCase = Case.Parse(text, "random.yaml");
        var problem = Problem.FromExplicitCase(planningCase, (ExplicitHorizon)planningCase.Horizon);
        var (benders, extensive) = (
            SolverChoice.Benders.Solve(problem, Tight),
            SolverChoice.Extensive.Solve(problem, Tight)
        );
        Assert.Equal(extensive is null, benders is null);
        if (benders is null || extensive is null)
        {
            return false;
        }

        var (followed, best) = (Simulate(benders), Simulate(extensive));
        var (optimum, tolerance) = (best.ComputeObjective(), 1e-6 * (100 + Math.Abs(extensive.Objective)));
        Assert.InRange(optimum, followed.ComputeObjective() - tolerance, benders.Bound!.Value + tolerance);
        Assert.True(followed.ComputeObjective() >= benders.Objective - tolerance);
        if (problem.Offers.Count == 0)
        {
            Assert.Equal([optimum, optimum], (double[])[benders.Objective, benders.Bound.Value], (a, b) =>
                Math.Abs(a - b) <= tolerance
            );
        }

        WaterBalance.AssertHolds(problem, followed);
        WaterBalance.AssertHolds(problem, best);
        return true;

        Simulation Simulate(Solution solution) =>
            new(problem, solution.Policy, new RandomStreams("", 0), Tight.Parallel);
    }
}
