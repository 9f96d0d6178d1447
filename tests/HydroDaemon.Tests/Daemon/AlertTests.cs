using HydroDaemon.Contracts;
using HydroDaemon.Service.Projection;
using static HydroDaemon.Tests.Daemon.ReplanTests;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

public class AlertTests
{
    private const string Now = "2025-06-02T08:00";

    [Fact]
    public async Task A_silent_feed_raises_one_alert_shows_in_the_plan_and_clears_when_it_returns()
    {
        var caseText = Patient.ReplaceOnce("staleAfter: P400D, kind: inflow", "kind: inflow");
        await using var rig = await DaemonRig.StartAsync(caseText, Now);

        await rig.RunUntilAsync("2025-06-08");

        var alert = Assert.Single(rig.GetAlerts("series-stale"));
        Assert.Equal("river", alert.Subject);
        Assert.Equal(At("2025-06-05").ToDateTimeOffset(), alert.IssuedAt);
        Assert.True(IsRiverStale(rig.Targets[^1]));

        await rig.SendDayAsync("2025-06-08T06:00", "river", "2025-06-07", 7);
        await rig.RunUntilAsync("2025-06-08T07:00");

        Assert.Equal([false, true], rig.GetClearedFlags("series-stale"));
        Assert.False(IsRiverStale(rig.Targets[^1]));
    }

    [Fact]
    public async Task A_level_is_stale_after_14_days()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);

        await rig.SendLevelAsync(Now, hm3: 30);
        await rig.RunUntilAsync("2025-06-17");

        var alert = Assert.Single(rig.GetAlerts("level-stale"));
        Assert.Equal(At("2025-06-16T08:00").ToDateTimeOffset(), alert.IssuedAt);
    }

    [Fact]
    public async Task Without_data_there_is_an_alert_and_a_plan_as_soon_as_it_comes()
    {
        // The synthetic histories begin in 2021.
        await using var rig = await DaemonRig.StartAsync(Patient, "2020-06-02T08:00");
        await rig.RunUntilAsync("2020-06-02T09:00");
        Assert.Empty(rig.Targets);

        await rig.SendDayAsync("2020-06-02T09:01", "spot", "2020-06-02", 40);
        await rig.SendDayAsync("2020-06-02T09:01", "river", "2020-06-01", 5);
        await rig.RunUntilAsync("2020-06-02T09:02");

        Assert.Single(rig.Targets);
        Assert.Equal([false, true], rig.GetClearedFlags("no-data"));
    }

    [Fact]
    public async Task An_award_that_the_water_cannot_carry_raises_an_alert()
    {
        await using var rig = await DaemonRig.StartAsync(Patient + Reserve, "2025-02-02T08:00");

        await rig.SendLevelAsync("2025-02-02T08:00", hm3: 1);
        await rig.SendResultAsync("2025-02-02T08:00", "2025-02-01", "2025-03-01", mw: 40, price: 9);
        await rig.RunUntilAsync("2025-02-02T09:00");

        var alert = Assert.Single(rig.GetAlerts("limit-broken"));
        Assert.Equal("critical", alert.Severity);
        Assert.Equal("the reserve held on turbine 'unit'", alert.Subject);
    }

    [Fact]
    public async Task If_a_solve_fails_the_last_plan_stands_and_an_alert_says_so()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        await rig.RunUntilAsync(Now);

        // The solver refuses a number as small as this one.
        var unsolvable = Patient.ReplaceOnce(
            "turbines:\n",
            "  pond: {max: 1, initial: 0}\nturbines:\n  mill: {from: lake, maxMw: 1, kwhPerM3: 1e-300}\n"
        );
        await rig.RestartAsync(unsolvable, "2025-06-02T09:00");
        await rig.RunUntilAsync("2025-06-02T10:00");

        Assert.Single(rig.Targets);
        Assert.Equal("critical", Assert.Single(rig.GetAlerts("plan-failed")).Severity);

        await rig.RestartAsync(Patient, "2025-06-02T10:05");
        await rig.RunUntilAsync("2025-06-02T10:06");

        Assert.Equal(2, rig.Targets.Count);
        Assert.True(rig.GetAlerts("plan-failed")[^1].Cleared);
    }

    private static bool IsRiverStale(ReservoirTargets targets) =>
        targets.Inputs.Single(input => input.Name == "river").Stale;
}
