using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests reserve from standstill in explicit cases, against values derived by hand.</summary>
public class StandingReserveTests
{
    // Water sells for 20 and is worth 30 if kept. So over the 10 hours, each MW that must run loses 100.
    private const string TwoTurbines = """
        horizon: {stageHours: [10]}
        reservoirs:
          lake: {max: 1000, initial: 500, endValue: 30}
        turbines:
          big: {from: lake, maxMw: 20, minMw: 6}
          small: {from: lake, maxMw: 10, minMw: 2}
        zones:
          market: {price: 20}

        """;

    private const double ValueWithoutReserve = 500 * 30;

    // It earns 10 MW · 10 h · (30 − 20) = 1,000.
    private const string Pump = "pumps: {lift: {to: lake, maxMw: 10, efficiency: 1, reverses: big}}\n";

    [Theory]
    [InlineData("big", 20)]
    [InlineData("big, small", 30)]
    public void The_whole_capacity_is_sold_and_no_water_is_used(string turbines, double mw) =>
        AssertOptimum(ValueWithoutReserve + (mw * 10 * 10), WithStanding(turbines, price: 10));

    // A MW of output earns 10 · (50 − 30) = 200, and one of reserve 10 times its price.
    [Theory]
    [InlineData(15, 30 * 200)]
    [InlineData(25, (20 * 250) + (10 * 200))]
    public void It_competes_with_selling_power(double price, double gain) =>
        AssertOptimum(ValueWithoutReserve + gain, WithStanding("big", price).ReplaceOnce("price: 20", "price: 50"));

    // A MW from standstill earns 50. The 4 MW of spinning reserve earn 40 times their price, and make a turbine run.
    [Theory]
    [InlineData("big", 20, 20 * 50)] // Running would earn only 800 − 600 + 10 · 50.
    [InlineData("big", 40, 1600 - 600 + ((20 - 6 - 4) * 50))]
    [InlineData("big, small", 40, 1600 - 200 + ((30 - 2 - 4) * 50))]
    public void Beside_spinning_reserve_it_gets_what_the_least_load_leaves(string turbines, double price, double gain)
    {
        var spinning = $"  afrr: {{direction: up, turbines: [{turbines}], price: {price}, maxMw: 4}}\n";

        AssertOptimum(ValueWithoutReserve + gain, WithStanding(turbines, price: 5) + spinning);
    }

    [Theory]
    [InlineData("big", 10, 20 * 100)]
    [InlineData("big", 4, 1000)]
    [InlineData("big, small", 10, 30 * 100)]
    [InlineData("big, small", 4, 1000 + (10 * 40))]
    public void A_reversible_machine_either_stands_by_or_pumps(string turbines, double price, double gain) =>
        AssertOptimum(ValueWithoutReserve + gain, WithStanding(turbines, price) + Pump);

    [Fact]
    public void A_committed_turbine_holds_it_without_being_started()
    {
        var text = WithStanding("big", price: 10)
            .ReplaceOnce("minMw: 6", "minMw: 6, commitment: {minMw: 6, startCost: 50}");

        AssertOptimum(ValueWithoutReserve + (20 * 100), text);
    }

    // The 500 MWh in the lake sustain 10 MW for 50 hours.
    [Fact]
    public void The_lake_must_sustain_a_call()
    {
        var text = WithStanding("big", price: 10).ReplaceOnce("direction: up", "direction: up, sustainHours: 50");

        AssertOptimum(ValueWithoutReserve + (10 * 100), text);
    }

    [Theory]
    [InlineData("direction: up", "direction: down", "needs 'direction: up'")]
    [InlineData("direction: up", "direction: symmetric", "needs 'direction: up'")]
    [InlineData("turbines: [big]", "pumps: [lift]", "needs a turbine")]
    public void It_is_refused_where_a_machine_at_rest_cannot_give_it(string field, string mistake, string cause)
    {
        var text = WithStanding("big", price: 10).ReplaceOnce(field, mistake) + Pump;

        var error = Assert.Throws<InputException>(() => Case.Parse(text, "a.yaml"));

        Assert.Contains($"reserves.mfrr.fromStandstill: {cause}", error.Message);
    }

    private static string WithStanding(string turbines, double price) =>
        TwoTurbines
        + $"reserves:\n  mfrr: {{direction: up, fromStandstill: true, turbines: [{turbines}], price: {price}}}\n";
}
