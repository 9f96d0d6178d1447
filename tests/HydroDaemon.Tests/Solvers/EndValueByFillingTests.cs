using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Tests.Plans;
using HydroDaemon.Tests.Studies;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests end values that fall with the filling, against the area under their line.</summary>
public class EndValueByFillingTests
{
    // One more MWh is worth 100 − v/10 at the level v, so all the water is worth 100·v − v²/20.
    private const string Table = "[{filling: 0, value: 100}, {filling: 1, value: 0}]";

    private const string Plant = $$"""
        horizon: {stageHours: [10, 10]}
        reservoirs:
          lake: {max: 1000, initial: 800, levelCurve: [{m: 100, content: 0}, {m: 120, content: 1000}], endValue: {{Table}} }
        turbines:
          unit: {from: lake, maxMw: 100}
        zones:
          market: {price: [20, 50]}
        """;

    public static TheoryData<string> Methods => ["dp", "benders", "extensive"];

    // The plan sells at 50 until one more MWh is worth as much, which is at 500 MWh.
    [Theory]
    [InlineData(Table, 37_500)]
    [InlineData("[{m: 120, value: 0}, {content: 0, value: 100}]", 37_500)]
    [InlineData("[{filling: 0.4, value: 60}, {filling: 0.6, value: 40}]", (400 * 60) + (100 * 55))]
    public void Water_is_sold_until_its_end_value_meets_the_price(string table, double valueOf500Mwh) =>
        AssertOptimum((300 * 50) + valueOf500Mwh, Plant.ReplaceOnce(Table, table));

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_last_stage_publishes_the_table_as_its_water_values(string method)
    {
        var curve = Solve(Plant, method).WaterValues.Single(curve => curve.Stage == 1);

        Assert.Equal(11, curve.Levels.Length);
        Assert.All(curve.Levels.Zip(curve.Values), point => Assert.Equal(100 - (point.First / 10), point.Second, 1e-6));
    }

    // All 500 MWh are sold at 1. Half of them are still underway at the end, and count on top of the other half.
    [Fact]
    public void Water_in_transit_fills_its_lake_further()
    {
        const string Text = $$"""
            horizon: {stageHours: [10]}
            reservoirs:
              upper: {max: 500, initial: 500}
              lower: {max: 1000, initial: 0, endValue: {{Table}} }
            turbines:
              unit: {from: upper, to: lower, maxMw: 50, travelHours: 5}
            zones:
              market: {price: 1}
            """;

        AssertOptimum(500 + 37_500, Text);
    }

    // The water is worth 2,000·v − 10·v² at v hm³. The steps lie at most 50 · 2.5 / 8 above that.
    [Theory]
    [MemberData(nameof(Methods))]
    public void The_last_cuts_of_a_live_plan_give_the_area_under_the_line(string method)
    {
        var text = SteadyPlant
            .Steady.ReplaceOnce("stages: 4", "stages: 2")
            .ReplaceOnce("endValue: 1000", "endValue: [{filling: 0, value: 2000}, {filling: 1, value: 0}]");

        var plan = Synthetic.Plan(text, "2025-06-02", inputs => inputs, new SolveOptions(method)).Live!;

        var cuts = plan.Cuts.Where(cut => cut.Time == plan.StageEnds[^1]);
        var level = SteadyPlant.InitialHm3 + SteadyPlant.VolumeHm3(flowM3s: 5, days: 14);
        var value = cuts.Min(cut => cut.Constant + (cut.Slopes["lake"] * level));
        Assert.InRange(value - ((2000 * level) - (10 * level * level)), 0, 50 * 2.5 / 8);
    }

    // Ten days of 12 dear hours leave 47.12 hm³, where the water is worth 150,000·v − 500·v². The steps follow the
    // tangent at 47.5 hm³, which lies 500 · 0.38² above that.
    [Fact]
    public void A_back_test_counts_the_water_left_by_the_table()
    {
        const string Falling = "endValue: [{filling: 0, value: 150000}, {filling: 1, value: 50000}]";
        var history = BacktestSetup.SteadyHistory(BacktestSetup.FourWeekPlant.ReplaceOnce("endValue: 100000", Falling));

        var backtest = BacktestSetup.RunBacktest(history, "2025-06-02", "2025-06-12");

        const double Revenue = 10 * 12 * 120 * TwoRateTariff.Dear;
        const double Water = (150_000 * 47.12) - (500 * 47.12 * 47.12) + (500 * 0.38 * 0.38);
        Assert.Equal(Revenue + Water, backtest.AccountOf(Backtest.PerfectForesightName).Profit, tolerance: 1.0);
        Assert.Equal(Revenue + Water, backtest.AccountOf(Backtest.PlanName).Profit, tolerance: 1.0);
        Assert.Contains(backtest.Notes, note => note.Contains("150,000 down to 50,000", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("[{filling: 0, value: 1}]", "at least two points")]
    [InlineData("[{filling: 0, value: 1}, {filling: 1, value: 2}]", "must not rise with the filling")]
    [InlineData("[{filling: 1, value: 2}, {content: 1000, value: 1}]", "the same level")]
    [InlineData("[{filling: 0, value: 2}, {filling: 80, value: 1}]", "between 0 and 1")]
    [InlineData("[{filling: 0, value: 2}, {content: 1001, value: 1}]", "above max")]
    [InlineData("[{filling: 0, value: 2}, {value: 1}]", "give one of filling, content and m")]
    public void A_faulty_table_is_refused(string table, string cause)
    {
        var error = Assert.Throws<InputException>(() => Case.Parse(Plant.ReplaceOnce(Table, table), "a.yaml"));

        Assert.Contains(cause, error.Message);
    }
}
