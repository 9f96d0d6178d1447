using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The dynamic program's search for the first offers, where it cannot try every size.</summary>
public class DynamicOfferTests
{
    private const string Plant = """
        horizon: {stageHours: [720]}
        reservoirs: {lake: {unit: GWh, max: 1000, initial: 72}}
        turbines: {plant: {from: lake, maxMw: 150, minMw: 20}}
        zones: {market: {price: 10}}

        """;

    [Fact]
    public void It_ends_with_three_products_that_have_neither_a_minimum_nor_a_step()
    {
        var planningCase = Case.Parse(
            Plant
                + """
                reserves:
                  both: {direction: symmetric, turbines: [plant], price: 4}
                  up: {direction: up, turbines: [plant], price: 2}
                  down: {direction: down, turbines: [plant], price: 3}
                """,
            "three.yaml"
        );
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));

        var plan = Planner.Solve(planningCase, new SolveOptions("dp", Gap: 0.1) { Cancellation = patience.Token });

        // The water lasts for 100 MW throughout. That leaves 50 MW to offer up and 80 MW to offer down, which together
        // pay more than the symmetric product.
        const double Optimum = 720 * ((100 * 10) + (50 * 2) + (80 * 3));
        Assert.InRange(plan.Objective, 0.9 * Optimum, Optimum + 1e-3);
        Assert.InRange(plan.Bound!.Value, Optimum - 1e-3, double.MaxValue);
    }

    [Fact]
    public void Valuing_other_offers_after_a_fine_pass_can_be_cancelled()
    {
        var planningCase = Case.Parse(
            Plant + "reserves: {up: {direction: up, turbines: [plant], price: 2}}",
            "one.yaml"
        );
        using var cancellation = new CancellationTokenSource();
        var options = new SolveOptions("dp") { Cancellation = cancellation.Token };
        var policy = Planner.SolveWithPolicy(planningCase, null, options).Policy;

        cancellation.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() => policy.WithFirstOffers([new() { [0] = 12.345 }]));
    }
}
