using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Cases;

/// <summary>
/// A case counts time on the local calendar. In Zurich the clocks skip an hour in the night to 30 March 2025, and
/// repeat one in the night to 26 October.
/// </summary>
public class CalendarTests
{
    [Theory]
    [InlineData("2025-03-30T12:00", "Day", 24 - 1)]
    [InlineData("2025-10-26T12:00", "Day", 24 + 1)]
    [InlineData("2025-03-30T01:00", "FourHours", 4 - 1)]
    [InlineData("2025-10-26T01:00", "FourHours", 4 + 1)]
    [InlineData("2025-10-22", "Week", (7 * 24) + 1)]
    [InlineData("2024-02-10", "Month", 29 * 24)]
    public void A_period_has_the_hours_of_the_local_calendar(string time, string step, double hours)
    {
        var period = Enum.Parse<CalendarStep>(step).PeriodContaining(At(time), Zurich);

        Assert.Equal(hours, period.Hours());
    }

    [Fact]
    public void A_gate_closure_counts_local_days_across_a_clock_change()
    {
        var weekBefore = GateClosure.AtDelivery with { Before = Period.FromDays(7) };

        var closure = weekBefore.TimeFor(deliveryStart: At("2025-11-01"), Zurich);

        Assert.Equal(At("2025-10-25"), closure);
    }

    [Fact]
    public void A_gate_closure_on_Easter_Monday_moves_back_over_the_weekend_and_Good_Friday()
    {
        var goodFriday = new LocalDate(2025, 4, 18);
        var easterMonday = new LocalDate(2025, 4, 21);
        var dayBeforeAtEight = new GateClosure(
            Before: Period.FromDays(1),
            At: new LocalTime(8, 0),
            Holidays: new HashSet<LocalDate> { goodFriday, easterMonday }
        );

        var closure = dayBeforeAtEight.TimeFor(deliveryStart: At("2025-04-22T04:00"), Zurich);

        Assert.Equal(At("2025-04-17T08:00"), closure);
    }

    [Theory]
    [InlineData(2025, 6, 1, 120)] // No range holds the day.
    [InlineData(2026, 1, 31, 100)] // The yearly range runs over New Year, and includes its last day.
    [InlineData(2025, 12, 24, 0)] // Both ranges hold the day.
    [InlineData(2026, 12, 24, 100)] // The dated range does not come again.
    public void The_last_range_that_holds_a_day_decides(int year, int month, int day, double mw)
    {
        const string EveryWinter = "{from: 11-01, to: 01-31, value: 100}";
        const string OneChristmas = "{from: 2025-12-20, to: 2025-12-24, value: 0}";
        var text = Plant.ReplaceOnce("maxMw: 120", $"maxMw: {{default: 120, ranges: [{EveryWinter}, {OneChristmas}]}}");

        var turbine = Case.Parse(text, "a.yaml").Portfolio.Turbines[0];

        var maxMw = Assert.IsType<CalendarParameter>(turbine.MaxMw);
        Assert.Equal(mw, maxMw.ValueOn(new LocalDate(year, month, day)));
    }
}
