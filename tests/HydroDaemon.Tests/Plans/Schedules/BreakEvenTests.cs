using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using static HydroDaemon.Tests.Plans.Schedules.ScheduledPlans;

namespace HydroDaemon.Tests.Plans.Schedules;

public class BreakEvenTests
{
    private const double Tolerance = 1e-4;

    // In its only stage, each lake's water value is its end value. A hm³ gives 2,000 MWh in the upper turbine.
    private const string Cascade = """
        horizon: {stageHours: [1]}
        reservoirs:
          upper: {unit: hm3, max: 100, initial: 50, endValue: 150000}
          lower: {unit: hm3, max: 100, initial: 50, endValue: 30000}
        turbines:
          high: {from: upper, to: lower, maxMw: 10, kwhPerM3: 2, cost: 3}
          low: {from: lower, maxMw: 10, kwhPerM3: 0.5}
        zones: {market: {price: 1}}

        """;

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    [InlineData("extensive")]
    public void A_storage_has_prices_on_both_sides_of_its_water_value(string method)
    {
        var prices = PlanExplicit(PumpedStorage, method).BreakEvenPrices!;

        double[] expected = [36 + 2, (0.8 * 36) - 1, 40 + 2, (0.8 * 40) - 1];
        Assert.Equal(expected, prices.Select(price => Math.Round(price.Price, 4)), (a, b) =>
            Math.Abs(a - b) < Tolerance
        );
        Assert.Equal([0, 0, 1, 1], prices.Select(price => price.Stage));
    }

    [Fact]
    public void A_turbine_pays_only_for_the_value_that_its_water_loses()
    {
        var plan = PlanExplicit(Cascade);

        Assert.Equal(((150_000 - 30_000) / 2000.0) + 3, Find(plan, "high").Price, Tolerance);
        Assert.Equal(30_000 / 500.0, Find(plan, "low").Price, Tolerance);
    }

    [Fact]
    public void Water_that_passes_an_intake_earns_the_price_there_too()
    {
        var text = Cascade.ReplaceOnce("max: 100, initial: 50, endValue: 30000", "max: 0");

        var plan = PlanExplicit(text);

        // A hm³ gives 2,500 MWh in both turbines together, and 2,000 of them have a running cost.
        Assert.Equal((150_000 + (2000 * 3)) / 2500.0, Find(plan, "high").Price, Tolerance);
        Assert.Equal(0, Find(plan, "low").Price, Tolerance);
    }

    [Fact]
    public void A_pump_pays_its_fees_and_for_the_water_that_it_takes()
    {
        var text = PumpedStorage
            .ReplaceOnce("endValue: 40}", "endValue: 40}, basin: {max: 1000, initial: 100, endValue: 10}")
            .ReplaceOnce("{to: lake,", "{to: lake, from: basin, gridFee: 2,")
            .ReplaceOnce("price: spot}", "price: spot, gridFee: 4}");

        Assert.Equal((0.8 * (40 - 10)) - 1 - 2 - 4, Find(PlanExplicit(text), "pump").Price, Tolerance);
    }

    [Fact]
    public void The_last_mw_of_an_efficiency_curve_need_a_higher_price()
    {
        const string Curve = "efficiencyCurve: [{mw: 6, efficiency: 1}, {mw: 10, efficiency: 0.8}]";

        var turbine = Find(PlanExplicit(PumpedStorage.ReplaceOnce("cost: 2", $"cost: 2, {Curve}")), "unit");

        // At 10 MW it takes the water of 12.5, so the last 4 MW take that of 6.5.
        Assert.Equal(40 + 2, turbine.Price, Tolerance);
        Assert.Equal((40 * 6.5 / 4) + 2, turbine.FullLoadPrice!.Value, Tolerance);
    }

    [Fact]
    public void A_low_head_raises_the_price()
    {
        const string LowLake = """
            horizon: {stageHours: [1]}
            reservoirs:
              lake: {max: 1000, initial: 100, endValue: 40, levelCurve: [{m: 100, content: 0}, {m: 200, content: 1000}]}
            turbines: {unit: {from: lake, maxMw: 10, head: {nominalM: 100, tailwaterM: 30}}}
            zones: {market: {price: 1}}
            """;

        // The surface stays at 110 m, which is 80 m above the tailwater.
        Assert.Equal(40 * 100 / 80.0, Find(PlanExplicit(LowLake), "unit").Price, Tolerance);
    }

    [Fact]
    public void A_live_plan_has_a_price_for_each_published_target()
    {
        var plan = PlanLive(Synthetic.Plant.ReplaceOnce("stages: 14", "stages: 3"), "2025-03-05T14:00");

        var targets = plan.Live!.Reservoirs[0].Targets;
        Assert.Equal(targets.Count, plan.BreakEvenPrices!.Count);
        foreach (var (target, price) in targets.Zip(plan.BreakEvenPrices))
        {
            Assert.Equal(target.Time.ToDateTimeOffset(), price.Time);
            Assert.Equal(target.WaterValue / 2000, price.Price, Tolerance);
        }
    }

    private static BreakEvenPrice Find(PlanDocument plan, string machine) =>
        plan.BreakEvenPrices!.Last(price => price.Machine == machine);
}
