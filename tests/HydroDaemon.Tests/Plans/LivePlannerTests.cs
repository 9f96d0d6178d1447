using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using static HydroDaemon.Tests.Plans.SteadyPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>The planner adapts to a live case: to its limits, its size of storage, its lakes and its data.</summary>
public class LivePlannerTests
{
    [Fact]
    public void Limits_are_soft_and_give_way_in_their_order()
    {
        // 12 m³/s are to be spilt while 10 flow in, and the lake is at its minimum. The flow gives way, not the level.
        var text = Steady.ReplaceOnce("initial: 50", "initial: 50, min: 50, minSpill: 12");

        var plan = Plan(text, "2025-06-02");

        var broken = Assert.Single(plan.Live!.BrokenLimits);
        Assert.Equal("minSpill of reservoir 'lake'", broken.Limit);
        Assert.Equal(1, broken.Probability);
        Assert.Equal(VolumeHm3(12 - InflowM3s, days: 7), broken.MaxViolation, precision: 6);

        // Nothing is sold, and the penalty is not money. The profit is the end value of the water.
        Assert.Equal(InitialHm3 * 1000, plan.ExpectedProfit, tolerance: 1.0);
    }

    [Fact]
    public void A_small_basin_cycles_once_a_day()
    {
        const string SmallBasin = """
            horizon: {timeZone: Europe/Zurich, step: week, stages: 2}
            reservoirs: {basin: {max: 100, initial: 0, endValue: 0}}
            turbines: {unit: {from: basin, maxMw: 50}}
            pumps: {pump: {to: basin, maxMw: 50, efficiency: 1}}
            zones: {market: {price: tariff}}
            series: {tariff: {kind: price, unit: EUR/MWh}}
            """;
        var lastEightWeeks = CalendarSteps.SplitIntoHours(Between("2025-04-07", "2025-06-02"));
        var tariff = new KnownSeries(TwoRateTariff.Over(lastEightWeeks), TimeSeries.Empty);
        var inputs = new PlanningInputs(At("2025-06-02"), new Dictionary<string, KnownSeries> { ["tariff"] = tariff });

        var plan = Planner.Solve(File(SmallBasin).Case, inputs, new SolveOptions());

        // The machines could move 600 MWh in twelve hours, but the basin holds only 100.
        const double ProfitPerDay = 100 * (TwoRateTariff.Dear - TwoRateTariff.Cheap);
        Assert.Equal(14 * ProfitPerDay, plan.Objective, tolerance: 1.0);
    }

    [Fact]
    public void Two_lakes_are_planned_by_benders_and_the_plan_says_why()
    {
        const string UpperLakeAndTurbine = """
              upper: {unit: hm3, max: 20, initial: 10, inflow: river}
            turbines:
              top: {from: upper, to: lake, maxMw: 40, kwhPerM3: 1}
            """;

        var plan = Plan(Plant.ReplaceOnce("turbines:", UpperLakeAndTurbine), "2025-11-10");

        Assert.Equal("benders", plan.Method);
        Assert.Contains(plan.Notes, note => note.Contains("the case has 2"));

        var upper = plan.Targets.Single(target => target is { Reservoir: "upper", Stage: 0 });
        var lower = plan.Targets.Single(target => target is { Reservoir: "lake", Stage: 0 });
        Assert.True(upper.WaterValue > lower.WaterValue, "Water in the upper lake runs through both turbines.");
    }

    [Fact]
    public void A_series_without_data_is_named()
    {
        const string BeforeAllHistory = "2019-01-01";

        // The river has no data either, but the price comes first in the case.
        var error = Assert.Throws<InputException>(() => Plan(Plant, BeforeAllHistory));

        Assert.Contains("'spot'", error.Message);
    }
}
