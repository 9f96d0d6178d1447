using HydroDaemon.Formats;
using HydroDaemon.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Studies;

public class BacktestTests
{
    // A MWh is 0.0005 hm3, so the water left is worth 50 per MWh.
    private static readonly string Short = Plant
        .Replace("step: month, stages: 14", "step: week, stages: 4")
        .Replace("150000", "100000");
    private static readonly string Weekly = Reserve.Replace(
        "period: month, gateClosure: P7D, price: 45",
        "period: week, gateClosure: P2D, price: 60"
    );

    private static readonly string Valley = Short
        .Replace(
            "turbines:",
            """
              basin: {unit: hm3, min: 0.2, max: 1, initial: 0.5, inflow: {series: river, scale: 0.3}, minSpill: 0.1}
            pumps:
              lift: {from: basin, to: lake, maxMw: 60, kwhPerM3: 2.6}
            turbines:
              low: {from: basin, maxMw: 20, kwhPerM3: 0.5}
            """
        )
        .Replace("from: lake, maxMw", "from: lake, to: basin, maxMw")
        .Replace("max: 100, initial: 50", "max: 12, initial: 9, spillTo: basin");

    [Fact]
    public void In_a_steady_world_the_plan_earns_what_can_be_earned()
    {
        // Twelve hours a day at 80 take 0.72 hm3 and earn 115,200, and 5 m3/s bring 0.432 hm3.
        var test = Run(Steady(Short), "2025-06-02", "2025-06-12");
        Assert.All(test.Strategies.Take(3), strategy =>
        {
            Assert.Equal(1_152_000 + (100_000 * (50 - 2.88)), strategy.Profit, 1.0);
            Assert.Equal(
                (80, 14_400),
                (Math.Round(strategy.AchievedPrice!.Value, 6), Math.Round(strategy.ProducedMwh, 6))
            );
        });
        Assert.Equal(2, test.Strategies[1].Plans);
        Assert.Equal(10, Run(Steady(Short), "2025-06-02", "2025-06-12", CalendarStep.Day).Strategies[1].Plans);
    }

    [Fact]
    public void Reserve_is_won_only_through_a_gate_and_then_binds_every_hour()
    {
        // Against the water, a day with m MW earns 360 (120 − m) − 360 (24 + m) + 1440 m. That is most at 48 MW, 25,920 more than with none.
        var test = Run(Steady(Short + Weekly), "2025-06-02", "2025-06-16");
        Assert.All(test.Strategies.Take(3), strategy =>
        {
            Assert.Equal(7 * 24 * 48 * 60, strategy.ReserveRevenue, 1e-3);
            Assert.Equal(7 * 25_920, strategy.Profit - test.Strategies[^1].Profit, 1.0);
        });
        Assert.Equal(
            [.. Enumerable.Repeat(1440.0, 7), .. Enumerable.Repeat(72.0 * 24, 7)],
            test.DaysOf("plan").Select(day => Math.Round(day.Flows[0], 6))
        );
    }

    [Theory]
    [InlineData(35, 0)]
    [InlineData(38, 48)]
    public void An_offer_wins_only_if_the_auction_clears_at_its_price_or_above(double cleared, double mw)
    {
        // 48 MW displace 43,200 a day, which is 37.5 per MW and hour, and 35.7 in bands of hours. The plan expects the usual 60.
        var text = (Short + "  fee: {kind: reserve-price, unit: EUR/MW/h}\n" + Weekly).Replace(
            "price: 60",
            "price: fee"
        );
        var past = Steady(text, hour => hour < At("2025-06-09") ? 60 : cleared);
        var won = Assert.Single(
            Run(past, "2025-06-02", "2025-06-16").DaysOf("plan").SelectMany(day => day.Instructions.AuctionResults)
        );
        Assert.Equal((mw, cleared), (won.Mw, won.Price));
    }

    [Fact]
    public void A_shortfall_is_counted_by_the_hour_and_costs_a_multiple_of_the_pay()
    {
        // Holding 48 MW means running at 72. Without inflow, 0.36 hm3 last for ten hours.
        var past = Steady((Short + Weekly).Replace("inflow: river, ", ""));
        var (day, planningCase) = (Between("2025-06-02", "2025-06-03"), past.Case);
        var orders = new SchedulerInstructions([], [new ReserveObligation(0, day, new HeldReserve(48, 60))]);
        var booked = new Bookkeeper(planningCase.Portfolio, planningCase.Live, 80, 3).BookDay(
            new DayScheduler(past).Run(day, [0.36], orders),
            orders,
            null
        );
        Assert.Equal(
            (14, 24 * 48 * 60, 3 * 14 * 48 * 60),
            (booked.ShortfallHours, booked.ReserveRevenue, booked.Charges)
        );
        Assert.Equal(10 * 72 * 80, booked.EnergyRevenue, 1e-3);
    }

    [Fact]
    public void Changing_all_data_after_an_instant_changes_no_decision_before_it()
    {
        var (file, cut) = (File(Short + Weekly.Replace("60", "35")), At("2025-10-20"));
        var real = Run(new HistoricalData(file.Case, file.Histories), "2025-10-06", "2025-11-01");
        var other = Run(Changed(file, _ => cut), "2025-10-06", "2025-11-01");
        Assert.All(real.Strategies.Skip(1), strategy =>
        {
            Assert.Equal(Decisions(real, strategy.Name, 14), Decisions(other, strategy.Name, 14));
            Assert.NotEqual(Decisions(real, strategy.Name, 15), Decisions(other, strategy.Name, 15));
        });
        Assert.NotEqual(
            Decisions(real, Backtest.PerfectForesightName, 15),
            Decisions(other, Backtest.PerfectForesightName, 15)
        );
    }

    [Fact]
    public void A_plan_at_midnight_knows_that_days_prices_and_not_yet_yesterdays_inflow()
    {
        var (file, monday) = (File(Short), At("2025-10-20"));
        TimedTarget Target(HistoricalData past) =>
            Run(past, "2025-10-20", "2025-10-21").DaysOf("plan")[0].Instructions.Targets![0];
        TimedTarget With(int priceDays, int inflowDays) =>
            Target(Changed(file, name => monday + Duration.FromDays(name == "spot" ? priceDays : inflowDays)));
        var real = Target(new HistoricalData(file.Case, file.Histories));
        Assert.Equal(real, With(1, -1));
        Assert.NotEqual(real, With(0, -1));
        Assert.NotEqual(real, With(1, -2));
    }

    [Theory]
    [InlineData("lake", "2025-03-20")]
    [InlineData("small", "2024-07-01")]
    [InlineData("valley", "2025-10-15")]
    public void Water_balances_limits_hold_and_nothing_beats_perfect_foresight(string kind, string from)
    {
        var file = File(
            kind switch
            {
                "lake" => Short + Weekly,
                "small" => Short.Replace("max: 100, initial: 50", "min: 1, max: 3, initial: 2"),
                _ => Valley,
            }
        );
        var (portfolio, to) = (file.Case.Portfolio, $"{Zurich.DateOf(At(from)).PlusDays(20):R}");
        var test = Run(new HistoricalData(file.Case, file.Histories), from, to);
        Assert.All(test.Strategies, strategy =>
        {
            var (days, ledger) = (test.DaysOf(strategy.Name), new FlowLayout(portfolio));
            double Sum(int entry) => days.Sum(day => day.Flows[entry]);
            var inflow =
                Synthetic.Series["river"].AverageOver(Between(from, to)).Mean * Between(from, to).Hours() * 0.0036;
            var pumped = kind == "valley" ? Sum(ledger.PumpEntry(0)) / 2600 : 0;
            var turbined = Sum(portfolio.Turbines.Count - 1) / 2000;
            Assert.Equal(
                portfolio.Reservoirs[0].InitialLevel + inflow + pumped - turbined - Sum(ledger.SpillEntry(0)),
                days[^1].Levels[0],
                1e-7
            );
            Assert.All(days, day =>
                Assert.All(portfolio.Reservoirs.Zip(day.Levels), lake =>
                    Assert.InRange(lake.Second, lake.First.Min.MaxValue!.Value - 1e-7, lake.First.Max.MaxValue!.Value)
                )
            );
            Assert.Empty(strategy.LimitsBroken);
            Assert.InRange(strategy.Share!.Value, 0, 1 + 1e-9);
        });
    }

    [Fact]
    [Long]
    public void In_a_valley_with_travel_time_and_shared_reserve_no_water_is_lost_and_the_cuts_steer_well()
    {
        var file = File(
            Synthetic
                .Valley.Replace("step: month, stages: 10", "step: week, stages: 8")
                .Replace("month, gateClosure: P7D", "week, gateClosure: P2D")
        );
        var (test, ledger) = (
            Run(new HistoricalData(file.Case, file.Histories), "2025-10-06", "2025-10-27"),
            new FlowLayout(file.Case.Portfolio)
        );
        var inflow =
            1.3
            * Synthetic.Series["river"].AverageOver(Between("2025-10-06", "2025-10-27")).Mean
            * Between("2025-10-06", "2025-10-27").Hours()
            * 0.0036;
        Assert.All(test.Strategies, strategy =>
        {
            var days = test.DaysOf(strategy.Name);
            var gone = days.Sum(day => (day.Flows[FlowLayout.TurbineEntry(2)] / 500) + day.Flows[ledger.SpillEntry(2)]);
            Assert.Equal(
                71 + inflow - gone,
                days[^1].Levels.Sum() + days[^1].WaterInTransit.Sum(parcel => parcel.Amount),
                1e-6
            );
            Assert.Empty(strategy.LimitsBroken);
            Assert.InRange(strategy.Share!.Value, strategy.Name == "plan" ? 0.95 : 0, 1 + 1e-9);
        });
        Assert.True(
            test.Strategies[1].ReserveRevenue > 0 && test.DaysOf("plan").Any(day => day.WaterInTransit.Count > 0)
        );
    }

    [Fact]
    public void Both_solvers_agree_on_the_best_use_of_known_hours_with_reserve()
    {
        var file = File(Short.Replace("max: 100, initial: 50", "max: 9, initial: 6") + Weekly);
        var (past, weeks) = (
            new HistoricalData(file.Case, file.Histories),
            CalendarStep.Week.PeriodsFrom(At("2025-06-02"), Zurich).Take(3).ToList()
        );
        var problem = Hindsight.CreateProblem(
            file.Case.Portfolio,
            weeks.ConvertAll(week => past.CreateHourlyStage(week, [])),
            [new OfferDecision(0, 1, 1, 1), new OfferDecision(0, 2, 2, 2)]
        );
        var exact = SolverChoice.Extensive.Solve(problem, new SolveOptions(Gap: 1e-9))!.Objective;
        var best = Run(past, "2025-06-02", "2025-06-23").Strategies[0];
        Assert.True(best.ReserveRevenue > 0);
        Assert.InRange(exact, best.Profit - best.BoundGap - 1, best.Profit + 1);
        Assert.InRange(best.BoundGap, 0, 1e-4 * exact);
    }

    [Fact]
    public void The_years_add_up_and_the_rule_curve_follows_the_seasons()
    {
        var file = File(Plant.Replace("initial: 50", "initial: 5"));
        var test = Backtest.Run(
            new HistoricalData(file.Case, file.Histories),
            new BacktestSettings(new(2023, 5, 1), new(2024, 11, 1)) { Strategies = ["rule-curve"] },
            new SolveOptions()
        );
        Assert.All(test.Strategies, strategy =>
            Assert.Equal(strategy.Profit, strategy.Years.Sum(year => year.Profit), 1e-3)
        );
        Assert.Equal([new(2023, 5, 1), new LocalDate(2024, 5, 1)], test.Strategies[1].Years.Select(year => year.From));

        // The melt brings 80 hm3 in summer, and winter is dearest.
        var levels = test.DaysOf("rule-curve").ToDictionary(day => day.Date, day => day.Levels[0]);
        Assert.InRange(levels[new(2023, 10, 15)] - levels[new(2024, 4, 15)], 60, 100);
    }

    [Fact]
    public void The_interval_of_a_lead_is_Students()
    {
        // t(0.975, 2) = 4.3027, and the standard deviation is 1.
        var lead = PairedDifference.FromDifferences("other", [1, 2, 3]);
        Assert.Equal((2, -0.484, 4.484), (lead.Mean, Math.Round(lead.Low, 3), Math.Round(lead.High, 3)));
    }

    [Theory]
    [InlineData("valais", 2016, 53_697_564)]
    [InlineData("saltina", 2016, 33_960_954)]
    [InlineData("valais-crisis", 2021, 208_964_611)]
    [Needs(Prerequisite.SharedData)]
    public void Perfect_foresight_agrees_with_the_independent_figures(string name, int year, double profit)
    {
        var file = CaseFile.Load(Project.Shared($"cases/{name}.yaml"));
        var test = Backtest.Run(
            new HistoricalData(file.Case, file.Histories),
            new BacktestSettings(new(year, 5, 1), new(year + 4, 5, 1)) { Strategies = [] },
            new()
        );
        Assert.Equal(1, Assert.Single(test.Strategies).Profit / profit, 0.001);
    }

    private static Backtest Run(HistoricalData past, string from, string to, CalendarStep every = CalendarStep.Week) =>
        Backtest.Run(
            past,
            new BacktestSettings(Zurich.DateOf(At(from)), Zurich.DateOf(At(to)), every),
            new SolveOptions()
        );

    // Every day is 12 hours at 20 and 12 at 80, and the river brings 5 m3/s.
    private static HistoricalData Steady(string text, Func<Instant, double>? fee = null)
    {
        var hours = CalendarSteps.SplitIntoHours(Between("2024-01-01", "2025-08-01"));
        TimeSeries Of(Func<Instant, double> value) =>
            new(Array.ConvertAll(hours, hour => new Sample(hour.Start, hour.End, value(hour.Start))));
        return new HistoricalData(
            File(text).Case,
            new Dictionary<string, TimeSeries>
            {
                ["spot"] = Of(hour => hour.InZone(Zurich).Hour < 12 ? 20 : 80),
                ["river"] = Of(_ => 5),
                ["fee"] = Of(fee ?? (_ => 0)),
            }
        );
    }

    private static HistoricalData Changed(CaseFile file, Func<string, Instant> from) =>
        new(
            file.Case,
            file.Histories.ToDictionary(
                series => series.Key,
                series => new TimeSeries(
                    Array.ConvertAll(series.Value.Samples.ToArray(), sample =>
                        sample.Time.Start < from(series.Key) ? sample : sample with { Value = (3 * sample.Value) + 1 }
                    )
                )
            )
        );

    private static string Decisions(Backtest test, string strategy, int days) =>
        Wire.Write(
            test.DaysOf(strategy)
                .Take(days)
                .Select(day =>
                    (object[])
                        [
                            day.Flows,
                            day.Levels,
                            day.Instructions.Targets ?? [],
                            day.Instructions.AuctionResults.Select(result => result.Mw).ToArray(),
                        ]
                )
                .ToList()
        );
}
