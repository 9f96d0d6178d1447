using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released.LivePlans;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Tests.Exports;
using MathNet.Numerics.Distributions;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans.Time;

/// <summary>A plan says how the value of water at a midnight moves with the price of the day before it.</summary>
/// <remarks>
/// The plan runs from Monday, whose price is known, to Wednesday, on which all water that is left is sold. A MWh on
/// Tuesday night is therefore worth Wednesday's expected price. Each day has one price, which keeps the share
/// <see cref="Persistence"/> of the deviation of the day before. That share is the response.
/// </remarks>
public class PriceResponseTests
{
    private const double Persistence = 0.7;

    private const string Text = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: day, stages: 3}
        reservoirs: {lake: {max: 1000, initial: 500, endValue: 0}}
        turbines: {unit: {from: lake, maxMw: 100}}
        zones: {market: {price: spot}}
        series: {spot: {kind: price, unit: EUR/MWh}}
        """;

    private static readonly Interval Monday = Between("2025-06-02", "2025-06-03");
    private static readonly Interval Tuesday = Between("2025-06-03", "2025-06-04");

    [Theory]
    [InlineData("dp")]
    [InlineData("benders")]
    public void The_response_is_the_share_of_a_surprise_that_lasts_until_the_water_is_sold(string method)
    {
        var response = Assert.Single(Solve(method).Live!.PriceResponses);

        Assert.Equal(Tuesday.End, response.Time);
        Assert.Equal("spot", response.Series);
        Assert.Equal(Persistence, response.SlopeChanges["lake"], tolerance: 0.1);
        var mondayPrice = CreateHistory().MeanOf("spot", Monday);
        Assert.Equal(100 + (Persistence * (mondayPrice - 100)), response.ExpectedPrice, tolerance: 2);
    }

    [Fact]
    public void The_scheduler_of_a_backtest_values_water_higher_after_a_dear_day()
    {
        var rise = WaterValueOnTuesdayNight(tuesdaySurprise: 10) - WaterValueOnTuesdayNight(tuesdaySurprise: 0);

        Assert.Equal(10 * Persistence, rise, tolerance: 1);
    }

    [Fact]
    public async Task The_response_is_stored_published_and_exported()
    {
        var plan = Solve("dp");
        var response = plan.Live!.PriceResponses[0];
        var slopeChange = response.SlopeChanges["lake"];

        var stored = WireJson.Read<LivePlanJson>(WireJson.Write(LivePlanJson.Of(plan.Live))).ToPlanning();
        var targets = new PlanPublications(File(Text).Case, stored, sequence: 1).CreateTargets();
        var files = await ExportedFiles.CreateAsync(Text, plan);

        var published = Assert.Single(WireJson.Read<ReservoirTargets>(WireJson.Write(targets)).PriceResponses!);
        Assert.Equal(Tuesday.End.ToDateTimeOffset(), published.Time);
        Assert.Equal(response.ExpectedPrice, published.ExpectedPrice, tolerance: 1e-6);
        Assert.Equal(slopeChange, published.SlopeChanges["lake"], tolerance: 1e-6);
        var row = Assert.Single(files.ReadCsv("price-responses.csv"));
        Assert.Equal("spot", row["series"]);
        Assert.Equal(slopeChange, ExportedFiles.ParseNumber(row["slopeChange lake"]), tolerance: 1e-6);
    }

    private static Plan Solve(string method)
    {
        var history = CreateHistory();
        return Planner.Solve(history.Case, history.InputsKnownAt(Monday.Start), new SolveOptions { Method = method });
    }

    private static double WaterValueOnTuesdayNight(double tuesdaySurprise)
    {
        var history = CreateHistory(tuesdaySurprise);
        var span = new Interval(Monday.Start, Tuesday.End);
        var follower = new PlanFollower(
            history,
            history.Case,
            span,
            CalendarStep.Week,
            GraphShape.Lattice,
            new SolveOptions()
        );
        double[] levels = [500];

        follower.InstructionsFor(Monday, levels);
        var instructions = follower.InstructionsFor(Tuesday, levels);

        Assert.False(instructions.WasReplanned);
        return Assert.Single(instructions.CutSets).MinBy(cut => cut.ValueAt(levels))!.Slopes[0];
    }

    private static HistoricalData CreateHistory(double tuesdaySurprise = 0)
    {
        var random = new Random(1);
        var samples = new List<Sample>();
        var deviation = 0.0;
        foreach (var day in CalendarStep.Day.PeriodsOverlapping(Between("2020-01-01", "2025-06-09"), Zurich))
        {
            deviation = (Persistence * deviation) + Normal.Sample(random, mean: 0, stddev: 5);
            var price = 100 + deviation + (day == Tuesday ? tuesdaySurprise : 0);
            samples.AddRange(CalendarSteps.SplitIntoHours(day).Select(hour => new Sample(hour.Start, hour.End, price)));
        }

        return new HistoricalData(
            File(Text).Case,
            new Dictionary<string, TimeSeries> { ["spot"] = new(samples.ToArray()) }
        );
    }
}
