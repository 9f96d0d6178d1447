using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>No strategy of a back-test may make or lose water, break a limit, or beat perfect foresight.</summary>
public class BacktestWaterBalanceTests
{
    private const double MaxShareOfPerfectForesight = 1 + 1e-9;

    private const string LakeAboveBasinWithPump = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: week, stages: 4}
        reservoirs:
          lake: {unit: hm3, max: 12, initial: 9, spillTo: basin, inflow: river, endValue: 100000}
          basin: {unit: hm3, min: 0.2, max: 1, initial: 0.5, inflow: {series: river, scale: 0.3}, minSpill: 0.1}
        pumps:
          lift: {from: basin, to: lake, maxMw: 60, kwhPerM3: 2.6}
        turbines:
          low: {from: basin, maxMw: 20, kwhPerM3: 0.5}
          unit: {from: lake, to: basin, maxMw: 120, minMw: 24, kwhPerM3: 2}
        zones:
          market: {price: spot}
        scenarios: {paths: 400, priceStates: 3, inflowStates: 2}
        series:
          spot: {kind: price, unit: EUR/MWh}
          river: {kind: inflow, unit: m3/s}
          wind: {kind: wind, unit: MW}

        """;

    private static readonly Dictionary<string, string> CaseByName = new()
    {
        ["lake"] = FourWeekPlant + WeeklyReserve,
        ["small"] = FourWeekPlant.ReplaceOnce("max: 100, initial: 50", "min: 1, max: 3, initial: 2"),
        ["valley"] = LakeAboveBasinWithPump,
    };

    [Theory]
    [InlineData("lake", "2025-03-20", "2025-04-09")]
    [InlineData("small", "2024-07-01", "2024-07-21")]
    [InlineData("valley", "2025-10-15", "2025-11-04")]
    public void Water_balances_limits_hold_and_nothing_beats_perfect_foresight(string name, string from, string to)
    {
        var file = File(CaseByName[name]);
        var portfolio = file.Case.Portfolio;

        var backtest = RunBacktest(HistoryOf(file), from, to);

        var availableHm3 = portfolio.Reservoirs[0].InitialLevel + RiverHm3(from, to);
        Assert.All(backtest.Strategies, account =>
        {
            var days = backtest.DaysOf(account.Name);
            var releasedHm3 = days.Sum(day => NetReleaseFromLakeHm3(portfolio, day));
            Assert.Equal(availableHm3 - releasedHm3, days[^1].Levels[0], tolerance: 1e-7);
            Assert.All(days, day => AssertLevelsWithinLimits(portfolio, day));
            Assert.Empty(account.LimitsBroken);
            Assert.InRange(account.ShareOfPerfectForesight!.Value, 0, MaxShareOfPerfectForesight);
        });
    }

    [Fact]
    [Long]
    public void In_a_valley_with_travel_time_and_pooled_reserve_no_water_is_lost_and_the_cuts_steer_well()
    {
        const string From = "2025-10-06";
        const string To = "2025-10-27";
        var weeklyValley = Valley
            .ReplaceOnce("step: month, stages: 10", "step: week, stages: 8")
            .ReplaceOnce("period: month, gateClosure: P7D", "period: week, gateClosure: P2D");
        var file = File(weeklyValley);

        var backtest = RunBacktest(HistoryOf(file), From, To);

        // The three reservoirs start with 50, 20 and 1 hm³. The lake gets the river, and the side lake 0.3 times it.
        var availableHm3 = 50 + 20 + 1 + (1.3 * RiverHm3(From, To));
        Assert.All(backtest.Strategies, account =>
        {
            var days = backtest.DaysOf(account.Name);
            var goneHm3 = days.Sum(day => OutflowOfValleyHm3(file.Case.Portfolio, day));
            var inTransitHm3 = days[^1].WaterInTransit.Sum(water => water.Amount);
            Assert.Equal(availableHm3 - goneHm3, days[^1].Levels.Sum() + inTransitHm3, tolerance: 1e-6);
            Assert.Empty(account.LimitsBroken);
            Assert.InRange(account.ShareOfPerfectForesight!.Value, 0, MaxShareOfPerfectForesight);
        });

        var plan = backtest.AccountOf(Backtest.PlanName);
        Assert.InRange(plan.ShareOfPerfectForesight!.Value, 0.95, MaxShareOfPerfectForesight);

        // Reserve and travel time both played a part.
        Assert.True(plan.ReserveRevenue > 0);
        Assert.Contains(backtest.DaysOf(Backtest.PlanName), day => day.WaterInTransit.Count > 0);
    }

    private static double RiverHm3(string from, string to)
    {
        var time = Between(from, to);
        var meanM3s = Synthetic.Series["river"].AverageOver(time).Mean;
        return meanM3s * time.Duration.TotalSeconds / 1e6;
    }

    /// <summary>In each case the lake is the first reservoir, and its turbine is the last.</summary>
    private static double NetReleaseFromLakeHm3(Portfolio portfolio, BookedDay day)
    {
        var layout = new FlowLayout(portfolio);
        var turbinedHm3 = ToHm3(day.Flows[FlowLayout.TurbineEntry(portfolio.Turbines.Count - 1)], kwhPerM3: 2);
        var spiltHm3 = day.Flows[layout.SpillEntry(0)];
        var pumpedHm3 = portfolio.Pumps.Count > 0 ? ToHm3(day.Flows[layout.PumpEntry(0)], kwhPerM3: 2.6) : 0;
        return turbinedHm3 + spiltHm3 - pumpedHm3;
    }

    /// <summary>Water leaves the valley from the basin, through the low turbine or over the spillway.</summary>
    private static double OutflowOfValleyHm3(Portfolio portfolio, BookedDay day)
    {
        const int Basin = 2;
        const int LowTurbine = 2;
        var turbinedHm3 = ToHm3(day.Flows[FlowLayout.TurbineEntry(LowTurbine)], kwhPerM3: 0.5);
        return turbinedHm3 + day.Flows[new FlowLayout(portfolio).SpillEntry(Basin)];
    }

    private static double ToHm3(double mwh, double kwhPerM3) => mwh / (1000 * kwhPerM3);

    private static void AssertLevelsWithinLimits(Portfolio portfolio, BookedDay day)
    {
        foreach (var (reservoir, level) in portfolio.Reservoirs.Zip(day.Levels))
        {
            // The limits are constant, so their greatest value is their only one.
            var min = reservoir.MinLevel.MaxValue!.Value;
            var max = reservoir.MaxLevel.MaxValue!.Value;
            Assert.InRange(level, min - 1e-7, max);
        }
    }
}
