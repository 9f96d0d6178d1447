using HydroDaemon.Contracts;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Hosting.Outages;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Servers;
using HydroDaemon.Tests.Storage;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

/// <summary>What a site keeps, withdraws and publishes when its clock jumps.</summary>
[Collection(nameof(PrivateServers))]
public class ClockJumpTests(PrivateServers servers)
{
    // The bid for November is prepared on 23 October, and its gate closes on the 25th.
    private const string BidId = "plant-20251024T220000Z";
    private const string Before = "2025-10-02T08:00";
    private const string Ahead = "2025-10-24T08:00";
    private const string Back = "2025-10-02T08:10";

    private static readonly string SmallCase = ReplanTests.Patient.ReplaceOnce(
        "paths: 400, priceStates: 3, inflowStates: 2",
        "paths: 100, priceStates: 1, inflowStates: 1"
    );

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(DatabaseKinds.BothWithLongPostgres), MemberType = typeof(DatabaseKinds))]
    public async Task After_a_restart_in_the_present_the_plan_rests_on_all_values_and_a_correction_counts(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        await using var rig = await DaemonRig.StartAsync(SmallCase, Before, database);
        await rig.RunUntilAsync(Before);
        await JumpAsync(rig, Ahead);
        await rig.SendDayAsync(Ahead, "river", "2025-10-01", 3);
        await rig.SendDayAsync(Ahead, "river", "2025-09-30", 4);

        await rig.RestartAsync(SmallCase, Back);
        await JumpAsync(rig, Back);
        await rig.SendDayAsync("2025-10-02T08:11", "river", "2025-10-01", 5);

        // The plan waits for the quiet period after the values that came meanwhile.
        Assert.Equal([At(Before), At(Ahead), At("2025-10-02T08:10:05")], rig.Targets.Select(GetTime));
        Assert.Equal([1, 2, 3], rig.Targets.Select(targets => targets.Sequence));
        Assert.True(await rig.CanRecomputeLatestPlanAsync());
        var river = (await rig.GetMeasuredAsync("river", "2025-10-02T09:00")).Samples.ToArray();
        Assert.Equal([4, 5], river[^2..].Select(sample => sample.Value));

        await rig.SendAsync("2025-10-02T08:30", "replan-request", "'case':'plant'");
        await rig.RunUntilAsync("2025-10-02T08:31");
        Assert.Equal([false, true], rig.GetClearedFlags("clock-jumped"));
    }

    [Fact]
    [Long]
    public async Task A_bid_from_the_future_is_withdrawn_and_the_real_one_gets_the_next_revision()
    {
        await using var rig = await DaemonRig.StartAsync(SmallCase + ReserveDearInNovember, Before);
        await rig.RunUntilAsync(Before);
        await JumpAsync(rig, Ahead);
        await JumpAsync(rig, Back);
        Assert.Null(await rig.Get<BidStore>().FindAsync("plant", BidId, Cancellation));

        await JumpAsync(rig, "2025-10-23T01:00");

        Assert.Equal([1, 2], rig.Published.OfType<BidPrepared>().Select(bid => bid.Revision));
        Assert.Equal(Verdict.Refused, (await ApproveAsync(rig, "2025-10-23T02:00", revision: 1)).Status);
        Assert.Equal(Verdict.Accepted, (await ApproveAsync(rig, "2025-10-23T02:00", revision: 2)).Status);
    }

    [Fact]
    [Long]
    public async Task An_approved_bid_stands_when_a_clock_that_was_an_hour_fast_is_set_right()
    {
        await using var rig = await DaemonRig.StartAsync(SmallCase + ReserveDearInNovember, Ahead);
        await ApproveAsync(rig, "2025-10-24T08:05", revision: 1);

        await JumpAsync(rig, "2025-10-24T07:10");

        var bid = await rig.Get<BidStore>().FindAsync("plant", BidId, Cancellation);
        Assert.Equal(1, bid!.Approved!.Revision);
        Assert.Equal(At("2025-10-24T07:10"), GetTime(rig.Targets[^1]));
        Assert.True(await rig.CanRecomputeLatestPlanAsync());
    }

    [Fact]
    [Long]
    public async Task A_plan_from_the_future_is_replaced_despite_a_hold_with_the_forecast_that_it_had_dropped()
    {
        await using var rig = await DaemonRig.StartAsync(SmallCase, Before);
        var forecast = $"'start':'{At("2025-10-03")}','resolution':'P1D','unit':'m3/s','values':[3,3]";
        await rig.SendAsync("2025-10-02T08:01", "inflow", $"'series':'river','forecast':true,{forecast}");
        var hold = $"'case':'plant','kind':'hold','reason':'test','until':'{At("2025-10-04")}'";
        await rig.SendAsync("2025-10-02T08:02", "override", hold);
        await JumpAsync(rig, "2025-12-24T08:00");

        await JumpAsync(rig, Back);
        await rig.RunUntilAsync("2025-10-03T20:00");

        Assert.Equal([At(Before), At("2025-12-24T08:00"), At(Back)], rig.Targets.Select(GetTime));
        Assert.True(await rig.CanRecomputeLatestPlanAsync());
    }

    [Fact]
    public async Task A_small_step_back_withdraws_nothing_and_raises_no_alert()
    {
        await using var rig = await DaemonRig.StartAsync(SmallCase, Before);
        await rig.RunUntilAsync(Before);

        await JumpAsync(rig, "2025-10-02T07:59");

        Assert.Single(await rig.Plans.ListAsync("plant", Cancellation));
        Assert.Empty(rig.GetAlerts("clock-jumped"));
    }

    [Theory]
    [Long]
    [InlineData("2025-10-03T08:00")]
    [InlineData("2000-01-01T00:00")]
    public async Task A_clock_that_falls_behind_withdraws_nothing_and_raises_a_critical_alert(string behind)
    {
        await using var rig = await DaemonRig.StartAsync(SmallCase, Before);
        await rig.RunUntilAsync("2025-10-08T08:00");

        await JumpAsync(rig, behind);

        Assert.Equal(rig.Targets.Count, (await rig.Plans.ListAsync("plant", Cancellation)).Count);
        Assert.Equal("critical", Assert.Single(rig.GetAlerts("clock-jumped")).Severity);
    }

    [Fact]
    [Long]
    public async Task Retention_counts_from_before_a_jump_until_the_new_time_has_lasted()
    {
        var policy = new RetentionPolicy(Keep: Duration.FromDays(10), KeepBids: Duration.FromDays(10));
        await using var rig = await DaemonRig.StartAsync(SmallCase, Before);
        await rig.RunUntilAsync("2025-10-06T08:00");
        await JumpAsync(rig, Ahead);

        await rig.ApplyRetentionAsync(policy);
        Assert.Equal(rig.Targets.Count, (await rig.Plans.ListAsync("plant", Cancellation)).Count);

        // Of the old plans, only the one stays from which the first new one is computed.
        await rig.RunUntilAsync("2025-10-28T08:00");
        await rig.ApplyRetentionAsync(policy);
        Assert.Single(await rig.Plans.ListAsync("plant", Cancellation), plan => plan.Time < At(Ahead));
    }

    private static Instant GetTime(ReservoirTargets targets) => Instant.FromDateTimeOffset(targets.IssuedAt);

    private static Task<Receipt> ApproveAsync(DaemonRig rig, string time, int revision) =>
        rig.SendAsync(time, "bid-approval", $"'case':'plant','bidId':'{BidId}','revision':{revision},'by':'Ada'");

    /// <summary>Sets the clock, and lets the watchdog and then the case have a turn, as a running daemon would.</summary>
    private static async Task JumpAsync(DaemonRig rig, string time)
    {
        rig.Get<VirtualClock>().Set(At(time));
        using var watchdog = ActivatorUtilities.CreateInstance<ClockWatchdog>(rig.Get<IServiceProvider>());
        await watchdog.RunOnceAsync(Cancellation);
        await rig.Get<ReplanService>().ProcessCaseAsync("plant", Cancellation);
        await rig.RunUntilAsync(time);
        await rig.PublishOutboxAsync();
    }
}
