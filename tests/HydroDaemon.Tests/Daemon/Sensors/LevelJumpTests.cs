using HydroDaemon.Contracts;
using static HydroDaemon.Tests.Daemon.Sensors.LevelFeed;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.Sensors;

/// <summary>The plant's turbine takes 120 MW / 2 kWh/m³ = 0.06 hm³ an hour, or 1.44 a day, of the lake's 100.</summary>
public class LevelJumpTests
{
    [Theory]
    [InlineData(1, 0, true)]
    [InlineData(Hour, 99, true)]
    [InlineData(Day, 8, true)]
    [InlineData(1, 80.4, false)]
    [InlineData(10 * Day, 65.6, false)]
    [InlineData(60 * Day, 0, false)]
    [InlineData(-1, 0, true)]
    [InlineData(-10 * Day, 94.4, false)]
    public void A_level_is_held_only_if_the_lake_cannot_have_reached_it(int minute, double hm3, bool isHeld)
    {
        var feed = new LevelFeed(Plant);
        feed.Send(0, 80);

        Assert.Equal(isHeld, feed.Send(minute, hm3));
    }

    [Theory]
    [InlineData("2025-01-10", true)]
    [InlineData("2025-07-10", false)]
    public void A_flood_is_believed_in_its_season(string start, bool isHeld)
    {
        var highestM3s = Synthetic.Series["river"].EndingBy(At("2025-01-01")).Samples.ToArray().Max(day => day.Value);
        var feed = new LevelFeed(Plant, start);
        feed.Send(0, 20.01);

        Assert.Equal(isHeld, feed.Send(2 * Day, 20.01 + (1.5 * highestM3s * 2 * 86_400 / 1e6)));
    }

    [Theory]
    [InlineData(5 * Hour, 1.9, false)]
    [InlineData(5, 1.9, true)]
    public void A_basin_may_fill_as_fast_as_the_turbines_above_it_run(int minute, double hm3, bool isHeld)
    {
        // The turbines above bring 0.087 hm³ an hour, and the spillways as much again.
        var feed = new LevelFeed(Valley);
        feed.Send(0, feed.CreateLevel(0, 1.1) with { Reservoir = "basin" });

        Assert.Equal(isHeld, feed.Send(minute, feed.CreateLevel(minute, hm3) with { Reservoir = "basin" }));
    }

    [Theory]
    [InlineData("", 2278.6, false)]
    [InlineData("", 2270.1, true)]
    [InlineData("share: 0.1\n", 2278.6, false)]
    [InlineData("share: 0.1\n", 2270.1, true)]
    public void Heights_and_contents_of_the_whole_plant_are_compared(string share, double metres, bool isHeld)
    {
        var curve = "levelCurve: [{m: 2200, content: 0}, {m: 2300, content: 100}], endValue";
        var feed = new LevelFeed(share + Plant.ReplaceOnce("endValue", curve));
        feed.Send(0, 80);

        Assert.Equal(isHeld, feed.Send(Day, feed.CreateLevel(Day, metres) with { Unit = "m" }));
    }

    [Fact]
    public void Half_an_hour_of_agreeing_readings_confirms_a_jump()
    {
        var feed = new LevelFeed(Plant);
        feed.Send(0, 80);

        var held = Enumerable.Range(1, 90).Where(minute => feed.Send(minute, 60 - (minute / 1000.0))).ToList();

        Assert.Equal(Enumerable.Range(1, 30), held);
        Assert.Empty(feed.Projection.HeldMessages);
    }

    [Fact]
    public void Uncertain_readings_confirm_nothing()
    {
        var feed = new LevelFeed(Plant);
        feed.Send(0, 80);

        for (var minute = Hour; minute < Day; minute += Hour)
        {
            Assert.True(feed.Send(minute, feed.CreateLevel(minute, 60) with { Quality = "uncertain" }));
        }
    }

    [Fact]
    public void A_sensor_that_stays_at_zero_is_never_believed_even_when_the_lake_could_be_empty()
    {
        var feed = new LevelFeed(Plant);
        feed.Send(0, 8);

        for (var minute = 1; minute < 10 * Day; minute += Hour)
        {
            Assert.True(feed.Send(minute, 0));
        }

        Assert.False(feed.Send(10 * Day, 7));
        Assert.Empty(feed.Projection.HeldMessages);
    }

    [Fact]
    public void A_sensor_that_fades_within_its_noise_is_caught()
    {
        var feed = new LevelFeed(Plant);

        var accepted = Enumerable.Range(0, 150).Where(minute => !feed.Send(minute, 80 - (0.5 * minute))).ToList();

        Assert.InRange(accepted.Max(), 0, 10);
    }

    [Fact]
    public void A_coarse_sensor_may_move_by_a_whole_step()
    {
        var feed = new LevelFeed(Plant);
        feed.Send(-3 * Day, 85);
        feed.Send(0, 80);
        feed.Send(3 * Day, 80);

        Assert.False(feed.Send((3 * Day) + 1, 75));
    }

    [Fact]
    public void A_correction_is_judged_without_the_level_that_it_replaces()
    {
        var feed = new LevelFeed(Plant);
        feed.Send(0, feed.CreateLevel(0, 8) with { Id = "typo" });

        Assert.False(feed.Send(1, feed.CreateLevel(0, 80) with { Replaces = "typo" }));
        Assert.False(feed.Send(2, feed.CreateLevel(2, 80.1) with { Id = "right" }));
        Assert.True(feed.Send(3, feed.CreateLevel(2, 8) with { Replaces = "right" }));
    }

    [Fact]
    public void A_released_level_is_the_one_that_the_next_is_judged_by()
    {
        var feed = new LevelFeed(Plant);
        feed.Send(0, 80);
        feed.Send(1, feed.CreateLevel(1, 0) with { Id = "drained" });

        feed.Send(2, new Release { Id = "release", HeldId = "drained" });

        Assert.False(feed.Send(3, 0));
        Assert.True(feed.Send(4, 80));
    }
}
