using HydroDaemon.Planning.Series;
using static HydroDaemon.Tests.Plans.SteadyPlant;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Plans;

/// <summary>A live plan publishes target levels, which follow the inflow, the outages and the limits.</summary>
public class ReservoirTargetTests
{
    [Fact]
    public void Targets_are_daily_for_two_weeks_and_then_by_stage()
    {
        var targets = Plan(Steady, "2025-06-04").Live!.Reservoirs[0].Targets;

        var nextMidnights = Enumerable.Range(5, 14).Select(day => At($"2025-06-{day:00}"));
        Assert.Equal([.. nextMidnights, At("2025-06-23"), At("2025-06-30")], targets.Select(target => target.Time));
    }

    [Fact]
    public void Each_target_is_the_level_that_the_planned_flows_lead_to()
    {
        var targets = Plan(Steady, "2025-06-04").Live!.Reservoirs[0].Targets;

        Assert.All(targets, target =>
        {
            var days = (target.Time - At("2025-06-04")).TotalDays;
            Assert.Equal(InitialHm3 + VolumeHm3(InflowM3s - FullLoadM3s, days), target.Mean, precision: 6);
        });
    }

    [Fact]
    public void An_outage_binds_its_own_hours()
    {
        var outage = new Outage("unit", Between("2025-06-05", "2025-06-06T12:00"), AvailableMw: 0);

        var plan = Plan(Steady, "2025-06-04", inputs => inputs with { Outages = [outage] });

        // The lake gains 5 m³/s on the first day, 10 on the second, 7.5 on the third and 5 on the fourth.
        var firstTargets = plan.Live!.Reservoirs[0].Targets.Take(4);
        var gainsInM3sDays = firstTargets.Select(target => (target.Mean - InitialHm3) / VolumeHm3(flowM3s: 1, days: 1));
        Assert.Equal([5, 15, 22.5, 27.5], gainsInM3sDays.Select(gain => Math.Round(gain, 4)));
    }

    [Fact]
    public void A_dated_minimum_holds_from_its_first_day_to_its_last()
    {
        // Without inflow, the turbine would draw the lake below this minimum on the second day.
        const string DatedMinimum = "min: {default: 0, ranges: [{from: 2025-06-05, to: 2025-06-13, value: 49.5}]}";
        var text = Steady.ReplaceOnce("inflow: 10", DatedMinimum);

        var targets = Plan(text, "2025-06-02").Live!.Reservoirs[0].Targets;

        var untilEndOfLastDay = targets.Where(target => target.Time <= At("2025-06-14"));
        Assert.All(untilEndOfLastDay, target => Assert.InRange(target.Mean, 49.5 - 1e-6, InitialHm3));

        var oneDayLater = targets.Single(target => target.Time == At("2025-06-15"));
        Assert.Equal(49.5 - VolumeHm3(FullLoadM3s, days: 1), oneDayLater.Mean, precision: 6);
    }
}
