using static HydroDaemon.Tests.Daemon.Sensors.LevelFeed;

namespace HydroDaemon.Tests.Daemon.Sensors;

/// <summary>At full load the turbine takes 1.44 hm³ a day, and 10 m³/s bring 0.864.</summary>
public class StuckSensorTests
{
    [Theory]
    [InlineData(80.3, 120, 0, true)]
    [InlineData(80.3, 0, 10, true)]
    [InlineData(100, 120, 0, true)]
    [InlineData(80.3, 0, 0, false)]
    [InlineData(80.3, 72, 10, false)]
    [InlineData(100, 0, 10, false)]
    [InlineData(100, 120, 30, false)]
    public void A_level_is_stuck_if_the_meters_show_that_it_must_have_moved(
        double hm3,
        double mw,
        double inflow,
        bool isStuck
    )
    {
        var feed = new LevelFeed(CreateMeteredPlant(inflow));

        var isLastHeld = SendSteadyDays(feed, days: 2, hm3, mw);

        Assert.Equal(isStuck, feed.IsStuck());
        Assert.Equal(isStuck, isLastHeld);
    }

    [Fact]
    public void A_coarse_sensor_may_stand_still_for_a_whole_step()
    {
        var feed = new LevelFeed(CreateMeteredPlant(inflow: 0));
        feed.Send(-3 * Day, 85);

        SendSteadyDays(feed, days: 3, hm3: 80, mw: 120);

        Assert.False(feed.IsStuck());
    }

    [Fact]
    public void The_alert_ends_when_the_sensor_moves_again()
    {
        var feed = new LevelFeed(CreateMeteredPlant(inflow: 0));
        SendSteadyDays(feed, days: 2, hm3: 80.3, mw: 120);

        Assert.False(feed.Send((2 * Day) + 1, 80.3 - 2.88));
        Assert.False(feed.IsStuck());
        Assert.Empty(feed.Projection.HeldMessages);
    }

    private static string CreateMeteredPlant(double inflow) =>
        Synthetic
            .Plant.ReplaceOnce("inflow: river", $"inflow: {inflow}")
            .ReplaceOnce("kwhPerM3: 2", "kwhPerM3: 2, meter: meter") + "  meter: {kind: output, unit: MW}";

    private static bool SendSteadyDays(LevelFeed feed, int days, double hm3, double mw)
    {
        var isHeld = false;
        for (var minute = 0; minute <= days * Day; minute += Hour)
        {
            feed.SendMeter(minute, mw);
            isHeld = feed.Send(minute, hm3);
        }

        return isHeld;
    }
}
