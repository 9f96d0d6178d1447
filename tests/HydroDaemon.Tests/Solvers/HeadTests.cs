using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Heads;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>A plan is linearised around its own levels and output, and its profit counts the true head.</summary>
public class HeadTests
{
    // Each unit of water raises this lake by 0.1 m. At the start it stands at 110 m, which is a head of 80 m.
    private const string LakeWithHead = """
        horizon: {stageHours: [10, 10]}
        reservoirs:
          lake: {max: 1000, initial: 100, trajectory: 100, levelCurve: [{m: 100, content: 0}, {m: 200, content: 1000}]}
        turbines:
          unit: {from: lake, maxMw: 10, head: {nominalM: 100, tailwaterM: 30, usualMw: 4}}
        zones:
          market: {price: [20, 50]}
        """;

    // The head runs from 60 m to 100 m.
    private const string ShallowLake = """
        horizon: {stageHours: [168, 168, 168, 168, 168, 168, 168, 168]}
        reservoirs:
          lake:
            {unit: hm3, max: 10, initial: 5, inflow: [3, 3, 2, 2, 1, 1, 1, 1], endValue: 5000,
             levelCurve: [{m: 60, content: 0}, {m: 100, content: 10}]}
        turbines:
          unit: {from: lake, maxMw: 5, kwhPerM3: 0.25, head: {nominalM: 100, tailwaterM: 0}}
        zones:
          market: {price: [40, 55, 35, 60, 45, 70, 30, 65]}
        """;

    public static TheoryData<string> Methods => ["extensive", "benders"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Water_yields_at_the_mean_head_at_which_it_is_used(string method)
    {
        var plan = Solve(LakeWithHead, method);

        // The second stage empties the lake, so the head falls from 80 to 70 m and the 100 units make 75 MWh.
        Assert.Equal(75 * 50, plan.ExpectedProfit, tolerance: 1e-3);
        Assert.Equal(75 * 50, plan.Objective, tolerance: 1e-3);
        AssertSettled(plan);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_turbine_that_stands_still_earns_nothing_from_its_head(string method)
    {
        var text = LakeWithHead.ReplaceOnce("initial: 100", "initial: 900, endMin: 900");

        var plan = Solve(text, method);

        Assert.Equal(0, plan.ExpectedProfit, tolerance: 1e-6);
        Assert.Equal(0, plan.Objective, tolerance: 1e-6);
    }

    [Fact]
    public void The_head_puts_no_power_into_a_grid_that_cannot_take_it()
    {
        var text = LakeWithHead
            .ReplaceOnce("[20, 50]", "[20, 50], maxSellMw: 0")
            .ReplaceOnce("initial: 100", "initial: 900, endValue: 10");

        AssertOptimum(900 * 10, text);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Each_scenario_is_paid_for_its_own_head(string method)
    {
        const string Scenarios = """

            scenarios:
              stages:
              - nodes: [{values: {river: 0}}, {values: {river: 300}}]
              - nodes: [{values: {river: 0}}]
            """;
        var text = LakeWithHead
            .ReplaceOnce("initial: 100", "initial: 100, inflow: river")
            .ReplaceOnce("maxMw: 10", "maxMw: 100");

        var plan = Solve(text + Scenarios, method);

        // The lake is emptied from 100 or from 400 units, at a mean head of 75 or 90 m.
        Assert.Equal(100 * 0.75 * 50, plan.Profit.P10, tolerance: 1e-3);
        Assert.Equal(400 * 0.90 * 50, plan.Profit.P90, tolerance: 1e-3);
    }

    // The optima are those of the nonlinear program, from SciPy's SLSQP with 30 starting points.
    // At full load the duals of 'benders' are not unique, so it values the head less exactly.
    [Theory]
    [InlineData("extensive", "maxMw: 5", 235_023.73, 0.1)]
    [InlineData("benders", "maxMw: 5", 235_023.73, 235)]
    [InlineData("extensive", "maxM3s: 7", 235_559.58, 0.1)]
    [InlineData("benders", "maxM3s: 7", 235_559.58, 0.1)]
    public void The_plan_reaches_the_nonlinear_optimum(string method, string limit, double optimum, double allowedLoss)
    {
        var plan = Solve(ShallowLake.ReplaceOnce("maxMw: 5", limit), method);

        Assert.InRange(plan.ExpectedProfit, optimum - allowedLoss, optimum + 0.01);
    }

    [Fact]
    public void A_plan_finds_an_optimum_that_lies_between_its_limits()
    {
        // With x units sold first, the profit is 50·x·(80 − x/20)/100 + 40·(475 − x)·(75 − x/20)/100. It peaks at
        // x = 50, where no model of the first order ends.
        var text = LakeWithHead
            .ReplaceOnce("initial: 100", "initial: 100, inflow: [0, 375]")
            .ReplaceOnce("[20, 50]", "[50, 40]")
            .ReplaceOnce("maxMw: 10", "maxMw: 100");

        var plan = Solve(text, "extensive");

        var level = plan.Targets[0].Mean;
        var firstSales = 50 * (100 - level) * (70 + ((100 + level) / 20)) / 100;
        var secondSales = 40 * (level + 375) * (70 + (level / 20)) / 100;
        Assert.Equal(firstSales + secondSales, plan.ExpectedProfit, tolerance: 1e-3);
        Assert.Equal((50 * 50 * 0.775) + (40 * 425 * 0.725), plan.ExpectedProfit, tolerance: 0.5);
        AssertSettled(plan);
    }

    [Fact]
    public void A_plan_that_has_no_time_to_settle_says_so_and_still_counts_the_true_head()
    {
        var noTime = new SolveOptions(TimeLimit: TimeSpan.Zero);
        var iteration = new HeadIteration(new UnhurriedSolver(), new RandomStreams("", 0), noTime);

        var solved = iteration.Solve(TestProblems.Parse(LakeWithHead, "a.yaml"))!;

        // On the case's trajectory the water makes 80 MWh. The lake lies a mean of 5 m below it in the second stage,
        // and that share of the head is taken from the usual 4 MW.
        Assert.Equal((80 - (5.0 / 80 * 4 * 10)) * 50, solved.Solution.Objective, tolerance: 1e-3);
        Assert.Equal(75 * 50, solved.Simulation.ProfitOf(solved.Simulation.Paths[0]), tolerance: 1e-3);
        Assert.StartsWith("Head did not settle", Assert.Single(solved.Notes), StringComparison.Ordinal);
    }

    private static void AssertSettled(Plan plan) =>
        Assert.Contains(plan.Notes, note => note.Contains("which settled", StringComparison.Ordinal));

    /// <summary>Solves the extensive form whatever the time limit is.</summary>
    private sealed class UnhurriedSolver : ISolver
    {
        public string Name => SolverChoice.Extensive.Name;

        public string? Refusal(Problem problem) => null;

        public Solution? Solve(Problem problem, SolveOptions options) =>
            SolverChoice.Extensive.Solve(problem, options with { TimeLimit = null });
    }
}
