using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>
/// A plan's days are local days. In Zurich, 30 March 2025 has 23 hours and 26 October 2025 has 25. Each rule is also
/// checked in June, away from both.
/// </summary>
public class ClockChangeTests
{
    // 10 m³/s flow into a lake that is nearly full, and the turbine takes at most 5.
    private const string Overflowing = """
        name: overflowing
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 99, inflow: 10, endValue: 1000}
        turbines:
          unit: {from: lake, maxMw: 36, minMw: 6, kwhPerM3: 2}
        zones:
          market: {price: 50}

        """;

    // The lake spills in both months, so water is worth nothing until the horizon ends. The 14th midnight lies in the
    // second month, at whose end water has the end value.
    [Theory]
    [InlineData("2025-06-20", "2025-07-04")]
    [InlineData("2025-10-20", "2025-11-03")]
    public void The_last_daily_target_of_a_spilling_lake_values_water_at_nothing(string at, string lastMidnight)
    {
        var targets = Plan(WithHorizon("month", stages: 2), at).Live!.Reservoirs[0].Targets;

        Assert.Equal(At(lastMidnight), targets[13].Time);
        Assert.Equal(0, targets[13].WaterValue, 1e-3);
        Assert.Equal(1000, targets[14].WaterValue, 1e-3);
    }

    // Two weeks from half past midnight on a Monday reach half an hour into the third week, which then has an offer for
    // each of its seven days. Two weeks from half past eleven on a Sunday stop short of it, and it has one offer.
    [Theory]
    [InlineData("2025-06-02T00:30", "2025-06-16", 7)]
    [InlineData("2025-06-01T23:30", "2025-06-16", 1)]
    [InlineData("2025-10-20T00:30", "2025-11-03", 7)]
    [InlineData("2025-03-23T23:30", "2025-04-07", 1)]
    public void Daily_offers_are_listed_singly_in_stages_that_start_within_two_weeks(
        string at,
        string monday,
        int count
    )
    {
        const string DailyReserve = "reserves: {daily: {direction: up, turbines: [unit], period: day, price: 1}}";
        var week = new Interval(At(monday), At(monday) + Duration.FromDays(7));

        var offers = Plan(WithHorizon("week", stages: 5) + DailyReserve, at).Live!.Offers;

        Assert.Equal(count, offers.Count(offer => week.Contains(offer.Start)));
    }

    [Theory]
    [InlineData("2025-06-02T00:00", "2025-06-16")]
    [InlineData("2025-06-02T23:30", "2025-06-16")]
    [InlineData("2025-10-20T00:00", "2025-11-03")]
    [InlineData("2025-03-24T23:30", "2025-04-07")]
    public void Daily_stages_have_cuts_up_to_the_fourteenth_midnight(string at, string lastMidnight)
    {
        var cuts = Plan(WithHorizon("day", stages: 18), at).Live!.Cuts;

        Assert.Equal(14, cuts.DistinctBy(cut => cut.Time).Count());
        Assert.Equal(At(lastMidnight), cuts[^1].Time);
    }

    [Theory]
    [InlineData("2025-06-10T23:30", "2025-06-03", "2025-06-24")]
    [InlineData("2025-10-28T23:30", "2025-10-21", "2025-11-11")]
    [InlineData("2025-04-02T00:30", "2025-03-26", "2025-04-16")]
    public void Expectations_run_from_a_week_before_today_to_the_last_daily_target(string at, string start, string end)
    {
        var days = Plan(Plant.ReplaceOnce("stages: 14", "stages: 2"), at).Live!.Expectations[0].Days;

        Assert.Equal(At(start), days[0].Time.Start);
        Assert.Equal(At(end), days[^1].Time.End);
    }

    private static string WithHorizon(string step, int stages) =>
        Overflowing + $"horizon: {{timeZone: Europe/Zurich, step: {step}, stages: {stages}}}\n";
}
