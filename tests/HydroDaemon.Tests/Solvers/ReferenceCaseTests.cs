using System.Text.Json;
using HydroDaemon.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

public class ReferenceCaseTests
{
    private static readonly Dictionary<string, double> Optima = Read(Project.Reference("expected.json"));

    public static TheoryData<string> Unrollable =>
        [.. Optima.Keys.Where(name => !name.StartsWith("alpine", StringComparison.Ordinal))];

    public static TheoryData<string> WithoutReserve =>
        [.. Optima.Keys.Where(name => name.Split('-')[0] is not ("alpine" or "reserve"))];

    public static TheoryData<string> OneLakeNoReserve =>
        [.. Optima.Keys.Where(name => name.Split('-')[0] is "hydrothermal" or "wet" or "independent")];

    [Theory]
    [MemberData(nameof(Unrollable))]
    public void Extensive_proves_the_known_optimum(string name) =>
        AssertOptimal(Optima[name], Solve(name, "extensive", 1e-7), 1e-6);

    [Theory]
    [MemberData(nameof(OneLakeNoReserve))]
    public void Dp_proves_the_known_optimum(string name) => AssertOptimal(Optima[name], Solve(name, "dp", 1e-7), 1e-6);

    [Theory]
    [MemberData(nameof(WithoutReserve))]
    public void Benders_proves_the_known_optimum(string name) =>
        AssertOptimal(Optima[name], Solve(name, "benders", 1e-7), 1e-6);

    [Theory]
    [InlineData("reserve-example")]
    [InlineData("reserve-example-worst-third")]
    [InlineData("reserve-example-mean-cvar")]
    [InlineData("alpine-binary")]
    [InlineData("alpine-joint")]
    public void With_reserve_benders_brackets_the_known_optimum(string name)
    {
        var plan = Solve(name, "benders", 1e-3);
        Assert.InRange(Optima[name], plan.Objective - plan.ObjectiveError - 0.1, plan.Bound!.Value + 0.1);
        Assert.InRange(plan.Objective / plan.Bound.Value, 0.95, 1);
    }

    [Theory]
    [InlineData("alpine-binary")]
    [InlineData("alpine-joint")]
    public void Dp_is_within_a_hundredth_of_a_percent_with_on_off_reserve(string name) =>
        AssertOptimal(Optima[name], Solve(name, "dp", null), 1e-4);

    [Theory]
    [InlineData("brazil-2", "extensive")]
    [InlineData("brazil-3", "extensive")]
    [InlineData("brazil-2", "benders")]
    [InlineData("brazil-3", "benders")]
    [Needs(Prerequisite.SharedData)]
    public void The_Brazilian_optimum_is_proven(string name, string method) =>
        AssertOptimal(
            Read(Project.Shared("reference/expected.json"))[name],
            Planner.Solve(
                CaseFile.Load(Project.Shared($"reference/{name}.yaml")).Case,
                new SolveOptions(method, 1e-7, TimeSpan.FromMinutes(30))
            ),
            1e-6
        );

    [Theory]
    [InlineData("extensive")]
    [InlineData("dp")]
    public void The_first_offer_of_the_papers_example_is_20_MW(string method)
    {
        var plan = Solve("reserve-example", method, null);
        Assert.Equal(20, plan.Offers[0].Mw, 0.05);
        Assert.Equal(Optima["reserve-example"], plan.Objective, 1e-4 * plan.Objective);
    }

    [Theory]
    [InlineData("reserve-example-worst-third")]
    [InlineData("reserve-example-mean-cvar")]
    public void Among_equally_safe_plans_the_most_profitable_is_returned(string name) =>
        Assert.Equal(1_869_333.33, Solve(name, "auto", 1e-7).ExpectedProfit, 1.0);

    [Theory]
    [InlineData("alpine-joint", "extensive", "4,194,304 scenarios, too many to unroll. Use --method dp.")]
    [InlineData("valley", "dp", "one reservoir as the only state, and the case has 2. Use --method extensive.")]
    [InlineData("reserve-example-mean-cvar", "dp", "nested")]
    public void A_method_that_cannot_solve_a_case_says_why_and_what_can(string name, string method, string why) =>
        Assert.Contains(why, Assert.Throws<InputException>(() => Solve(name, method, null)).Message);

    [Fact]
    public void At_the_time_limit_extensive_returns_its_best_plan_and_says_so()
    {
        var plan = Planner.Solve(
            CaseFile.Load(Project.Reference("alpine-binary.yaml")).Case,
            new SolveOptions("extensive", 0, TimeSpan.FromMilliseconds(1))
        );
        Assert.Equal("time-limit", plan.Status);

        // No worse than the optimum without reserve.
        Assert.InRange(plan.Objective, 29_337_265, Optima["alpine-binary"]);
    }

    private static Dictionary<string, double> Read(string path) =>
        JsonSerializer.Deserialize<Dictionary<string, double>>(File.ReadAllText(path))!;

    private static Plan Solve(string name, string method, double? gap) =>
        Planner.Solve(CaseFile.Load(Project.Reference($"{name}.yaml")).Case, new SolveOptions(method, gap));

    private static void AssertOptimal(double optimum, Plan plan, double tolerance)
    {
        Assert.Equal(optimum, plan.Objective, tolerance * Math.Abs(optimum));
        Assert.Equal("optimal", plan.Status);
        Assert.True(
            plan.Bound >= optimum - (1e-8 * Math.Abs(optimum)),
            $"The bound {plan.Bound} is below the optimum."
        );
    }
}
