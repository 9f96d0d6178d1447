using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>Live plans and the back-test count the energy that the water really gives.</summary>
public class BacktestHeadTests
{
    // The head falls from 100 m to 60 m as the lake empties. At 10 m³/s that takes under six days.
    private const string Plant = """
        name: shallow
        horizon: {timeZone: Europe/Zurich, step: week, stages: 2}
        reservoirs:
          lake: {unit: hm3, max: 5, initial: 5, endValue: 0, levelCurve: [{m: 160, content: 0}, {m: 200, content: 5}]}
        turbines:
          unit: {from: lake, maxM3s: 10, kwhPerM3: 0.25, head: {nominalM: 100, tailwaterM: 100}}
        zones:
          market: {price: 50}

        """;

    // Whenever it is used, the lake's water falls a mean of 80 m, and so yields 5 · 250 · 0.8 MWh.
    private const double ValueOfLake = 1000 * 50;

    [Fact]
    public void Every_strategy_is_paid_the_energy_that_its_water_gives()
    {
        // A small end value keeps the water from being spilled.
        var history = SteadyHistory(Plant.ReplaceOnce("endValue: 0", "endValue: 1"));

        var backtest = RunBacktest(history, "2025-06-02", "2025-06-16");

        var foresight = backtest.AccountOf(Backtest.PerfectForesightName);
        Assert.Equal(1, foresight.Profit / ValueOfLake, tolerance: 1e-3);
        foreach (var (account, days) in backtest.Strategies.Zip(backtest.Days))
        {
            var level = days[^1].Levels[0];
            var meanHeadM = 60 + (8 * (5 + level) / 2);
            var mwh = (5 - level) * 250 * meanHeadM / 100;
            Assert.Equal(mwh, days.Sum(day => day.Flows[FlowLayout.TurbineEntry(0)]), tolerance: 0.01);
            Assert.Equal(mwh * 50, account.EnergyRevenue, tolerance: 0.5);
        }
    }

    [Fact]
    public void A_new_plan_starts_from_the_heads_of_the_plan_before()
    {
        var file = File(Plant.ReplaceOnce("maxM3s: 10", "maxM3s: 2"));
        var monday = new PlanningInputs(At("2025-06-02"), new Dictionary<string, KnownSeries>());
        var first = Planner.Solve(file.Case, monday, new SolveOptions());

        var second = Planner.Solve(file.Case, monday with { PreviousPlan = first.Live }, new SolveOptions());

        // Two weeks at 2 m³/s lower the lake by 8 m for each hm³.
        const double UsedHm3 = 2 * 14 * 0.0864;
        const double Sales = UsedHm3 * 250 * (100 - (8 * UsedHm3 / 2)) / 100 * 50;
        Assert.Equal(1, second.ExpectedProfit / Sales, tolerance: 1e-3);
        Assert.Contains(second.Notes, note => note.Contains("settled in 1 solve", StringComparison.Ordinal));
    }

    [Fact]
    public void A_turbine_without_storage_is_paid_at_the_efficiency_of_its_load()
    {
        const string RunOfRiver = """
            name: river
            horizon: {timeZone: Europe/Zurich, step: week, stages: 2}
            reservoirs:
              weir: {unit: hm3, max: 0, inflow: 2}
            turbines:
              unit: {from: weir, powerCurve: [{m3s: 2, mw: 1}, {m3s: 5, mw: 5}]}
            zones:
              market: {price: 50}
            """;
        var scheduler = new DayScheduler(SteadyHistory(RunOfRiver));

        var day = scheduler.Run(Between("2025-06-02", "2025-06-03"), [0], new SchedulerInstructions([], []));

        // On the hull, 2 m³/s would give 2 MW.
        Assert.Equal(1 * 24 * 50, day.Cash, tolerance: 1e-6);
    }
}
