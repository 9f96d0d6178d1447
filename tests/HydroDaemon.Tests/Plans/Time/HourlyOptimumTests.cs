using System.Text.Json.Nodes;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Tests.Solvers;
using NodaTime;

namespace HydroDaemon.Tests.Plans.Time;

/// <summary>Where nothing is uncertain, a plan earns what the best schedule over the true hours does.</summary>
public class HourlyOptimumTests
{
    private const string WeeklyStorage = """
        name: plant
        horizon: {timeZone: UTC, step: week, stages: 4}
        reservoirs: {up: {max: 4000, initial: 0, endValue: 0}}
        turbines: {t: {from: up, maxMw: 100}}
        pumps: {p: {to: up, maxMw: 100, efficiency: 0.8, reverses: t}}
        zones: {market: {price: spot}}
        series: {spot: {kind: price, unit: EUR/MWh}}
        """;

    private const string ClosedLoop = """
        name: plant
        horizon: {timeZone: UTC, step: week, stages: 4}
        reservoirs:
          upper: {unit: hm3, max: 2.5, initial: 1, spillTo: lower}
          lower: {unit: hm3, max: 20, initial: 5}
        turbines: {t: {from: upper, to: lower, maxMw: 100, kwhPerM3: 0.8}}
        pumps: {p: {from: lower, to: upper, maxMw: 100, kwhPerM3: 1.0, reverses: t}}
        zones: {market: {price: spot}}
        series: {spot: {kind: price, unit: EUR/MWh}}
        """;

    private static readonly LocalDateTime Monday = new(2025, 3, 3, 0, 0);

    public static TheoryData<int> Batches => RandomBatches.CreateRows();

    [Theory]
    [MemberData(nameof(Batches))]
    public void Random_plants_earn_the_hourly_optimum_on_their_targets_and_no_less_with_more_storage(int batch) =>
        Assert.All(RandomBatches.SeedsOf(batch, RandomPlant.KindCount), seed =>
        {
            var plant = new RandomPlant(seed);

            var planned = plant.Plan();
            var larger = plant.Plan(sizeFactor: 1.1);

            planned.AssertEarnsHourlyOptimum();
            planned.AssertTargetsCanBeFollowed();
            Assert.Empty(planned.Live.BrokenLimits);
            var leastProfit = planned.Plan.ExpectedProfit * (1 - SolveOptions.DefaultGap);
            Assert.InRange(larger.Plan.ExpectedProfit, leastProfit, double.MaxValue);
        });

    // The optima are those of an hourly linear program in SciPy.
    [Theory]
    [InlineData(400, 405_000)]
    [InlineData(1400, 1_066_500)]
    [InlineData(2000, 1_215_000)]
    [InlineData(4300, 1_443_600)]
    [InlineData(4400, 1_443_600)]
    public void A_weekly_storage_earns_its_hourly_optimum_at_every_size(int capacityMwh, double optimum)
    {
        var plan = PlanWeek(WeeklyStorage.ReplaceOnce("max: 4000", $"max: {capacityMwh}")).Plan;

        Assert.Equal(optimum, plan.ExpectedProfit, CertainPlan.Tolerance * optimum);
    }

    [Fact]
    public void A_weekly_storage_is_empty_on_Friday_night_and_pumps_all_weekend()
    {
        var lake = PlanWeek(WeeklyStorage).Live.Reservoirs[0];

        Assert.Equal(0, lake.TargetAt(InUtc(Monday.PlusDays(5))).Mean, tolerance: 1);
        Assert.Equal(48 * 100 * 0.8, lake.TargetAt(InUtc(Monday.PlusDays(7))).Mean, tolerance: 1);
    }

    [Fact]
    public void The_targets_of_a_closed_loop_add_up_to_its_water_on_every_day()
    {
        var lakes = PlanWeek(ClosedLoop).Live.Reservoirs;

        var totals = lakes[0].Targets.Zip(lakes[1].Targets, (upper, lower) => upper.Mean + lower.Mean).ToList();
        Assert.Equal(14 + 2, totals.Count);
        Assert.All(totals, total => Assert.Equal(1 + 5, total, tolerance: 1e-6));
    }

    [Fact]
    public void A_pin_inside_a_day_costs_what_it_costs_hour_by_hour()
    {
        const double PinnedMwh = 2000;
        var time = InUtc(Monday.PlusDays(2).PlusHours(14));
        var pin = new Override("pin", OverrideKind.Pin, "inspection", By: null, Until: time, "up", time, PinnedMwh);

        var pinned = PlanWeek(WeeklyStorage, inputs => inputs with { Overrides = [pin] });

        var optimum = pinned.SolveHourly([time], new() { [new PinKey(0, 0)] = PinnedMwh }).Objective;
        Assert.Equal(optimum, pinned.Plan.ExpectedProfit, 1e-3 * optimum);
        Assert.Equal(PinnedMwh, pinned.Live.Reservoirs[0].TargetAt(time).Mean);
        pinned.AssertTargetsCanBeFollowed();
    }

    [Theory]
    [InlineData("2025-03-06", "2025-03-07")]
    [InlineData("2025-03-20", "2025-03-21")]
    public void A_dated_minimum_holds_in_every_hour_of_its_days(string from, string to)
    {
        var minimum = $"min: {{default: 0, ranges: [{{from: {from}, to: {to}, value: 3000}}]}}";

        var planned = PlanWeek(WeeklyStorage.ReplaceOnce("max: 4000", $"max: 4000, {minimum}"));

        planned.AssertEarnsHourlyOptimum();
        planned.AssertTargetsCanBeFollowed();
        Assert.Empty(planned.Live.BrokenLimits);
    }

    [Fact]
    public void A_limit_on_the_daily_fall_spans_the_day_and_not_its_hours()
    {
        var text = WeeklyStorage.ReplaceOnce("max: 4000", "max: 800, maxFallPerDay: 24");

        var plan = new CertainPlan(text, Monday, TwoRates).Plan;

        // Each day pumps 1,000 MWh at 20 and sells 800 at 80, and so ends at the level at which it began.
        const double Profit = 28 * ((800 * 80) - (1000 * 20));
        Assert.Equal(Profit, plan.ExpectedProfit, 1e-3 * Profit);
    }

    [Fact]
    public void A_full_lake_falls_by_its_daily_limit_on_each_day()
    {
        var text = WeeklyStorage.ReplaceOnce("initial: 0", "initial: 4000, maxFallPerDay: 100");

        var targets = new CertainPlan(text, Monday, _ => 50).Live.Reservoirs[0].Targets;

        Assert.All(targets.Take(14).Index(), day => Assert.Equal(3900 - (100 * day.Index), day.Item.Mean, 0.01));
    }

    [Fact]
    public void A_broken_minimum_reports_its_depth_and_not_the_sum_over_its_hours()
    {
        var text = WeeklyStorage
            .ReplaceOnce("initial: 0", "min: 1000, initial: 1000")
            .ReplaceOnce("pumps: {p: {to: up, maxMw: 100, efficiency: 0.8, reverses: t}}\n", "");

        var planned = PlanWeek(text, inputs => inputs with { Levels = [new MeasuredLevel("up", inputs.At, 400)] });

        Assert.Equal(1000 - 400, Assert.Single(planned.Live.BrokenLimits).MaxViolation, tolerance: 1e-3);
    }

    [Fact]
    public void The_first_hours_of_a_plan_carry_the_level_of_a_basin_forward()
    {
        var text = WeeklyStorage.ReplaceOnce("max: 4000", "max: 800");
        MeasuredLevel[] emptyAtMidnight = [new("up", InUtc(Monday), 0)];
        var atMidnight = new CertainPlan(text, Monday, TwoRates, inputs => inputs with { Levels = emptyAtMidnight });

        var atNoon = new CertainPlan(text, Monday.PlusHours(12), TwoRates, inputs =>
            inputs with
            {
                Levels = emptyAtMidnight,
                PreviousPlan = atMidnight.Live,
            }
        );

        // The basin is empty at both midnights, and full when the dear hours begin.
        Assert.Equal(800, atNoon.Live.Reservoirs[0].Level, tolerance: 1);
    }

    [Fact]
    [Long]
    [Needs(Prerequisite.SharedData)]
    public async Task Fifteen_plants_earn_the_optimum_of_an_hourly_program_in_SciPy()
    {
        var optima = JsonNode.Parse(
            await File.ReadAllTextAsync(
                Project.Shared("trials/hourly/expected.json"),
                TestContext.Current.CancellationToken
            )
        )!;

        await Assert.AllAsync(optima.AsObject(), async plant =>
        {
            var path = Project.Shared($"trials/hourly/{plant.Key}.yaml");

            var outcome = await Project.RunAsync("plan", path, "--at", "2025-03-03T00:00:00Z", "--json");

            var optimum = (double)plant.Value!;
            var profit = (double)JsonNode.Parse(outcome.Output)!["expectedProfit"]!;
            Assert.Equal(optimum, profit, CertainPlan.Tolerance * optimum);
        });
    }

    private static CertainPlan PlanWeek(string text, Func<PlanningInputs, PlanningInputs>? change = null) =>
        new(text, Monday, PeakBaseAndWeekend, change);

    private static double PeakBaseAndWeekend(LocalDateTime time)
    {
        if (time.DayOfWeek >= IsoDayOfWeek.Saturday)
        {
            return 30;
        }

        return time.Hour is >= 8 and < 20 ? 120 : 60;
    }

    private static double TwoRates(LocalDateTime time) => time.Hour < 12 ? TwoRateTariff.Cheap : TwoRateTariff.Dear;

    private static Instant InUtc(LocalDateTime time) => time.InUtc().ToInstant();
}
