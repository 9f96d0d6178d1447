using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests reserve that machines share, sustain and deliver, against values derived by hand.</summary>
public class PooledReserveTests
{
    // The big turbine has 14 MW of headroom, and the small one 8. Each test adds its reserve products.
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

    private const double Hours = 10;

    // Water sells for 20 and has an end value of 30. So it is best kept, and each MW that must run makes a loss.
    private const double ValueWithoutReserve = 500 * 30;
    private const double LossPerRunningMw = Hours * (30 - 20);

    [Theory]
    [InlineData(8, 8, 2)] // The small turbine holds it all, at its minimum load.
    [InlineData(12, 12, 6)] // The big one holds it all. The small one with 8 MW earns as much, and both earn less.
    [InlineData(30, 14 + 8, 6 + 2)] // Both hold all that they can.
    public void Up_reserve_is_held_on_the_turbines_that_earn_most(double maxMw, double heldMw, double runningMw)
    {
        var text = WithReserves($"r: {{direction: up, turbines: [big, small], price: 10, maxMw: {maxMw}}}");

        AssertOptimum(ValueWithoutReserve + (heldMw * Hours * 10) - (runningMw * LossPerRunningMw), text);
    }

    [Fact]
    public void Down_reserve_makes_a_turbine_run_above_its_minimum_load()
    {
        var text = WithReserves("r: {direction: down, turbines: [big, small], price: 15, maxMw: 8}");

        // The small turbine runs 8 MW above its minimum of 2.
        AssertOptimum(ValueWithoutReserve + (8 * Hours * 15) - ((2 + 8) * LossPerRunningMw), text);
    }

    [Fact]
    public void One_turbine_holds_up_and_down_reserve_at_once()
    {
        var text = WithReserves(
            "r: {direction: up, turbines: [big, small], price: 10, maxMw: 8}",
            "d: {direction: down, turbines: [big, small], price: 30, maxMw: 6}"
        );

        // The big turbine runs at 12 MW, which is 8 below its maximum and 6 above its minimum.
        const double Revenue = (8 * Hours * 10) + (6 * Hours * 30);
        AssertOptimum(ValueWithoutReserve + Revenue - (12 * LossPerRunningMw), text);
    }

    [Fact]
    public void Up_reserve_is_limited_by_the_water_to_sustain_it()
    {
        var text = WithReserves("r: {direction: up, turbines: [big, small], price: 10, maxMw: 8, sustainHours: 96}");

        // The small turbine runs at 2 MW, which leaves 480 MWh. They last for 96 hours at 5 MW.
        AssertOptimum(ValueWithoutReserve + (5 * Hours * 10) - (2 * LossPerRunningMw), text);
    }

    [Fact]
    public void Activated_reserve_earns_its_price_and_uses_water()
    {
        var text = WithReserves(
            "r: {direction: up, turbines: [big, small], price: 10, maxMw: 8, activation: {up: 0.25, upPrice: 80}}"
        );

        // The small turbine holds 8 MW while it runs at 2. A called MWh earns 80, and takes water of a value of 30.
        const double HoldingProfit = (8 * Hours * 10) - (2 * LossPerRunningMw);
        const double CalledMwh = 0.25 * 8 * Hours;
        AssertOptimum(ValueWithoutReserve + HoldingProfit + (CalledMwh * (80 - 30)), text);
    }

    // The smallest offer would need 4,500 MWh of water or of room, so each optimum is the one without reserve.
    [Theory]
    [InlineData("max: 1000, initial: 100, min: [0, 600], inflow: [0, 500]", "up", 0)] // The minimum takes all water.
    [InlineData("max: [1000, 0], initial: 100", "down", 100 * 50)] // The lake must end empty, as it would anyway.
    [InlineData("max: 0, inflow: 50", "up", (50 * 20) + (50 * 50))] // An intake sells its inflow as it comes.
    public void Reserve_that_cannot_be_sustained_is_not_offered_and_costs_nothing(
        string reservoirFields,
        string direction,
        double optimum
    )
    {
        var text = Lake.ReplaceOnce("max: 1000, initial: 100", reservoirFields);
        text += $"reserves:\n  r: {{direction: {direction}, turbines: unit, price: 0.5, minMw: 9, sustainHours: 500}}";

        AssertOptimum(optimum, text);
    }

    [Fact]
    public void The_first_offer_is_judged_with_machines_that_are_wholly_on_or_off()
    {
        const string DearWater = """
            horizon: {stageHours: [10]}
            reservoirs:
              lake: {max: 1000, initial: 500, endValue: 200}
            turbines:
              big: {from: lake, maxMw: 20, minMw: 4}
              small: {from: lake, maxMw: 10}
            zones:
              market: {price: 50}
            reserves:
              r: {direction: up, turbines: [big, small], price: 40, maxMw: 20}
            """;

        // The small turbine holds 10 MW at rest. Another 10 MW would earn 4,000, but keep the big one at 4 MW, which
        // loses 4 · 10 · (200 − 50) = 6,000. If it could be partly on, that would seem to pay.
        AssertOptimum((500 * 200) + (10 * Hours * 40), DearWater);
    }

    // A call of 50 hours stores 50 · 0.8 = 40 MWh for each MW, so the 500 MWh of room allow 12.5 of the pump's 15 MW.
    [Theory]
    [InlineData("", 15)]
    [InlineData(", sustainHours: 50", 12.5)]
    public void A_pump_holds_down_reserve_as_far_as_there_is_room(string sustainField, double heldMw)
    {
        // At a price of 27 neither selling nor pumping pays, and a pump at rest holds down reserve at no cost.
        var text = WithReserves($"r: {{direction: down, pumps: [lift], price: 10{sustainField}}}")
            .ReplaceOnce("price: 20", "price: 27");
        text += "pumps:\n  lift: {to: lake, maxMw: 15, efficiency: 0.8}";

        AssertOptimum(ValueWithoutReserve + (heldMw * Hours * 10), text);
    }

    private static string WithReserves(params string[] products) =>
        TwoTurbines + "reserves:\n" + string.Concat(products.Select(product => $"  {product}\n"));
}
