using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;
using static HydroDaemon.Tests.Studies.BacktestSetup;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

/// <summary>
/// These tests check the back-test's accounts, mostly on a steady history. There, water is worth 50 a MWh, so the best
/// day without reserve has 12 hours of standstill at the price 20, and 12 hours of 120 MW at 80.
/// </summary>
public class BacktestTests
{
    private const double MwhPerDay = 12 * 120;

    // Nothing is uncertain in a steady history, so these all find the optimum.
    private static readonly string[] OptimisingStrategies =
    [
        Backtest.PerfectForesightName,
        Backtest.PlanName,
        "deterministic",
    ];

    [Fact]
    public void In_a_steady_world_the_plan_earns_what_can_be_earned()
    {
        var backtest = RunBacktest(SteadyHistory(FourWeekPlant), "2025-06-02", "2025-06-12");

        // Each of the ten days takes 0.72 hm³ from the lake's 50, while 5 m³/s bring 0.432 hm³.
        const double Revenue = 10 * MwhPerDay * TwoRateTariff.Dear;
        const double EndValue = 100_000 * (50 + (10 * (0.432 - 0.72)));
        Assert.Equal(OptimisingStrategies, backtest.Strategies.Take(3).Select(account => account.Name));
        Assert.All(OptimisingStrategies.Select(backtest.AccountOf), account =>
        {
            Assert.Equal(Revenue + EndValue, account.Profit, tolerance: 1.0);
            Assert.Equal(TwoRateTariff.Dear, account.AchievedPrice!.Value, precision: 6);
            Assert.Equal(10 * MwhPerDay, account.ProducedMwh, precision: 6);
        });

        // By default a plan is made on each Monday, which are 2 and 9 June.
        Assert.Equal(2, backtest.AccountOf(Backtest.PlanName).PlanCount);
    }

    [Fact]
    public void Daily_replanning_makes_a_plan_at_every_midnight()
    {
        var backtest = RunBacktest(SteadyHistory(FourWeekPlant), "2025-06-02", "2025-06-12", CalendarStep.Day);

        Assert.Equal(10, backtest.AccountOf(Backtest.PlanName).PlanCount);
    }

    // The gate of the first week closed before the start, so only the second week can have reserve.
    [Fact]
    public void Reserve_is_won_only_through_a_gate_and_then_binds_every_hour()
    {
        var backtest = RunBacktest(SteadyHistory(FourWeekPlant + WeeklyReserve), "2025-06-02", "2025-06-16");

        // A MW earns 360 more than its water in the dear half of a day, and 360 less in the cheap half. With m MW of
        // reserve, a day thus earns 360 · (120 − m) − 360 · (24 + m) + 24 · 60 · m. That is most at the full 48 MW,
        // where the turbine runs at 72 MW throughout and only the pay is left.
        const double DayWithReserve = 24 * 60 * 48;
        const double DayWithoutReserve = 360 * 120;
        var profitWithoutReserve = backtest.AccountOf("plan-without-reserve").Profit;
        Assert.All(OptimisingStrategies.Select(backtest.AccountOf), account =>
        {
            Assert.Equal(7 * DayWithReserve, account.ReserveRevenue, tolerance: 1e-3);
            Assert.Equal(
                7 * (DayWithReserve - DayWithoutReserve),
                account.Profit - profitWithoutReserve,
                tolerance: 1.0
            );
        });

        var firstWeekMwh = Enumerable.Repeat(MwhPerDay, 7);
        var secondWeekMwh = Enumerable.Repeat(24 * 72.0, 7);
        var producedMwh = backtest.DaysOf(Backtest.PlanName).Select(day => day.Flows[FlowLayout.TurbineEntry(0)]);
        Assert.Equal([.. firstWeekMwh, .. secondWeekMwh], producedMwh.Select(mwh => Math.Round(mwh, 6)));
    }

    // 48 MW displace 43,200 a day, which is 37.5 per MW and hour. The plan sees bands of hours, and asks 35.7.
    [Theory]
    [InlineData(35, 0)]
    [InlineData(38, 48)]
    public void An_offer_wins_only_if_the_auction_clears_at_its_price_or_above(double clearingPrice, double awardedMw)
    {
        // The reserve price has always been 60, so the plan expects that for the week from 9 June too.
        const string FeeSeries = "  fee: {kind: reserve-price, unit: EUR/MW/h}\n";
        var text = FourWeekPlant + FeeSeries + WeeklyReserve.ReplaceOnce("price: 60", "price: fee");
        var history = SteadyHistory(text, reservePriceAt: hour => hour < At("2025-06-09") ? 60 : clearingPrice);

        var days = RunBacktest(history, "2025-06-02", "2025-06-16").DaysOf(Backtest.PlanName);

        var award = Assert.Single(days.SelectMany(day => day.Instructions.AuctionResults));
        Assert.Equal(awardedMw, award.Mw);
        Assert.Equal(clearingPrice, award.Price);
    }

    [Fact]
    public void A_shortfall_is_counted_by_the_hour_and_costs_a_multiple_of_the_pay()
    {
        const double ShortfallFactor = 3;
        const double LevelHm3 = 0.36;
        var withoutInflow = FourWeekPlant.ReplaceOnce("inflow: river, ", "");
        var history = SteadyHistory(withoutInflow + WeeklyReserve);
        var day = Between("2025-06-02", "2025-06-03");
        var obligation = new ReserveObligation(Product: 0, day, new HeldReserve(Mw: 48, Price: 60));
        var instructions = new SchedulerInstructions(CutSets: [], [obligation]);
        var bookkeeper = new Bookkeeper(history.Case.Portfolio, history.Case.Live, TwoRateTariff.Dear, ShortfallFactor);

        var scheduled = new DayScheduler(history).Run(day, [LevelHm3], instructions);
        var booked = bookkeeper.BookDay(scheduled, instructions, null);

        // Holding 48 MW means running at 72 MW. The lake's 720 MWh last for ten hours, and dear ones are chosen.
        const double PayPerHour = 48 * 60;
        Assert.Equal(14, booked.ShortfallHours);
        Assert.Equal(24 * PayPerHour, booked.ReserveRevenue);
        Assert.Equal(14 * ShortfallFactor * PayPerHour, booked.Charges);
        Assert.Equal(10 * 72 * TwoRateTariff.Dear, booked.EnergyRevenue, tolerance: 1e-3);
    }

    [Fact]
    public void The_years_add_up_and_the_rule_curve_follows_the_seasons()
    {
        var history = HistoryOf(File(Plant.ReplaceOnce("initial: 50", "initial: 5")));
        var start = new LocalDate(2023, 5, 1);
        var settings = new BacktestSettings(start, new LocalDate(2024, 11, 1)) { Strategies = [RuleCurveName] };

        var backtest = Backtest.Run(history, settings, new SolveOptions());

        Assert.All(backtest.Strategies, account =>
            Assert.Equal(account.Profit, account.Years.Sum(year => year.Profit), tolerance: 1e-3)
        );
        Assert.Equal([start, start.PlusYears(1)], backtest.AccountOf(RuleCurveName).Years.Select(year => year.From));

        // The melt brings 80 hm³ in summer, and winter is dearest.
        var levelByDay = backtest.DaysOf(RuleCurveName).ToDictionary(day => day.Date, day => day.Levels[0]);
        var winterDrawdown = levelByDay[new LocalDate(2023, 10, 15)] - levelByDay[new LocalDate(2024, 4, 15)];
        Assert.InRange(winterDrawdown, 60, 100);
    }

    [Fact]
    public void The_plans_lead_over_another_strategy_has_Students_confidence_interval()
    {
        var lead = PairedDifference.FromDifferences("other", [1, 2, 3]);

        // The standard deviation is 1 and t(0.975, 2) = 4.3027, so the interval is 2 ± 4.3027 / √3 = 2 ± 2.484.
        Assert.Equal(2, lead.Mean);
        Assert.Equal(-0.484, lead.Low, precision: 3);
        Assert.Equal(4.484, lead.High, precision: 3);
    }
}
