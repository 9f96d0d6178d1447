using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released.LivePlans;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Tests.Exports;
using NodaTime;
using static HydroDaemon.Tests.Plans.Limits.FillingPlant;

namespace HydroDaemon.Tests.Plans.Limits;

/// <summary>A limit that decides the release is published as such, and its penalty is no water value.</summary>
public class ReleaseLimitTests
{
    private const double PeakValue = PeakPrice * MwhPerHm3;

    // The cuts of dp place a level to a two-hundredth of the lake.
    private const double LevelTolerance = 0.5;
    private const double TableStep = 10;

    private static readonly Instant Start = Midnight(2025, 3, 14);
    private static readonly Instant April = Midnight(2025, 4, 1);
    private static readonly Instant July = Midnight(2025, 7, 1);

    public static TheoryData<string> Methods => ["dp", "benders", new TheoryDataRow<string>("extensive").MarkedLong()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_filling_out_of_reach_forbids_release_and_leaves_water_at_the_peak_price(string method)
    {
        var plan = Solve(Text, Start, method);

        Assert.All(ListPublishedValues(plan, "lake"), value => Assert.InRange(value, 0, 1.001 * PeakValue));
        Assert.Equal(PeakValue, plan.Targets[0].WaterValue, tolerance: 0.001 * PeakValue);

        // The 91 days from April to June must bring the lake to 40.
        var limit = Assert.Single(plan.Live!.ReleaseLimitsAt(April));
        Assert.Equal(ReleaseLimitKind.NoRelease, limit.Kind);
        Assert.Equal("min of reservoir 'lake'", limit.Limit);
        // The other methods know the value only at the levels of its table, 10 hm³ apart, where the plan does not go.
        var needed = 40 - (91 * InflowPerDay);
        Assert.InRange(limit.Level, needed - (method == "dp" ? 0 : TableStep / 2), needed + LevelTolerance);
        Assert.Equal(40, Assert.Single(plan.Live.ReleaseLimitsAt(July)).Level, LevelTolerance);
        Assert.Empty(plan.Live.ReleaseLimitsAt(Midnight(2025, 10, 1)));
    }

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    public void Below_the_limit_the_cuts_go_on_at_the_peak_price_and_hold_no_penalty(string method)
    {
        var cuts = Solve(Text, Start, method).Live!.IndexedCutsAt(April);

        // From 33 hm³ the limit is kept. With the 18.5 hm³ that flow in until November, each is worth between the end
        // value and the peak price.
        double ValueAt(double level) => cuts.Min(cut => cut.ValueAt([level]));
        Assert.Equal(10 * PeakValue, ValueAt(30) - ValueAt(20), tolerance: 0.01 * PeakValue);
        Assert.InRange(ValueAt(33), 50 * 100_000, 52 * PeakValue);
    }

    [Fact]
    public void A_lake_above_the_one_with_the_limit_may_release_into_it()
    {
        var text = Text.ReplaceOnce(
                "reservoirs:",
                "reservoirs:\n  top: {unit: hm3, max: 30, initial: 5, endValue: 150000, spillTo: lake}"
            )
            .ReplaceOnce("turbines: {", "turbines: {high: {from: top, to: lake, maxMw: 50, kwhPerM3: 1}, ");

        var plan = Solve(text, Start);

        // A hm³ of the upper lake yields 1,000 MWh more, and its 5 hm³ count towards the 40.
        Assert.All(ListPublishedValues(plan, "top"), value => Assert.InRange(value, 0, 1.001 * PeakPrice * 3000));
        Assert.All(ListPublishedValues(plan, "lake"), value => Assert.InRange(value, 0, 1.001 * PeakValue));
        Assert.All(plan.Live!.ReleaseLimits, limit => Assert.Equal("lake", limit.Reservoir));
        var inTop = plan.Live.Reservoirs[0].TargetAt(April).Mean;
        var needed = 40 - (91 * InflowPerDay) - inTop;
        Assert.InRange(plan.Live.ReleaseLimitsAt(April)[0].Level, needed - (TableStep / 2), needed + LevelTolerance);
    }

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    public void Flood_room_out_of_reach_demands_release_and_leaves_water_at_nothing(string method)
    {
        var text = Text.ReplaceOnce("initial: 20", "initial: 90, maxSpill: 0")
            .ReplaceOnce("min: {", "floodRoom: {")
            .ReplaceOnce("maxMw: 100", "maxMw: 20");

        var plan = Solve(text, Start, method);

        // The turbine takes 0.24 hm³ a day, and the lake must be down to 60 after 91 days.
        var limit = Assert.Single(plan.Live!.ReleaseLimitsAt(April));
        Assert.Equal(ReleaseLimitKind.MustRelease, limit.Kind);
        Assert.Contains("floodRoom of reservoir 'lake'", limit.Limit);
        Assert.Equal(60 + (91 * (0.24 - InflowPerDay)), limit.Level, LevelTolerance);
        Assert.All(ListPublishedValues(plan, "lake"), value => Assert.InRange(value, 0, 1.001 * PeakValue));
    }

    [Theory]
    [InlineData("none", false)]
    [InlineData("inflow", true)]
    public void A_filling_rule_is_published_for_its_season(string release, bool passesInflow)
    {
        var text = Text.ReplaceOnce("min: {", $"fillingRule: {{release: {release}, level: {{")
            .ReplaceOnce("}]}}", "}]}}}");

        var live = Solve(text, Start).Live!;

        Assert.Equal([Midnight(2025, 8, 1), Midnight(2025, 9, 1)], live.ReleaseLimits.Select(limit => limit.Time));
        var limit = Assert.Single(live.ReleaseLimitsAt(Midnight(2025, 7, 10)));
        Assert.Equal(passesInflow ? ReleaseLimitKind.InflowOnly : ReleaseLimitKind.NoRelease, limit.Kind);
        Assert.Equal(40, limit.Level);
        Assert.False(limit.MustReach);
    }

    [Theory]
    [InlineData("min", 40)]
    [InlineData("floodRoom", 60)]
    [InlineData("fillingRule", 40)]
    public void A_season_inside_a_month_is_published_from_its_first_hour_to_its_last(string field, double level)
    {
        const string Season = "{default: 0, ranges: [{from: 07-10, to: 07-20, value: 40}]}";
        var rule = field == "fillingRule" ? $"{{level: {Season}}}" : Season;
        var text = Text.ReplaceOnce(
            "min: {default: 0, ranges: [{from: 07-01, to: 08-31, value: 40}]}",
            $"{field}: {rule}"
        );

        var stored = WireJson
            .Read<LivePlanJson>(WireJson.Write(LivePlanJson.Of(Solve(text, Start).Live!)))
            .ToPlanning();

        var limit = Assert.Single(stored.ReleaseLimits, limit => limit.From is not null);
        Assert.Equal(Midnight(2025, 7, 10), limit.From);
        Assert.Equal(Midnight(2025, 7, 21), limit.Time);

        // The lake rises during the season, which must not move the level.
        Assert.Equal(level, Assert.Single(stored.ReleaseLimitsAt(Midnight(2025, 7, 12))).Level);
    }

    [Fact]
    public async Task The_limits_are_stored_published_and_exported()
    {
        var plan = Solve(Text, Start);

        var stored = WireJson.Read<LivePlanJson>(WireJson.Write(LivePlanJson.Of(plan.Live!))).ToPlanning();
        var targets = new PlanPublications(Synthetic.File(Text).Case, stored, sequence: 1).CreateTargets();
        var files = await ExportedFiles.CreateAsync(Text, plan);

        var limits = WireJson.Read<ReservoirTargets>(WireJson.Write(targets)).ReleaseLimits!;
        var published = Assert.Single(limits, limit => limit.Time == July.ToDateTimeOffset());
        Assert.Equal("lake", published.Reservoir);
        Assert.Equal("no-release", published.Kind);
        Assert.Equal(40, published.Level, LevelTolerance);
        var row = Assert.Single(files.ReadCsv("release-limits.csv"), row => row["time"] == $"{July}");
        Assert.Equal("no-release", row["kind"]);
        Assert.Equal("min of reservoir 'lake'", row["limit"]);
    }

    [Fact]
    public void The_scheduler_keeps_the_filling_through_a_dry_year()
    {
        // The dry months bring 0.8 · 0.0864 · 122 = 8.4 hm³ until July, so there is water to sell.
        var days = FollowPlanInDryYear(initialLevel: 45);

        Assert.True(days.Sum(day => day.Mwh) > 0);
        Assert.All(days.Where(day => day.End >= July), day => Assert.InRange(day.Level, 40 - 1e-6, 100));
    }

    [Fact]
    [Long]
    public void The_scheduler_releases_nothing_while_the_filling_is_out_of_reach()
    {
        var days = FollowPlanInDryYear(initialLevel: 15);

        Assert.All(days, day => Assert.Equal(0, day.Mwh, tolerance: 1e-6));
    }

    private static IEnumerable<double> ListPublishedValues(Plan plan, string lake) =>
        [
            .. plan.Targets.Where(target => target.Reservoir == lake).Select(target => target.WaterValue),
            .. plan.WaterValues.Where(curve => curve.Reservoir == lake).SelectMany(curve => curve.Values),
            .. plan.Live!.Reservoirs.First(reservoir => reservoir.Name == lake)
                .Targets.Select(target => target.WaterValue),
            .. plan.Live.Cuts.Select(cut => cut.Slopes[lake]),
        ];

    /// <summary>Runs the reference scheduler from March to August, with a new plan each month.</summary>
    private static List<FollowedDay> FollowPlanInDryYear(double initialLevel)
    {
        var text = Text.ReplaceOnce("inflow: 1", "inflow: river")
            .ReplaceOnce("series: {", "series: {river: {kind: inflow, unit: m3/s}, ");
        var series = new Dictionary<string, TimeSeries> { ["spot"] = Prices, ["river"] = CreateRiver() };
        var history = new HistoricalData(Synthetic.File(text).Case, series);
        var span = new Interval(Midnight(2025, 3, 1), Midnight(2025, 8, 31));
        var follower = new PlanFollower(
            history,
            history.Case,
            span,
            CalendarStep.Month,
            GraphShape.Lattice,
            new SolveOptions()
        );
        var scheduler = new DayScheduler(history);

        var days = new List<FollowedDay>();
        double[] levels = [initialLevel];
        foreach (var day in CalendarStep.Day.PeriodsOverlapping(span, DateTimeZone.Utc))
        {
            var scheduled = scheduler.Run(day, levels, follower.InstructionsFor(day, levels));
            levels = scheduled.Levels;
            days.Add(new FollowedDay(day.End, levels[0], scheduled.HourlyFlows.Sum(flows => flows[0])));
        }

        return days;
    }

    /// <summary>A river whose flow differs from year to year, and is lowest in the last.</summary>
    private static TimeSeries CreateRiver()
    {
        double[] flowByYear = [1.5, 1.0, 1.9, 1.2, 0.9, 1.6, 0.8];
        var random = new Random(1);
        var samples = new List<Sample>();
        foreach (var day in CalendarStep.Day.PeriodsOverlapping(AllTime, DateTimeZone.Utc))
        {
            var flow = flowByYear[day.Start.InUtc().Year - AllTime.Start.InUtc().Year];
            samples.Add(new Sample(day.Start, day.End, flow * (0.8 + (0.4 * random.NextDouble()))));
        }

        return new TimeSeries(samples.ToArray());
    }

    private sealed record FollowedDay(Instant End, double Level, double Mwh);
}
