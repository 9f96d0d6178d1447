using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Benders on live cases, whose lattices mostly have too many scenarios to follow them all.</summary>
public class BendersLiveCaseTests
{
    private const string Today = "2025-10-21T14:00";
    private const string Tomorrow = "2025-10-22T14:00";

    [Theory]
    [InlineData("")]
    [InlineData("risk: {weight: 0.5, alpha: 0.3}")]
    public void On_a_lattice_too_large_to_enumerate_the_sampled_estimate_agrees_with_dp(string risk)
    {
        var file = Synthetic.File(Synthetic.Plant + risk);
        var inputs = Synthetic.Known(file, Today);

        var dp = Planner.Solve(file.Case, inputs, new SolveOptions("dp", Gap: 1e-5));
        var benders = Planner.Solve(file.Case, inputs, new SolveOptions("benders", Gap: 1e-3));

        Assert.Equal("optimal", benders.Status);
        Assert.True(benders.Profit.IsSampled);

        // The objective of Benders is the mean of a sample, so by chance it may lie somewhat above the optimum.
        var minOptimum = benders.Objective - (2 * benders.ObjectiveError) - (1e-4 * benders.Objective);
        var maxOptimum = benders.Bound!.Value + dp.ObjectiveError;
        Assert.InRange(dp.Objective, minOptimum, maxOptimum);
        Assert.Equal(1, benders.Targets[0].WaterValue / dp.Targets[0].WaterValue, tolerance: 0.03);
    }

    [Fact]
    [Long]
    public void Under_total_risk_it_agrees_with_extensive_and_gives_up_profit_for_safety()
    {
        var fourMonths = Synthetic.Plant.ReplaceOnce("stages: 14", "stages: 4");
        var riskAverse = fourMonths + "risk: {weight: 0.8, alpha: 0.2, kind: total}";
        var riskNeutral = fourMonths + "risk: {alpha: 0.2}";

        var benders = Synthetic.Plan(riskAverse, Today, options: new SolveOptions("benders", Gap: 1e-4));
        var tree = CreateTreeProblem(riskAverse);
        var bendersOnTree = SolverChoice.Benders.Solve(tree, new SolveOptions(Gap: 1e-4))!;
        var extensive = SolverChoice.Extensive.Solve(tree, new SolveOptions(Gap: 1e-4))!;
        var neutral = Synthetic.Plan(riskNeutral, Today);

        // Each of the two methods may be off by its gap.
        Assert.Equal(1, bendersOnTree.Objective / extensive.Objective, tolerance: 2e-4);
        Assert.True(benders.Profit.Cvar > neutral.Profit.Cvar, "Risk aversion must raise the CVaR.");
        Assert.True(benders.ExpectedProfit < neutral.ExpectedProfit, "Risk aversion must cost expected profit.");
    }

    [Fact]
    [Long]
    public void It_is_the_default_for_total_risk_over_a_long_horizon()
    {
        var plan = Synthetic.Plan(Synthetic.Plant + "risk: {weight: 0.8, kind: total}", Today);

        Assert.Equal("benders", plan.Method);
    }

    // These rules share one test because they all need the first plan, which is slow to solve.
    [Fact]
    [Long]
    public void A_valley_gives_the_same_plan_on_any_threads_and_a_replan_starts_from_its_states()
    {
        var valley = Synthetic.File(Synthetic.Valley);

        var firstPlan = Solve(valley, Today, previousPlan: null, threads: 1);
        var firstPlanOnTwoThreads = Solve(valley, Today, previousPlan: null, threads: 2);

        Assert.Equal(ToJson(firstPlan), ToJson(firstPlanOnTwoThreads));
        Assert.Contains(firstPlan.Notes, note =>
            note.StartsWith("Solved by 'benders': it gives cuts", StringComparison.Ordinal)
        );
        AssertFirstOffersFitTheProduct(firstPlan.Live!);
        AssertReplanStartsFromTheStatesOf(firstPlan, valley);
    }

    // The valley's reserve product pays 25, and is sold from 10 MW up in steps of 5 MW.
    private static void AssertFirstOffersFitTheProduct(LivePlan plan)
    {
        var firstOffers = plan.Offers.Where(offer => !offer.IsExpectation && offer.Mw > 0).ToList();
        Assert.All(firstOffers, offer => Assert.True(offer.Mw >= 10, "The offer is below the product's minimum."));
        Assert.All(firstOffers, offer => Assert.Equal(0, offer.Mw % 5));
        Assert.Contains(firstOffers, offer => offer.MinPrice <= 25);
    }

    private static void AssertReplanStartsFromTheStatesOf(Plan firstPlan, CaseFile valley)
    {
        var storedPlan = WireJson.Read<PlanDocument>(ToJson(firstPlan)).Live!.ToPlanning();
        var storedPlanWithoutStates = storedPlan with { WarmStartStates = null };

        var warmFromMemory = Solve(valley, Tomorrow, firstPlan.Live, threads: 1);
        var warmFromStorage = Solve(valley, Tomorrow, storedPlan, threads: 2);
        var cold = Solve(valley, Tomorrow, storedPlanWithoutStates, threads: 2);

        // Storing a plan loses nothing that the next one needs.
        Assert.Equal(ToJson(warmFromMemory), ToJson(warmFromStorage));

        // The states are used, since they lead to other cuts. Yet both bounds are on the same optimum.
        Assert.NotEqual(cold.Bound, warmFromStorage.Bound);
        Assert.Equal(1, warmFromStorage.Bound!.Value / cold.Bound!.Value, tolerance: 0.01);
    }

    /// <summary>Creates a problem whose scenarios part only by calendar stage, so that it can be unrolled.</summary>
    private static Problem CreateTreeProblem(string text)
    {
        var file = Synthetic.File(text);
        var live = new LiveProblem(file.Case, Synthetic.Known(file, Today), new ParallelOptions(), mustUnroll: true);
        return live.ToProblem(GraphShape.Lattice);
    }

    private static Plan Solve(CaseFile file, string time, LivePlan? previousPlan, int threads)
    {
        var inputs = Synthetic.Known(file, time) with { PreviousPlan = previousPlan };
        return Planner.Solve(file.Case, inputs, new SolveOptions(Threads: threads));
    }

    private static string ToJson(Plan plan) => WireJson.Write(PlanDocument.FromPlan(plan, "EUR"));
}
