using System.Text;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Ingestion;
using static HydroDaemon.Tests.Daemon.ReplanTests;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.Sensors;

/// <summary>Faults of sensors in a whole daemon, with its database, its plans and its alerts.</summary>
[Long]
public class SensorFaultTests
{
    private const string Now = "2025-06-02T08:00";

    [Fact]
    public async Task A_zero_before_the_gate_leaves_the_bid_and_its_alert_ends_by_itself()
    {
        await using var rig = await DaemonRig.StartAsync(Patient + ReserveDearInNovember, "2025-10-24T23:50");
        await rig.SendLevelAsync("2025-10-24T23:50", 80);

        await rig.SendLevelAsync("2025-10-24T23:59", 0);
        await rig.SendLevelAsync("2025-10-24T23:59:01", 80);
        await rig.RunUntilAsync("2025-10-25T00:05");

        Assert.Equal(48, Assert.Single(rig.Published.OfType<BidPrepared>()).Steps.Sum(step => step.Mw));
        Assert.Equal([false, true], rig.GetClearedFlags("value-held"));
    }

    [Fact]
    public async Task Levels_in_one_burst_are_judged_by_each_other()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var ingestor = rig.Get<MessageIngestor>();
        var feed = new LevelFeed(Patient, "2025-06-02T00:00");
        var levels = Enumerable
            .Range(0, 200)
            .Select(minute => feed.CreateLevel(minute, minute % 10 == 9 ? 0 : 80) with { Id = $"burst-{minute}" });

        var receipts = await Task.WhenAll(
            levels.Select(level =>
                ingestor.IngestAsync(
                    "reservoir-level",
                    Encoding.UTF8.GetBytes(WireJson.Write(level)),
                    TestContext.Current.CancellationToken
                )
            )
        );

        var heldIds = receipts.Where(receipt => receipt.Status == Verdict.Held).Select(receipt => receipt.Id);
        Assert.Equal(Enumerable.Range(0, 20).Select(i => $"burst-{(10 * i) + 9}"), heldIds);
    }

    [Fact]
    public async Task A_jump_is_confirmed_across_a_restart_and_the_guard_names_it_for_a_day()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        await rig.SendLevelAsync(Now, 80);
        await rig.SendLevelAsync("2025-06-02T09:00", 40);
        await rig.SendLevelAsync("2025-06-02T09:20", 40.1);
        await rig.RestartAsync(Patient, "2025-06-02T09:30");

        await rig.SendDayAsync("2025-06-02T09:39", "wind", "2025-06-01", 5);
        await rig.SendLevelAsync("2025-06-02T09:40", 40.2, ",'id':'third'");
        await rig.RunUntilAsync("2025-06-03T09:00");

        var alert = Assert.Single(rig.GetAlerts("plan-jump"));
        Assert.Contains("the likeliest first: the level of 'lake' in the message 'third'", alert.Text);
        Assert.Equal(40.2, rig.Targets[1].Reservoirs[0].Level, tolerance: 0.01);
        Assert.Equal([false, true], rig.GetClearedFlags("value-held"));
        Assert.True(await rig.CanRecomputeLatestPlanAsync());

        await rig.RunUntilAsync("2025-06-03T10:00");

        Assert.Equal([false, true], rig.GetClearedFlags("plan-jump"));
    }

    [Fact]
    public async Task The_guard_names_the_outage_that_empties_a_bid()
    {
        await using var rig = await DaemonRig.StartAsync(Patient + ReserveDearInNovember, "2025-10-24T08:00");
        await rig.SendLevelAsync("2025-10-24T08:00", 80);

        await rig.SendOutageAsync("2025-10-24T09:00", "2025-11-10", "2025-11-11", availableMw: 0, ",'id':'stop'");
        await rig.RunUntilAsync("2025-10-24T10:00");

        var text = Assert.Single(rig.GetAlerts("plan-jump")).Text;
        Assert.Contains("revision 2 of the bid for 'secondary' goes from 48 to 0 MW", text);
        Assert.Contains("the outage of 'unit' in the message 'stop'", text);
    }

    [Theory]
    [InlineData(50.3, true)]
    [InlineData(100, false)]
    public async Task Without_meters_the_plan_tells_that_a_lake_must_have_risen(double hm3, bool isStuck)
    {
        // 50 m³/s bring 4.3 hm³ a day, of which the turbine can take 1.44.
        await using var rig = await DaemonRig.StartAsync(Patient.ReplaceOnce("inflow: river", "inflow: 50"), Now);

        for (var day = 2; day <= 7; day++)
        {
            await rig.SendLevelAsync($"2025-06-0{day}T08:00", hm3);
        }

        await rig.SendLevelAsync("2025-06-08T08:00", Math.Min(100, hm3 + 10));
        await rig.RunUntilAsync("2025-06-08T09:00");

        Assert.Equal(isStuck ? [false, true] : [], rig.GetClearedFlags("level-stuck"));
    }

    [Theory]
    [InlineData("'bad'", true, "value-held")]
    [InlineData("['good','bad']", false, "quality-bad")]
    public async Task Bad_values_do_not_count_and_their_alert_ends_when_the_feed_recovers(
        string quality,
        bool isHeld,
        string code
    )
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var hours = "'series':'wind','start':'2025-06-02T02:00Z','resolution':'PT1H','unit':'MW'";

        var receipt = await rig.SendAsync(Now, "wind-feed-in", $"{hours},'values':[1,2],'quality':{quality}");
        await rig.RestartAsync(Patient, "2025-06-02T08:30");
        var wind = await rig.GetMeasuredAsync("wind", "2025-06-02T08:30");
        await rig.SendAsync("2025-06-02T09:00", "wind-feed-in", $"{hours},'values':[1,3],'quality':'good'");
        await rig.RunUntilAsync("2025-06-02T10:00");

        Assert.Equal(isHeld ? Verdict.Held : Verdict.Accepted, receipt.Status);
        Assert.Contains("as bad", receipt.Reason);
        Assert.Equal(0, wind.AverageOver(Between("2025-06-02T05:00", "2025-06-02T06:00")).Coverage);
        Assert.Equal([false, true], rig.GetClearedFlags(code));
    }

    [Fact]
    public async Task A_bad_level_does_not_count_however_plausible_it_is()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);

        var receipt = await rig.SendLevelAsync(Now, 60, ",'quality':'bad'");
        await rig.RunUntilAsync("2025-06-02T09:00");

        Assert.Equal(Verdict.Held, receipt.Status);
        Assert.Equal(50, rig.Targets[^1].Reservoirs[0].Level);
        Assert.Equal([false], rig.GetClearedFlags("value-held"));
    }
}
