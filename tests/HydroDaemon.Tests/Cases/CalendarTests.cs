using HydroDaemon.Planning.Cases;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Cases;

public class CalendarTests
{
    [Theory]
    [InlineData("2025-03-30T12:00", "Day", 23)]
    [InlineData("2025-10-26T12:00", "Day", 25)]
    [InlineData("2025-03-30T01:00", "FourHours", 3)]
    [InlineData("2025-10-26T01:00", "FourHours", 5)]
    [InlineData("2025-10-22", "Week", 169)]
    [InlineData("2024-02-10", "Month", 29 * 24)]
    public void A_period_has_the_hours_of_the_local_calendar(string time, string step, double hours) =>
        Assert.Equal(hours, Enum.Parse<CalendarStep>(step).PeriodContaining(At(time), Zurich).Hours());

    [Fact]
    public void A_gate_counts_local_days_across_a_clock_change() =>
        Assert.Equal(
            At("2025-10-25"),
            (GateClosure.AtDelivery with { Before = Period.FromDays(7) }).TimeFor(At("2025-11-01"), Zurich)
        );

    [Fact]
    public void A_gate_on_Easter_Monday_moves_back_over_the_weekend_and_Good_Friday()
    {
        var gate = new GateClosure(
            Period.FromDays(1),
            new LocalTime(8, 0),
            new HashSet<LocalDate> { new(2025, 4, 18), new(2025, 4, 21) }
        );
        Assert.Equal(At("2025-04-17T08:00"), gate.TimeFor(At("2025-04-22T04:00"), Zurich));
    }

    [Theory]
    [InlineData(2025, 6, 1, 120)]
    [InlineData(2026, 1, 31, 100)]
    [InlineData(2025, 12, 24, 0)]
    [InlineData(2026, 12, 24, 100)]
    public void The_last_range_that_holds_a_day_decides(int year, int month, int day, double mw)
    {
        const string Ranges =
            "{default: 120, ranges: [{from: 11-01, to: 01-31, value: 100}, {from: 2025-12-20, to: 2025-12-24, value: 0}]}";
        var value = (CalendarParameter)
            Case.Parse(Plant.Replace("maxMw: 120", $"maxMw: {Ranges}"), "a.yaml").Portfolio.Turbines[0].MaxMw;
        Assert.Equal(mw, value.ValueOn(new LocalDate(year, month, day)));
    }
}
