using HydroDaemon.Contracts;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using static HydroDaemon.Tests.Daemon.ReplanTests;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

/// <summary>The planner has the last word.</summary>
public class OverrideTests
{
    private const string Now = "2025-06-02T08:00";

    [Fact]
    public async Task A_hold_stops_publication_until_it_expires()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);

        await SendOverrideForTwoDaysAsync(rig, "'kind':'hold','by':'duty planner'");
        await rig.SendLevelAsync("2025-06-02T10:00", hm3: 20);
        await rig.RunUntilAsync("2025-06-04T07:59");

        Assert.Single(rig.Targets);
        Assert.Contains("by duty planner: dam inspection", Assert.Single(rig.GetAlerts("override")).Text);

        await rig.RunUntilAsync("2025-06-04T09:00");

        Assert.Equal(At("2025-06-04T08:00:01").ToDateTimeOffset(), rig.Targets[1].IssuedAt, TimeSpan.FromSeconds(1));
        Assert.True(rig.GetAlerts("override")[^1].Cleared);
    }

    [Fact]
    public async Task A_pin_shapes_the_plan_and_its_cuts_until_it_is_lifted()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);

        var pin = $"'id':'pin','kind':'pin','reservoir':'lake','time':'{At("2025-06-12")}','value':44";
        await SendOverrideForTwoDaysAsync(rig, pin);
        await rig.RunUntilAsync("2025-06-02T09:01");

        var pinned = rig.Targets[1];
        Assert.Equal("pin", Assert.Single(pinned.Overrides).Id);
        Assert.Equal(44, GetTarget(pinned, "2025-06-12").P10);
        Assert.Equal(44, GetTarget(pinned, "2025-06-12").P90);
        Assert.Equal(44, GetTarget(pinned, "2025-06-13").Mean, tolerance: 1.0);
        Assert.Equal(44, FindMostValuableLevel(pinned, "2025-06-12"));

        var lift = "'case':'plant','kind':'lift','replaces':'pin','reason':'postponed'";
        await rig.SendAsync("2025-06-02T10:00", "override", lift);
        await rig.RunUntilAsync("2025-06-02T10:01");

        var free = rig.Targets[2];
        Assert.Empty(free.Overrides);
        Assert.True(GetTarget(free, "2025-06-12").Mean > 48);
    }

    [Fact]
    public async Task A_shift_moves_water_values_and_cuts_alike_until_it_expires()
    {
        await using var plainRig = await DaemonRig.StartAsync(Patient, Now);
        await using var shiftedRig = await DaemonRig.StartAsync(Patient, Now);

        var shift = $"'kind':'shift','reservoir':'lake','value':-5000,'until':'{At("2025-06-02T09:00")}'";
        await shiftedRig.SendAsync(Now, "override", $"'case':'plant','reason':'r',{shift}");
        await shiftedRig.RunUntilAsync("2025-06-02T09:01");
        await plainRig.RunUntilAsync(Now);

        var plain = plainRig.Targets[0];
        var shifted = shiftedRig.Targets[0];
        foreach (var (before, after) in plain.Reservoirs[0].Targets.Zip(shifted.Reservoirs[0].Targets))
        {
            Assert.Equal(before.WaterValue - 5000, after.WaterValue, tolerance: 0.01);
        }

        foreach (var (before, after) in plain.Cuts.Zip(shifted.Cuts))
        {
            Assert.Equal(before.Slopes["lake"] - 5000, after.Slopes["lake"], tolerance: 0.01);
        }

        Assert.Equal(["the first plan", "an override expired"], await shiftedRig.GetPlanReasonsAsync());
    }

    [Theory]
    [InlineData("'kind':'hold','reason':'r'", "'until' is missing")]
    [InlineData("'kind':'hold','until':'2026-01-01T00:00Z'", "'reason' is missing")]
    [InlineData(
        "'kind':'pin','reason':'r','until':'2026-01-01T00:00Z','reservoir':'lake','value':40",
        "'time' is missing"
    )]
    [InlineData(
        "'kind':'shift','reason':'r','until':'2026-01-01T00:00Z','reservoir':'sea','value':40",
        "must name a lake"
    )]
    public async Task An_override_needs_a_reason_an_expiry_and_its_figures(string fields, string reason)
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);

        var receipt = await rig.SendAsync(Now, "override", $"'case':'plant',{fields}");

        Assert.Contains(reason, receipt.Reason);
    }

    private static async Task SendOverrideForTwoDaysAsync(DaemonRig rig, string fields)
    {
        var common = $"'case':'plant','reason':'dam inspection','until':'{At("2025-06-04T08:00")}'";
        var receipt = await rig.SendAsync("2025-06-02T09:00", "override", $"{common},{fields}");
        Assert.Equal(Verdict.Accepted, receipt.Status);
    }

    private static LevelTarget GetTarget(ReservoirTargets plan, string day) =>
        plan.Reservoirs[0].Targets.Single(target => target.Time == At(day).ToDateTimeOffset());

    /// <summary>The whole hm³ at which a scheduler finds the lowest cut highest.</summary>
    private static int FindMostValuableLevel(ReservoirTargets plan, string day)
    {
        var cuts = plan.Cuts.Where(cut => cut.Time == At(day).ToDateTimeOffset()).ToList();
        return Enumerable.Range(0, 101).MaxBy(level => cuts.Min(cut => cut.Constant + (cut.Slopes["lake"] * level)));
    }
}
