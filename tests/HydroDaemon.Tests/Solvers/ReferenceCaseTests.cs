using System.Text.Json;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>
/// The solvers find the optima that other programs have computed. Reference/README.md names the source of each case.
/// </summary>
public class ReferenceCaseTests
{
    private const double TightGap = 1e-7;
    private const double RelativeRounding = 1e-9;

    private static readonly Dictionary<string, double> Optima = ReadOptima(Project.Reference("expected.json"));

    public static TheoryData<string> CasesWithFewScenarios =>
        [.. Optima.Keys.Where(name => FamilyOf(name) is not "alpine")];

    public static TheoryData<string> CasesWithoutReserve =>
        [.. Optima.Keys.Where(name => FamilyOf(name) is not ("alpine" or "reserve"))];

    public static TheoryData<string> CasesWithOneLakeAndNoReserve =>
        [.. Optima.Keys.Where(name => FamilyOf(name) is "hydrothermal" or "wet" or "independent")];

    [Theory]
    [MemberData(nameof(CasesWithFewScenarios))]
    public void Extensive_proves_the_known_optimum(string name)
    {
        var plan = Solve(name, "extensive", TightGap);

        AssertProvesOptimum(Optima[name], plan, relativeTolerance: 1e-6);
    }

    [Theory]
    [MemberData(nameof(CasesWithOneLakeAndNoReserve))]
    public void Dp_proves_the_known_optimum(string name)
    {
        var plan = Solve(name, "dp", TightGap);

        AssertProvesOptimum(Optima[name], plan, relativeTolerance: 1e-6);
    }

    [Theory]
    [MemberData(nameof(CasesWithoutReserve))]
    public void Benders_proves_the_known_optimum(string name)
    {
        var plan = Solve(name, "benders", TightGap);

        AssertProvesOptimum(Optima[name], plan, relativeTolerance: 1e-6);
    }

    // Reserve that is on or off makes the value function non-concave, so cuts cannot always close the gap.
    [Theory]
    [InlineData("reserve-example")]
    [InlineData("reserve-example-worst-third")]
    [InlineData("reserve-example-mean-cvar")]
    [InlineData("alpine-binary")]
    [InlineData("alpine-joint")]
    public void With_reserve_the_known_optimum_lies_between_objective_and_bound_of_benders(string name)
    {
        const double MoneyTolerance = 0.1;

        var plan = Solve(name, "benders", gap: 1e-3);

        var bound = plan.Bound!.Value;
        Assert.InRange(Optima[name], plan.Objective - plan.ObjectiveError - MoneyTolerance, bound + MoneyTolerance);
        Assert.InRange(plan.Objective / bound, 0.95, 1 + RelativeRounding);
    }

    [Theory]
    [InlineData("alpine-binary")]
    [InlineData("alpine-joint")]
    public void Dp_is_within_a_hundredth_of_a_percent_with_on_off_reserve(string name)
    {
        var plan = Solve(name, "dp");

        AssertProvesOptimum(Optima[name], plan, relativeTolerance: 1e-4);
    }

    [Theory]
    [InlineData("brazil-2", "extensive")]
    [InlineData("brazil-3", "extensive")]
    [InlineData("brazil-2", "benders")]
    [InlineData("brazil-3", "benders")]
    [Needs(Prerequisite.SharedData)]
    public void The_Brazilian_optimum_is_proven(string name, string method)
    {
        var optimum = ReadOptima(Project.Shared("reference/expected.json"))[name];
        var planningCase = CaseFile.Load(Project.Shared($"reference/{name}.yaml")).Case;

        var plan = Planner.Solve(planningCase, new SolveOptions(method, TightGap, TimeSpan.FromMinutes(30)));

        AssertProvesOptimum(optimum, plan, relativeTolerance: 1e-6);
    }

    [Theory]
    [InlineData("extensive")]
    [InlineData("dp")]
    public void The_first_offer_of_Abgottspons_example_is_20_MW(string method)
    {
        var plan = Solve("reserve-example", method);

        Assert.Equal(20, plan.Offers[0].Mw, tolerance: 0.05);
        Assert.Equal(Optima["reserve-example"], plan.Objective, tolerance: 1e-4 * plan.Objective);
    }

    // CVaR looks only at the worst scenarios, so many plans share its optimum and differ in the good ones.
    [Theory]
    [InlineData("reserve-example-worst-third")]
    [InlineData("reserve-example-mean-cvar")]
    public void Among_equally_safe_plans_the_most_profitable_is_returned(string name)
    {
        // Like the optima, this was computed apart from this product.
        const double MaxExpectedProfitOfOptimalPlans = 1_869_333.33;

        var plan = Solve(name, "auto", TightGap);

        Assert.Equal(MaxExpectedProfitOfOptimalPlans, plan.ExpectedProfit, tolerance: 1.0);
    }

    [Theory]
    [InlineData("alpine-joint", "extensive", "4,194,304 scenarios, too many to unroll. Use --method dp.")]
    [InlineData("valley", "dp", "one reservoir as the only state, and the case has 2. Use --method extensive.")]
    [InlineData("reserve-example-mean-cvar", "dp", "nested")]
    public void A_method_that_cannot_solve_a_case_says_why_and_what_can(string name, string method, string reason)
    {
        var refusal = Assert.Throws<InputException>(() => Solve(name, method));

        Assert.Contains(reason, refusal.Message);
    }

    [Fact]
    public void At_the_time_limit_extensive_returns_its_best_plan_and_says_so()
    {
        // Offering no reserve is always possible, so even a hurried plan must earn this.
        const double OptimumWithoutReserve = 29_337_265;
        var planningCase = CaseFile.Load(Project.Reference("alpine-binary.yaml")).Case;
        var options = new SolveOptions("extensive", Gap: 0, TimeLimit: TimeSpan.FromMilliseconds(1));

        var plan = Planner.Solve(planningCase, options);

        Assert.Equal("time-limit", plan.Status);
        Assert.InRange(plan.Objective, OptimumWithoutReserve, Optima["alpine-binary"]);
    }

    /// <summary>The first word of a case's name.</summary>
    private static string FamilyOf(string name) => name.Split('-')[0];

    private static Dictionary<string, double> ReadOptima(string path) =>
        JsonSerializer.Deserialize<Dictionary<string, double>>(File.ReadAllText(path))!;

    private static Plan Solve(string name, string method, double? gap = null)
    {
        var planningCase = CaseFile.Load(Project.Reference($"{name}.yaml")).Case;
        return Planner.Solve(planningCase, new SolveOptions(method, gap));
    }

    private static void AssertProvesOptimum(double optimum, Plan plan, double relativeTolerance)
    {
        Assert.Equal(optimum, plan.Objective, relativeTolerance * Math.Abs(optimum));
        Assert.Equal("optimal", plan.Status);

        // The known optima are rounded to four decimals.
        var minBound = optimum - (1e-8 * Math.Abs(optimum));
        Assert.True(plan.Bound >= minBound, $"The bound {plan.Bound} is below the optimum.");
    }
}
