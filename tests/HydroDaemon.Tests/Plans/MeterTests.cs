using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>
/// A level of 5,000 MWh is measured at midnight, and meters tell what happened until the next midnight.
/// </summary>
public class MeterTests
{
    private const string Midnight = "2025-06-04T00:00";
    private const string Morning = "2025-06-04T06:00";
    private const string Noon = "2025-06-04T12:00";
    private const string NextMidnight = "2025-06-05T00:00";

    private const string Metered = ", meter: meter";
    private const string MeteredAndCommitted = Metered + ", commitment: {minMw: 4}";

    // 5 MW are metered for 12 hours, and the plan's 10 MW stand for the other 12. Of those 180 MWh, 80 % are stored.
    [Theory]
    [InlineData(5)]
    [InlineData(-5)]
    public void A_pumps_own_meter_may_count_up_or_down_beside_hours_without_readings(double readingMw)
    {
        var text = PumpedStorage(turbineFields: "", pumpFields: Metered);

        var level = EstimateLevel(text, Reading(Midnight, Noon, readingMw));

        Assert.Equal(5000 + 144, level, 1e-6);
    }

    // 20 MW for 6 hours take 120 MWh, and pumping 10 MW for 18 hours stores 80 % of 180 MWh.
    [Fact]
    public void A_meter_of_both_turbine_and_pump_is_split_by_the_sign_of_each_reading()
    {
        var text = PumpedStorage(turbineFields: Metered, pumpFields: Metered);

        var level = EstimateLevel(text, Reading(Midnight, Morning, 20), Reading(Morning, NextMidnight, -10));

        Assert.Equal(5000 - 120 + 144, level, 1e-6);
    }

    // 20 MW for 6 hours take 120 MWh. The pump stood still then, and follows the plan's 10 MW for the other 18 hours.
    [Fact]
    public void A_reading_of_generation_says_that_the_pump_stood_still()
    {
        var text = PumpedStorage(turbineFields: Metered, pumpFields: Metered);

        var level = EstimateLevel(text, Reading(Midnight, Morning, 20));

        Assert.Equal(5000 - 120 + 144, level, 1e-6);
    }

    [Theory]
    [InlineData(20, -10, 0, 10)]
    [InlineData(-10, 20, 20, 0)]
    public void A_meter_of_both_turbine_and_pump_has_only_one_of_them_on(
        double nightMw,
        double dayMw,
        double turbineMw,
        double pumpMw
    )
    {
        var text = PumpedStorage(turbineFields: MeteredAndCommitted, pumpFields: MeteredAndCommitted);

        var portfolio = EstimatePortfolio(
            text,
            Reading(Midnight, Morning, nightMw),
            Reading(Morning, NextMidnight, dayMw)
        );

        var turbine = portfolio.Turbines[0].Commitment!;
        var pump = portfolio.Pumps[0].Commitment!;
        Assert.Equal(turbineMw, turbine.InitialMw);
        Assert.Equal(pumpMw, pump.InitialMw);
        Assert.Equal(18, turbine.InitialHours);
        Assert.Equal(18, pump.InitialHours);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(-10)]
    public void A_pump_is_on_whichever_way_its_own_meter_counts(double readingMw)
    {
        var text = PumpedStorage(turbineFields: "", pumpFields: MeteredAndCommitted);

        var portfolio = EstimatePortfolio(text, Reading(Midnight, Noon, 0), Reading(Noon, NextMidnight, readingMw));

        var pump = portfolio.Pumps[0].Commitment!;
        Assert.Equal(10, pump.InitialMw);
        Assert.Equal(12, pump.InitialHours);
    }

    // The hour's mean is 0, but half an hour at 20 MW takes 10 MWh, and half an hour at −20 MW stores 8.
    [Fact]
    public void Readings_of_both_signs_within_one_hour_do_not_cancel()
    {
        var text = PumpedStorage(turbineFields: Metered, pumpFields: Metered);

        var level = EstimateLevel(
            text,
            Reading(Midnight, "2025-06-04T00:30", 20),
            Reading("2025-06-04T00:30", "2025-06-04T01:00", -20),
            Reading("2025-06-04T01:00", NextMidnight, 0)
        );

        Assert.Equal(5000 - 10 + 8, level, 1e-6);
    }

    // The plan runs the first turbine at its 20 MW, and leaves the second, of 40 MW, standing.
    [Theory]
    [InlineData(15, 15, 0)]
    [InlineData(50, 20, 30)]
    public void Two_turbines_share_the_energy_of_their_meter(double readingMw, double firstMw, double secondMw)
    {
        var portfolio = EstimatePortfolio(TwoTurbines(Metered), Reading(Midnight, NextMidnight, readingMw));

        Assert.Equal(5000 - (24 * firstMw), portfolio.Reservoirs[0].InitialLevel, 1e-6);
        Assert.Equal(5000 - (24 * secondMw), portfolio.Reservoirs[1].InitialLevel, 1e-6);
    }

    [Theory]
    [InlineData(15, 15, 0)]
    [InlineData(30, 10, 20)]
    public void Of_two_turbines_on_one_meter_only_those_needed_are_on(double readingMw, double firstMw, double secondMw)
    {
        var portfolio = EstimatePortfolio(TwoTurbines(MeteredAndCommitted), Reading(Midnight, NextMidnight, readingMw));

        Assert.Equal(firstMw, portfolio.Turbines[0].Commitment!.InitialMw, 1e-6);
        Assert.Equal(secondMw, portfolio.Turbines[1].Commitment!.InitialMw, 1e-6);
    }

    private static string TwoTurbines(string fields) =>
        $$"""
            horizon: {timeZone: Europe/Zurich, step: week, stages: 2}
            reservoirs:
              lake: {max: 100000, initial: 50000, endValue: 10}
              dear: {max: 100000, initial: 5000, endValue: 100}
            turbines:
              first: {from: lake, maxMw: 20{{fields}}}
              second: {from: dear, maxMw: 40{{fields}}}
            zones:
              market: {price: 50}
            series:
              meter: {kind: output, unit: MW}
            """;

    // A MWh that is bought at 50 stores 0.8 MWh worth 100 each, so the plan always pumps 10 MW and never generates.
    private static string PumpedStorage(string turbineFields, string pumpFields) =>
        $$"""
            horizon: {timeZone: Europe/Zurich, step: week, stages: 2}
            reservoirs:
              lake: {max: 100000, initial: 5000, endValue: 100}
            turbines:
              unit: {from: lake, maxMw: 20{{turbineFields}}}
            pumps:
              pump: {to: lake, maxMw: 10, efficiency: 0.8, reverses: unit{{pumpFields}}}
            zones:
              market: {price: 50}
            series:
              meter: {kind: output, unit: MW}
            """;

    private static Sample Reading(string start, string end, double mw) => new(At(start), At(end), mw);

    private static double EstimateLevel(string text, params Sample[] readings) =>
        EstimatePortfolio(text, readings).Reservoirs[0].InitialLevel;

    private static Portfolio EstimatePortfolio(string text, params Sample[] readings)
    {
        var meter = new KnownSeries(new TimeSeries(readings), TimeSeries.Empty);
        var inputs = new PlanningInputs(At(NextMidnight), new Dictionary<string, KnownSeries> { ["meter"] = meter })
        {
            Levels = [new MeasuredLevel("lake", At(Midnight), 5000), new MeasuredLevel("dear", At(Midnight), 5000)],
            PreviousPlan = Plan(text, Midnight).Live,
        };
        var live = new LiveProblem(File(text).Case, inputs, new ParallelOptions());
        return live.ToProblem(GraphShape.Expected).Portfolio;
    }
}
