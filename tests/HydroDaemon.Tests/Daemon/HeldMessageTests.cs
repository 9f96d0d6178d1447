using HydroDaemon.Service.Ingestion;
using static HydroDaemon.Tests.Daemon.ReplanTests;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

/// <summary>A value that cannot be real waits for an operator, and a real extreme does not.</summary>
public class HeldMessageTests
{
    private const string Now = "2025-06-02T08:00";

    [Theory]
    [InlineData("spot", 70_000, true)]
    [InlineData("spot", 4_000, true)]
    [InlineData("spot", 700, true)]
    [InlineData("spot", -100, false)]
    [InlineData("spot", 200, false)]
    [InlineData("river", -0.1, true)]
    [InlineData("river", 8_000, true)]
    [InlineData("river", 30, false)]
    [InlineData("wind", 20_000, true)]
    [InlineData("wind", -0.2, false)]
    public async Task A_days_value_is_held_only_if_it_cannot_be_real(string series, double value, bool isHeld)
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);

        var receipt = await rig.SendDayAsync(Now, series, "2025-06-01", value);

        Assert.Equal(isHeld ? Verdict.Held : Verdict.Accepted, receipt.Status);
    }

    [Fact]
    public async Task Held_days_confirm_a_lasting_change_across_a_restart()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var verdicts = new List<Verdict>();
        foreach (var day in new[] { "2025-06-03", "2025-06-04", "2025-06-05" })
        {
            verdicts.Add((await rig.SendDayAsync(Now, "spot", day, 700)).Status);
        }

        await rig.RestartAsync(Patient, Now);
        verdicts.Add((await rig.SendDayAsync(Now, "spot", "2025-06-06", 650)).Status);

        Assert.Equal([Verdict.Held, Verdict.Held, Verdict.Held, Verdict.Accepted], verdicts);
    }

    [Theory]
    [InlineData("", 104)]
    [InlineData(",'discard':true", 60)]
    public async Task A_level_above_the_dam_waits_with_an_alert_until_an_operator_decides(
        string decision,
        double finalLevel
    )
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        await rig.SendLevelAsync(Now, hm3: 60);

        var receipt = await rig.SendLevelAsync("2025-06-02T09:00", hm3: 104, ",'id':'high'");
        await rig.RunUntilAsync("2025-06-02T09:30");
        await rig.RestartAsync(Patient, "2025-06-02T09:31");
        await rig.RunUntilAsync("2025-06-02T10:00");

        Assert.Equal(Verdict.Held, receipt.Status);
        Assert.Equal(60, Assert.Single(rig.Targets).Reservoirs[0].Level);
        Assert.Contains("above the reservoir's max", Assert.Single(rig.GetAlerts("value-held")).Text);

        var releaseOfOther = await rig.SendAsync("2025-06-02T10:00", "release", "'heldId':'other'");
        await rig.SendAsync("2025-06-02T10:00", "release", $"'heldId':'high'{decision}");
        await rig.RunUntilAsync("2025-06-02T11:00");

        Assert.Equal(Verdict.Refused, releaseOfOther.Status);
        Assert.Equal(finalLevel, rig.Targets[^1].Reservoirs[0].Level, tolerance: 0.5);
        Assert.True(rig.GetAlerts("value-held")[^1].Cleared);
    }

    [Fact]
    public async Task Released_values_count_in_the_plan_and_in_its_recomputation()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var held = await rig.SendDayAsync(Now, "river", "2025-06-01", 8_000);

        await rig.SendAsync(Now, "release", $"'heldId':'{held.Id}'");
        await rig.RunUntilAsync(Now);

        var river = await rig.GetMeasuredAsync("river", Now);
        Assert.Equal(Verdict.Held, held.Status);
        Assert.Equal(8_000, river.AverageOver(Between("2025-06-01", "2025-06-02")).Mean);
        Assert.True(await rig.CanRecomputeLatestPlanAsync());
    }
}
