using HydroDaemon.Contracts;
using static HydroDaemon.Tests.Plans.Schedules.ScheduledPlans;

namespace HydroDaemon.Tests.Plans.Schedules;

public class ScheduleTests
{
    private const double Cent = 0.011;

    public static TheoryData<string> LiveCases =>
        [
            ShortPlant + Synthetic.Reserve,
            ShortPlant + "reserves: {blocks: {turbines: [unit], period: 4h, gateClosure: PT12H, price: 45}}",
            ShortPlant
                .ReplaceOnce("stages: 3", "stages: 3, discount: 0.9")
                .ReplaceOnce("endValue", "min: 70, endValue"),
            ShortPlant.ReplaceOnce("150000", "[{filling: 0, value: 150000}, {filling: 1, value: 50000}]"),
            Synthetic.Valley.ReplaceOnce("stages: 10", "stages: 2"),
            ShortPlant
                .ReplaceOnce("endValue", "levelCurve: [{m: 700, content: 0}, {m: 900, content: 100}], endValue")
                .ReplaceOnce("kwhPerM3: 2}", "kwhPerM3: 2, head: {nominalM: 850, tailwaterM: 0}}"),
        ];

    private static string ShortPlant => Synthetic.Plant.ReplaceOnce("stages: 14", "stages: 3");

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    [InlineData("extensive")]
    [InlineData("descent")]
    [InlineData("lagrange")]
    public void Every_method_counts_each_block_at_its_own_price(string method)
    {
        var plan = PlanExplicit(PumpedStorage, method);
        var schedule = plan.Schedule!;

        // The mean output at the mean price would give 15 · 65 = 975.
        var second = schedule.Stages[1];
        AssertSpread(15, 10, 20, second.ProductionMwh);
        AssertSpread(1200, 10 * 80, (10 * 70) + (10 * 90), second.EnergyRevenue);
        AssertSpread(50, 0, 5 * 20, second.PumpingCost);
        AssertSpread(32.5, (10 * 2) + (5 * 1), 20 * 2, second.OtherCosts);
        AssertSpread(-50, -100, 0, second.Machines.Single(machine => machine.Kind == "pump").Revenue);

        AssertSpread(525, 525, 525, schedule.Stages[0].CashFlow);
        AssertSpread(81 * 40, 74 * 40, 88 * 40, schedule.EndValue);
        Assert.Equal(525 + (0.9 * (1200 - 50 - 32.5 + (81 * 40))), plan.ExpectedProfit, Cent);
        Assert.Equal(plan.ExpectedProfit, schedule.Profit.Mean, Cent);
    }

    [Fact]
    public void The_percentiles_of_a_total_are_those_of_the_paths_totals()
    {
        const string CoinTosses = """
            horizon: {stageHours: [1, 1, 1, 1]}
            reservoirs: {lake: {max: 10, initial: 10}}
            turbines: {unit: {from: lake, maxMw: 1}}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{values: {spot: 10}}, {values: {spot: 20}}]
              - nodes: [{values: {spot: 10}}, {values: {spot: 20}}]
              - nodes: [{values: {spot: 10}}, {values: {spot: 20}}]
              - nodes: [{values: {spot: 10}}, {values: {spot: 20}}]
            """;

        var schedule = PlanExplicit(CoinTosses).Schedule!;

        // Four low prices have a chance of only 1 in 16, and so have four high ones.
        Assert.All(schedule.Stages, stage => AssertSpread(15, 10, 20, stage.EnergyRevenue));
        AssertSpread(60, 50, 70, schedule.Total.EnergyRevenue);
    }

    [Fact]
    public void Reserve_contracts_spill_and_lines_have_figures_of_their_own()
    {
        const string River = """
            horizon: {stageHours: [10]}
            reservoirs: {lake: {max: 1, initial: 1, inflow: 200, endMin: 1}}
            turbines: {unit: {from: lake, maxMw: 10, zone: valley}}
            zones: {market: {price: 50}, valley: {}}
            lines: {out: {from: valley, to: market, maxMw: 99, loss: 0.1}}
            contracts: {town: {mw: 4, price: 60, zone: market}}
            reserves:
              up: {direction: up, turbines: [unit], price: 100, maxMw: 2, activation: {up: 0.25, upPrice: 90}}
            """;

        var total = PlanExplicit(River).Schedule!.Total;

        // The turbine runs at 8 MW and holds 2, of which a quarter is called. The line loses a tenth of its 80 MWh.
        Assert.Equal(85, total.ProductionMwh.Mean, Cent);
        Assert.Equal(200 - 85, total.Reservoirs[0].Spill.Mean, Cent);
        Assert.Equal(80 * 50, total.EnergyRevenue.Mean, Cent);
        Assert.Equal((20 * 100) + (5 * 90), total.Reserves[0].Revenue.Mean, Cent);
        Assert.Equal(40 * (60 - 50), total.ContractRevenue.Mean, Cent);
        Assert.Equal(8 * 50, total.OtherCosts.Mean, Cent);
    }

    [Fact]
    public void A_week_that_straddles_two_months_is_split_by_its_hours()
    {
        var schedule = PlanLive(SteadyPlant.Steady.ReplaceOnce("stages: 4", "stages: 6"), "2025-03-03").Schedule!;

        // The clock goes forward on 30 March, and the horizon ends on 14 April.
        double[] hoursByMonth = [(29 * 24) - 1, 13 * 24];
        Assert.Equal(
            hoursByMonth.Select(hours => 36 * hours),
            schedule.Months.Select(month => month.ProductionMwh.Mean)
        );
        Assert.Equal(Synthetic.At("2025-04-01").ToDateTimeOffset(), schedule.Months[1].Start);
        Assert.Equal(Enumerable.Repeat(36 * 24 * 50.0, 14), schedule.Days.Select(day => day.EnergyRevenue.Mean));
        Assert.Equal(6, schedule.Stages.Count);
    }

    // These plants have no costs, so any revenue that is missed or counted twice would show up as one.
    [Theory]
    [MemberData(nameof(LiveCases))]
    public void The_revenues_and_the_end_value_of_a_live_plan_make_up_its_profit(string text)
    {
        var discount = Synthetic.File(text).Case.Live.Discount;

        var schedule = PlanLive(text, "2025-03-05T14:00").Schedule!;

        var revenue = schedule.Stages.Sum(stage => Math.Pow(discount, stage.Stage!.Value) * RevenueOf(stage));
        var endValue = Math.Pow(discount, schedule.Stages.Count - 1) * schedule.EndValue.Mean;
        Assert.Equal(schedule.Profit.Mean, revenue + endValue, tolerance: 1.0);
        Assert.Equal(RevenueOf(schedule.Total), schedule.Months.Sum(RevenueOf), tolerance: 1.0);
        Assert.All(schedule.Days.Concat(schedule.Stages), period => Assert.Equal(0, period.OtherCosts.Mean, 1.0));
    }

    private static double RevenueOf(PeriodFigures period) =>
        period.Machines.Sum(machine => machine.Revenue.Mean) + period.Reserves.Sum(reserve => reserve.Revenue.Mean);

    private static void AssertSpread(double mean, double p10, double p90, FigureSpread actual)
    {
        Assert.Equal(mean, actual.Mean, Cent);
        Assert.Equal(p10, actual.P10, Cent);
        Assert.Equal(p90, actual.P90, Cent);
    }
}
