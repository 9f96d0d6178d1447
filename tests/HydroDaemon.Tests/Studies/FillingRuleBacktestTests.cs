using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>Every strategy of a back-test must keep a filling rule, however dry it is.</summary>
public class FillingRuleBacktestTests
{
    private const double RuleLevel = 30;
    private const int FirstMonth = 5;
    private const int LastMonth = 9;
    private const double Tolerance = 1e-5;

    /// <summary>The lake gets half of its usual inflow, and its water is worth so little that it pays to sell.</summary>
    private static readonly string DryLake = FourWeekPlant.ReplaceOnce(
        "initial: 50, inflow: river, endValue: 100000",
        "initial: 25, inflow: {series: river, scale: 0.5}, endValue: 20000, spillway: crest, "
            + "fillingRule: {level: {default: 0, ranges: [{from: 05-01, to: 09-30, value: 30}]}}"
    );

    [Fact]
    public void No_strategy_releases_water_below_the_level_as_the_season_begins() =>
        AssertRuleIsKept("2025-04-24", "2025-05-10", DryLake);

    [Fact]
    [Long]
    public void No_strategy_releases_water_below_the_level_through_a_dry_year()
    {
        var backtest = AssertRuleIsKept("2024-11-01", "2025-11-01", DryLake);

        Assert.All(backtest.Strategies, account =>
            Assert.Contains(backtest.DaysOf(account.Name), day => IsInSeason(day) && OutputMwh(day) > 1)
        );
    }

    [Fact]
    [Long]
    public void No_strategy_releases_water_below_the_level_in_a_valley()
    {
        var valley = DryLake
            .ReplaceOnce("turbines:", "  low: {unit: hm3, max: 20, initial: 5, endValue: 5000}\nturbines:")
            .ReplaceOnce("from: lake,", "from: lake, to: low,")
            .ReplaceOnce("zones:", "  lower: {from: low, maxMw: 30, kwhPerM3: 0.5}\nzones:");

        AssertRuleIsKept("2025-04-28", "2025-05-05", valley);
    }

    private static Backtest AssertRuleIsKept(string from, string to, string text)
    {
        var backtest = RunBacktest(HistoryOf(File(text)), from, to, CalendarStep.Month);

        Assert.All(backtest.Strategies, account =>
        {
            var days = backtest.DaysOf(account.Name);
            var lowDays = days.Where(day => IsInSeason(day) && day.Levels[0] < RuleLevel - Tolerance).ToList();
            Assert.NotEmpty(lowDays);
            Assert.All(lowDays, day => Assert.Equal(0, OutputMwh(day), Tolerance));
            Assert.Contains(days, day => !IsInSeason(day) && day.Levels[0] < RuleLevel && OutputMwh(day) > 1);
            Assert.Empty(account.LimitsBroken);
            Assert.InRange(account.ShareOfPerfectForesight!.Value, double.NegativeInfinity, 1 + Tolerance);
        });
        return backtest;
    }

    private static bool IsInSeason(BookedDay day) => day.Date.Month is >= FirstMonth and <= LastMonth;

    private static double OutputMwh(BookedDay day) => day.Flows[FlowLayout.TurbineEntry(0)];
}
