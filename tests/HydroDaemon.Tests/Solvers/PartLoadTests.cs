using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The profit counts the hull of an efficiency curve only where the turbine may stand still.</summary>
public class PartLoadTests
{
    // The turbine makes 2 MW of 4 units an hour, and 10 MW of 10. It has 7 units an hour, and a MWh earns 50.
    private const string Plant = """
        horizon: {stageHours: [10]}
        reservoirs:
          lake: {max: 1000, initial: 70}
        turbines:
          unit: {from: lake, maxMw: 10, efficiencyCurve: [{mw: 2, efficiency: 0.5}, {mw: 10, efficiency: 1}]}
        zones:
          market: {price: 50}

        """;

    private const double MoneyPerMw = 10 * 50;

    // A steady 7 units lie halfway between the two points.
    private const double SteadyMw = 6;

    public static TheoryData<string> Methods => ["extensive", "benders", "dp"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_free_turbine_runs_at_its_best_point_for_a_part_of_the_hours(string method) =>
        AssertProfit(7 * MoneyPerMw, Plant, method);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_turbine_that_passes_only_the_minimum_outflow_runs_steadily(string method) =>
        AssertProfit(SteadyMw * MoneyPerMw, Plant.ReplaceOnce("initial: 70", "initial: 70, minOutflow: 70"), method);

    // It passes 2 units, which give 1 MW, for 3/8 of the hours, and 10 units for the other 5/8.
    [Theory]
    [MemberData(nameof(Methods))]
    public void A_turbine_changes_between_the_minimum_outflow_and_its_best_point(string method)
    {
        var text = Plant.ReplaceOnce("initial: 70", "initial: 70, minOutflow: 20");

        AssertProfit(((3.0 / 8 * 1) + (5.0 / 8 * 10)) * MoneyPerMw, text, method);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_turbine_may_stand_still_while_the_spill_serves_the_river(string method)
    {
        var text = Plant.ReplaceOnce("initial: 70", "initial: 90, minOutflow: 20, minSpill: 20");

        AssertProfit(7 * MoneyPerMw, text, method);
    }

    // 2 MW of reserve earn 30 each for 10 hours.
    [Theory]
    [InlineData("extensive", "false", SteadyMw)]
    [InlineData("benders", "false", SteadyMw)]
    [InlineData("dp", "false", SteadyMw)]
    [InlineData("dp", "true", 7)]
    public void Only_spinning_reserve_keeps_a_turbine_at_a_steady_load(string method, string fromStandstill, double mw)
    {
        var product = $"{{turbines: [unit], direction: up, price: 30, maxMw: 2, fromStandstill: {fromStandstill}}}";

        AssertProfit((mw * MoneyPerMw) + (2 * 30 * 10), Plant + $"reserves: {{raise: {product}}}", method);
    }

    // It runs at 2 MW for half of the hours, and at 10 MW for the other half.
    [Fact]
    public void A_committed_turbine_changes_between_its_minimum_load_and_its_best_point()
    {
        var text = Plant.ReplaceOnce("maxMw: 10", "maxMw: 10, commitment: {minMw: 2}");

        AssertProfit((2 + 10) / 2 * MoneyPerMw, text, "extensive");
    }

    [Fact]
    public void A_turbine_on_an_intake_runs_steadily() =>
        AssertProfit(SteadyMw * MoneyPerMw, Plant.ReplaceOnce("max: 1000, initial: 70", "max: 0, inflow: 70"), "auto");

    private static void AssertProfit(double profit, string text, string method) =>
        Assert.Equal(profit, Solve(text, method).ExpectedProfit, tolerance: 1e-3);
}
