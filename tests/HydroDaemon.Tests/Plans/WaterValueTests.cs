using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Plans.SteadyPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>A live plan values water at the end of its horizon, in its daily targets and in its cuts.</summary>
public class WaterValueTests
{
    private const double MwhPerHm3 = 2000;

    public static TheoryData<string> Methods => ["dp", "benders", "extensive"];

    [Fact]
    public void Without_an_end_condition_the_lake_is_not_emptied_for_the_horizon()
    {
        var withoutEndValue = Plant.ReplaceOnce(", endValue: 150000", "");
        var untilOctober = withoutEndValue.ReplaceOnce("stages: 14", "stages: 3");

        var plan = Plan(untilOctober, "2025-07-02");

        // The dear winter lies just beyond the horizon, so the lake of 100 hm³ should be nearly full.
        Assert.InRange(plan.Targets[^1].Mean, 85, 100);
        Assert.Single(plan.Notes, note => note.Contains("no end condition"));
    }

    // A year brings 315 hm³, or 631 GWh, and the months take turns at the prices 90 and 30. Without a limit, all water
    // is sold at 90. A connection of 80 MW takes only 352 GWh in the dear months, so one more hm³ is sold at 30.
    [Theory]
    [InlineData("", 90 * MwhPerHm3)]
    [InlineData(", maxSellMw: 80", 30 * MwhPerHm3)]
    public void The_derived_end_value_knows_the_grid(string gridLimit, double endValue)
    {
        const string AlternatingPrice = "price: {byMonth: [90, 30, 90, 30, 90, 30, 90, 30, 90, 30, 90, 30]}";
        var largePlant = Steady.ReplaceOnce("max: 100", "max: 1000").ReplaceOnce("maxMw: 36", "maxMw: 200");
        var withoutEndValue = largePlant.ReplaceOnce(", endValue: 1000", "");
        var text = withoutEndValue.ReplaceOnce("price: 50", AlternatingPrice + gridLimit);

        var plan = Plan(text, "2025-06-04");

        Assert.Equal(endValue, plan.Targets[^1].WaterValue, tolerance: 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_daily_target_values_water_at_nothing_while_the_full_lake_spills(string method)
    {
        var targets = PlanJuly(method, initialHm3: 100, maxMw: 120, endValue: 150_000);

        Assert.Equal(0, targets[0].WaterValue, tolerance: 1.0);
        Assert.Equal(150_000, targets[^1].WaterValue, tolerance: 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_daily_target_values_water_at_the_price_if_the_lake_is_full_and_the_turbine_has_room(string method)
    {
        var targets = PlanJuly(method, initialHm3: 100, maxMw: 200, endValue: 150_000);

        Assert.Equal(40 * MwhPerHm3, targets[0].WaterValue, tolerance: 1.0);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_daily_target_values_water_at_the_price_if_the_lake_will_be_emptied(string method)
    {
        // The end value is only 5 a MWh, and the turbine can sell all the water before the month is over.
        var targets = PlanJuly(method, initialHm3: 5, maxMw: 200, endValue: 10_000);

        Assert.Equal(40 * MwhPerHm3, targets[0].WaterValue, tolerance: 1.0);
    }

    [Fact]
    public void The_cuts_give_the_water_value_and_are_concave()
    {
        var plan = Plan(Plant + Reserve, "2025-11-10");

        var target = plan.Targets[0];
        var cuts = plan.Live!.Cuts.Where(cut => cut.Time == At("2025-12-01")).ToList();
        var valueOfOneHm3 = EvaluateCuts(cuts, target.Mean + 0.5) - EvaluateCuts(cuts, target.Mean - 0.5);
        Assert.Equal(1, valueOfOneHm3 / target.WaterValue, tolerance: 0.02);

        var slopes = cuts.ConvertAll(cut => cut.Slopes["lake"]);
        Assert.Equal(slopes.OrderDescending(), slopes);
    }

    private static double EvaluateCuts(List<TimedCut> cuts, double level) =>
        cuts.Min(cut => cut.Constant + (cut.Slopes["lake"] * level));

    /// <summary>Plans one month at the price 40 with an inflow of 20 m³/s, which is enough for 144 MW.</summary>
    private static IReadOnlyList<TimedTarget> PlanJuly(string method, int initialHm3, int maxMw, int endValue)
    {
        var steadyMonth = Plant
            .ReplaceOnce("stages: 14", "stages: 1")
            .ReplaceOnce("price: spot", "price: 40")
            .ReplaceOnce("inflow: river", "inflow: 20");
        var text = steadyMonth
            .ReplaceOnce("initial: 50", $"initial: {initialHm3}")
            .ReplaceOnce("maxMw: 120", $"maxMw: {maxMw}")
            .ReplaceOnce("endValue: 150000", $"endValue: {endValue}");
        var plan = Plan(text, "2025-07-01", options: new SolveOptions(method));
        return plan.Live!.Reservoirs[0].Targets;
    }
}
