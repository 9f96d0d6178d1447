using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Tests.Solvers.Features;

/// <summary>No specialised solver may ignore a field of the case: it must get the case right, or refuse it.</summary>
public class SolverFeatureTests
{
    private static readonly string[] SpecialisedMethods = ["dp", "descent", "lagrange"];

    // These fields, with all below them, are settled before a solver starts, or are used after it has ended.
    private static readonly string[] FieldsThatNoSolverSees =
    [
        // Labels and studies.
        "$schema",
        "name",
        "currency",
        "variations",
        "investment",
        // The data, and how the scenario graph is made from it.
        "series",
        "exchangeRates",
        "scenarios.paths",
        "scenarios.priceStates",
        "scenarios.inflowStates",
        "scenarios.otherStates",
        "scenarios.graph",
        "scenarios.nodes",
        "scenarios.branching",
        "scenarios.subtrees",
        "scenarios.models",
        "scenarios.seed",
        // Meters set the initial state.
        "turbines.meter",
        "pumps.meter",
        "thermals.meter",
        // When to plan, and how to bid a plan's offers.
        "replan",
        "reserves.bid",
    ];

    // The schema has one commitment for all machines, but the reader refuses these two combinations.
    private static readonly string[] FieldsThatTheReaderRefuses =
    [
        "pumps.commitment.fuelPerHour",
        "thermals.commitment.lossMw",
    ];

    public static TheoryData<string> Changes => [.. FieldExamples.All.Select(example => example.Change)];

    [Fact]
    public void Every_field_of_the_schema_has_an_example()
    {
        var exempt = FieldsThatNoSolverSees.Concat(FieldsThatTheReaderRefuses).ToList();
        var withExample = FieldExamples.All.SelectMany(example => example.Fields);

        var missing = SchemaFields
            .All.Except(withExample)
            .Where(field => !exempt.Exists(parent => IsAtOrBelow(field, parent)));

        Assert.Empty(missing);
        Assert.Empty(exempt.Except(SchemaFields.All));
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public void Each_specialised_solver_refuses_a_field_or_agrees_with_the_extensive_form(string change)
    {
        var example = FieldExamples.All.Single(example => example.Change == change);
        var changed = example.CaseWithChange();
        var plans = SpecialisedMethods.Select(method => SolveUnlessRefused(changed, method)).OfType<Plan>().ToList();
        var exact = Solve(changed, "extensive");

        foreach (var plan in plans)
        {
            Assert.True(
                HaveSameFigures(exact, plan),
                $"'{plan.Method}' finds {Describe(plan)}, not {Describe(exact)}."
            );
        }

        // Agreement proves nothing unless ignoring the field would have shown.
        if (plans.Count > 0)
        {
            var unchanged = Solve(example.CaseWithoutChange(), "extensive");
            Assert.False(HaveSameFigures(exact, unchanged), $"The example changes nothing: {Describe(exact)}.");
        }
    }

    [Fact]
    public void Every_specialised_solver_accepts_the_case_that_the_examples_start_from()
    {
        var plain = new FieldExample("name=plain").CaseWithChange();

        Assert.All(SpecialisedMethods, method => Assert.Equal(method, Solve(plain, method).Method));
    }

    [Fact]
    public void A_solver_that_declares_nothing_refuses_every_feature_that_a_portfolio_has()
    {
        var portfolio = new FieldExample("reservoirs.lake.floodRoom=5").CaseWithChange().Portfolio;

        Assert.Equal([Feature.Inflow, Feature.FloodRoom], Feature.UsedBy(portfolio));
        Assert.Same(Feature.Inflow, new FeatureSet().FindUnsupported(portfolio));
        Assert.Same(Feature.FloodRoom, new FeatureSet(Feature.Inflow).FindUnsupported(portfolio));
        Assert.Null(new FeatureSet(Feature.Inflow, Feature.FloodRoom).FindUnsupported(portfolio));
    }

    private static bool IsAtOrBelow(string field, string parent) =>
        $"{field}.".StartsWith($"{parent}.", StringComparison.Ordinal);

    private static Plan? SolveUnlessRefused(Case planningCase, string method)
    {
        try
        {
            return Solve(planningCase, method);
        }
        catch (Planning.InputException refusal)
            when (refusal.Message.StartsWith($"'{method}' cannot solve this case", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private static Plan Solve(Case planningCase, string method)
    {
        var options = new SolveOptions(method, Gap: 1e-5, Threads: 1);
        if (planningCase.Horizon is ExplicitHorizon)
        {
            return Planner.Solve(planningCase, options);
        }

        var inputs = new PlanningInputs(Instant.FromUtc(2025, 3, 3, 6, 0), new Dictionary<string, KnownSeries>());
        return Planner.Solve(planningCase, inputs, options);
    }

    /// <summary>
    /// The bound is compared too, because that is all that the Lagrangian relaxation computes by itself.
    /// </summary>
    private static bool HaveSameFigures(Plan exact, Plan other)
    {
        var tolerance = 1e-4 * Math.Abs(exact.Objective);
        return Math.Abs(exact.Objective - other.Objective) <= tolerance
            && Math.Abs(exact.Objective - other.Bound!.Value) <= tolerance
            && Math.Abs(ProductionCostOf(exact) - ProductionCostOf(other)) <= tolerance;
    }

    private static double ProductionCostOf(Plan plan) => plan.Production?.Cost ?? 0;

    private static string Describe(Plan plan) =>
        $"objective {plan.Objective}, bound {plan.Bound} and production cost {ProductionCostOf(plan)}";
}
