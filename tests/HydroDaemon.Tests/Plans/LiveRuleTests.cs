using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

public class LiveRuleTests
{
    // No uncertainty: 10 m³/s come in, and a price above the end value keeps the turbine at 36 MW, which takes 5 m³/s.
    private const string Steady = """
        name: steady
        horizon: {timeZone: Europe/Zurich, step: week, stages: 4}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 50, inflow: 10, endValue: 1000}
        turbines:
          unit: {from: lake, maxMw: 36, minMw: 6, kwhPerM3: 2}
        zones:
          market: {price: 50}
        series:
          meter: {kind: output, unit: MW}

        """;

    private const double Hm3PerDayOfOneM3s = 0.0864;

    [Fact]
    public void Targets_are_daily_for_two_weeks_and_then_by_stage()
    {
        var targets = Plan(Steady, "2025-06-04").Live!.Reservoirs[0].Targets;
        Assert.Equal(
            [.. Enumerable.Range(5, 14).Select(day => At($"2025-06-{day:00}")), At("2025-06-23"), At("2025-06-30")],
            targets.Select(t => t.Time)
        );
        Assert.All(targets, target =>
            Assert.Equal(50 + (5 * Hm3PerDayOfOneM3s * (target.Time - At("2025-06-04")).TotalDays), target.Mean, 6)
        );
    }

    [Fact]
    public void An_outage_binds_its_own_hours()
    {
        var plan = Plan(Steady, "2025-06-04", inputs =>
            inputs with
            {
                Outages = [new Outage("unit", Between("2025-06-05", "2025-06-06T12:00"), 0)],
            }
        );
        Assert.Equal(
            [5, 15, 22.5, 27.5],
            plan.Live!.Reservoirs[0]
                .Targets.Take(4)
                .Select(target => Math.Round((target.Mean - 50) / Hm3PerDayOfOneM3s, 4))
        );
    }

    [Fact]
    public void A_measured_level_is_carried_forward_by_the_plans_and_the_initial_one_is_not()
    {
        MeasuredLevel[] measured = [new("lake", At("2025-06-04"), 40)];
        LivePlan? previous = null;
        foreach (
            var day in (string[])["2025-06-04", "2025-06-07", "2025-06-25", "2025-07-15", "2025-08-03", "2025-08-13"]
        )
        {
            previous = Plan(Steady, day, inputs => inputs with { Levels = measured, PreviousPlan = previous }).Live!;
        }

        Assert.Equal(40 + (70 * 5 * Hm3PerDayOfOneM3s), previous!.Reservoirs[0].Level, 6);
        Assert.Equal(
            50,
            Plan(Steady, "2025-08-14", inputs => inputs with { PreviousPlan = previous }).Live!.Reservoirs[0].Level
        );
    }

    [Fact]
    public void A_meter_beats_the_plan_where_it_has_values()
    {
        var text = Steady.Replace("kwhPerM3: 2", "kwhPerM3: 2, meter: meter");
        var standstill = new KnownSeries(
            new TimeSeries(new[] { new Sample(At("2025-06-04"), At("2025-06-06"), 0) }),
            TimeSeries.Empty
        );
        var plan = Plan(text, "2025-06-07", inputs => inputs with { Series = new Dictionary<string, KnownSeries>
                {
                    ["meter"] = standstill,
                }, Levels = [new("lake", At("2025-06-04"), 40)], PreviousPlan = Plan(text, "2025-06-04").Live });
        Assert.Equal(40 + ((10 + 10 + 5) * Hm3PerDayOfOneM3s), plan.Live!.Reservoirs[0].Level, 6);
    }

    [Fact]
    public void After_the_gate_the_last_offer_holds_until_the_award_and_with_neither_nothing()
    {
        var text = Plant + ReserveDearInNovember;
        var before = Plan(text, "2025-10-24T14:00").Live!;
        (double, OfferStatus) November(Func<PlanningInputs, PlanningInputs> change) =>
            Plan(text, "2025-10-26", change)
                .Live!.Offers.Where(offer => offer.Start == At("2025-11-01"))
                .Select(offer => (offer.Mw, offer.Status))
                .Single();

        Assert.Equal((48, OfferStatus.Offered), November(inputs => inputs with { PreviousPlan = before }));
        Assert.Equal((0, OfferStatus.Offered), November(inputs => inputs));
        ReserveAward[] two =
        [
            new("secondary", Between("2025-11-01", "2025-12-01"), 10, 30),
            new("secondary", Between("2025-11-01", "2025-12-01"), 5, 60),
        ];
        Assert.Equal(
            (15, OfferStatus.Awarded),
            November(inputs => inputs with { PreviousPlan = before, Awards = two })
        );
    }

    // 10 MW upwards for four hours give up 40 MWh at 50 less 0.5 for the water, and earn 4 · 10 · 7.
    [Fact]
    public void An_award_of_a_short_product_binds_its_own_hours()
    {
        const string Text =
            Steady
            + "reserves: {fast: {direction: up, turbines: [unit], period: 4h, gateClosure: {daysBefore: 1, at: '08:00'}, price: 1}}";
        var awarded = Plan(Text, "2025-06-04T09:00", inputs =>
            inputs with
            {
                Awards = [new("fast", Between("2025-06-05T08:00", "2025-06-05T12:00"), 10, 7)],
            }
        );
        Assert.Equal(280 - (40 * 49.5), awarded.Objective - Plan(Text, "2025-06-04T09:00").Objective, 3);
        Assert.Equal(At("2025-06-06"), awarded.Live!.Offers.First(offer => offer.Status == OfferStatus.Open).Start);
    }

    // 12 m³/s are to be spilt and 10 come in, with the lake at its minimum: the flow gives way, by 2 m³/s for a week.
    [Fact]
    public void Limits_are_soft_and_give_way_in_their_order()
    {
        var plan = Plan(Steady.Replace("initial: 50", "initial: 50, min: 50, minSpill: 12"), "2025-06-02");
        var broken = Assert.Single(plan.Live!.BrokenLimits);
        Assert.Equal(("minSpill of reservoir 'lake'", 1), (broken.Limit, broken.Probability));
        Assert.Equal(2 * 7 * Hm3PerDayOfOneM3s, broken.MaxViolation, 6);
        Assert.Equal(50 * 1000, plan.ExpectedProfit, 1.0);
    }

    [Fact]
    public void Without_an_end_condition_the_lake_is_not_emptied_for_the_horizon()
    {
        var shortSighted = Plant.Replace(", endValue: 150000", "").Replace("stages: 14", "stages: 3");
        var plan = Plan(shortSighted, "2025-07-02");
        Assert.InRange(plan.Targets[^1].Mean, 85, 100);
        Assert.Single(plan.Notes, note => note.Contains("no end condition"));
    }

    // A year brings 315 hm3, or 631 GWh. A connection of 80 MW sells 352 of them in the dear half and leaves some for the cheap one,
    // so one more hm3 earns 2,000 MWh at 30. Without the limit, all is sold at 90.
    [Theory]
    [InlineData("", 180_000)]
    [InlineData(", maxSellMw: 80", 60_000)]
    public void The_derived_end_value_knows_the_grid(string limit, double value)
    {
        var text = Steady
            .Replace(", endValue: 1000", "")
            .Replace("max: 100", "max: 1000")
            .Replace("maxMw: 36", "maxMw: 200")
            .Replace("price: 50", $"price: {{byMonth: [90, 30, 90, 30, 90, 30, 90, 30, 90, 30, 90, 30]}}{limit}");
        Assert.Equal(value, Plan(text, "2025-06-04").Targets[^1].WaterValue, 1.0);
    }

    [Fact]
    public void A_dated_minimum_holds_from_its_first_day_to_its_last()
    {
        var text = Steady.Replace(
            "inflow: 10",
            "min: {default: 0, ranges: [{from: 2025-06-05, to: 2025-06-13, value: 49.5}]}"
        );
        var targets = Plan(text, "2025-06-02").Live!.Reservoirs[0].Targets;
        Assert.All(targets.Where(target => target.Time <= At("2025-06-14")), target =>
            Assert.InRange(target.Mean, 49.5 - 1e-6, 50)
        );
        Assert.Equal(49.5 - (5 * Hm3PerDayOfOneM3s), targets.Single(target => target.Time == At("2025-06-15")).Mean, 6);
    }

    // Holding 10 MW upwards gives up 49.5 for each: worth it in April, and not in May.
    [Fact]
    public void A_week_that_runs_into_the_next_month_is_offered_once()
    {
        var text =
            Steady.Replace("step: week, stages: 4", "step: month, stages: 2")
            + "reserves: {r: {direction: up, turbines: [unit], period: week, maxMw: 10, stepMw: 5, price: {byMonth: [0, 0, 0, 60, 5, 0, 0, 0, 0, 0, 0, 0]}}}";
        var plan = Plan(text, "2025-04-10", inputs =>
            inputs with
            {
                Awards = [new("r", Between("2025-04-14", "2025-04-16"), 5, 60)],
            }
        );
        var offers = plan.Live!.Offers;
        Assert.Equal(offers.SkipLast(1).Select(offer => offer.End), offers.Skip(1).Select(offer => offer.Start));
        Assert.Equal([0, 5, 10, 10, 10, 0], offers.Select(offer => offer.Mw));
    }

    // Prices are 20 for half of each day and 80 for the other. A basin of 100 MWh earns 60 on its content once a day, not on 12 hours of its machines.
    [Fact]
    public void A_small_basin_cycles_once_a_day()
    {
        var file = File(
            """
            horizon: {timeZone: Europe/Zurich, step: week, stages: 2}
            reservoirs: {basin: {max: 100, initial: 0, endValue: 0}}
            turbines: {unit: {from: basin, maxMw: 50}}
            pumps: {pump: {to: basin, maxMw: 50, efficiency: 1}}
            zones: {market: {price: tariff}}
            series: {tariff: {kind: price, unit: EUR/MWh}}
            """
        );
        var hours = CalendarStep
            .Hour.PeriodsFrom(At("2025-04-07"), Zurich)
            .Take(8 * 168)
            .Select(h => new Sample(h.Start, h.End, h.Start.InZone(Zurich).Hour < 12 ? 20 : 80));
        var series = new Dictionary<string, KnownSeries>
        {
            ["tariff"] = new(new TimeSeries(hours.ToArray()), TimeSeries.Empty),
        };
        Assert.Equal(
            14 * 100 * 60,
            Planner.Solve(file.Case, new PlanningInputs(At("2025-06-02"), series), new()).Objective,
            1.0
        );
    }

    [Fact]
    public void The_cuts_give_the_water_value_and_are_concave()
    {
        var plan = Plan(Plant + Reserve, "2025-11-10");
        var cuts = plan.Live!.Cuts.Where(cut => cut.Time == At("2025-12-01")).ToList();
        double Worth(double level) => cuts.Min(cut => cut.Constant + (cut.Slopes["lake"] * level));
        Assert.Equal(
            1,
            (Worth(plan.Targets[0].Mean + 0.5) - Worth(plan.Targets[0].Mean - 0.5)) / plan.Targets[0].WaterValue,
            0.02
        );
        Assert.Equal(cuts.Select(cut => cut.Slopes["lake"]).OrderDescending(), cuts.Select(cut => cut.Slopes["lake"]));
    }

    [Fact]
    public void Two_lakes_are_planned_by_benders_and_the_plan_says_why()
    {
        var text = Plant.Replace(
            "turbines:\n",
            "  upper: {unit: hm3, max: 20, initial: 10, inflow: river}\nturbines:\n  top: {from: upper, to: lake, maxMw: 40, kwhPerM3: 1}\n"
        );
        var plan = Plan(text, "2025-11-10");
        Assert.Equal("benders", plan.Method);
        Assert.Contains(plan.Notes, note => note.Contains("the case has 2"));

        // Water in the upper lake runs through both turbines.
        Assert.True(
            plan.Targets.Single(t => t is { Reservoir: "upper", Stage: 0 }).WaterValue
                > plan.Targets.Single(t => t is { Reservoir: "lake", Stage: 0 }).WaterValue
        );
    }

    [Fact]
    public void A_series_without_data_is_named() =>
        Assert.Contains("'spot'", Assert.Throws<InputException>(() => Plan(Plant, "2019-01-01")).Message);
}
