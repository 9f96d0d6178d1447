using HydroDaemon.Service.Ingestion;
using static HydroDaemon.Tests.Daemon.ReplanTests;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon.Requests;

/// <summary>A request that would do nothing is refused with its cause, and one that is delivered again is a repeat.</summary>
public class IdleRequestTests
{
    private const string Now = "2025-06-02T08:00";

    [Fact]
    public async Task An_override_must_be_able_to_take_effect()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var until = $"'until':'{At("2025-06-04")}'";
        var pin = $"'kind':'pin','reservoir':'lake','value':40,{until}";

        // The horizon has four months, and so ends with September.
        AssertRefused("in the past", await SendOverrideAsync(rig, $"{pin},'time':'{At("2025-06-01")}'"));
        AssertRefused("beyond the horizon", await SendOverrideAsync(rig, $"{pin},'time':'{At("2025-10-02")}'"));
        AssertAccepted(await SendOverrideAsync(rig, $"{pin},'time':'{At("2025-10-01")}'"));
        AssertRefused("has passed", await SendOverrideAsync(rig, $"'kind':'hold','until':'{At(Now)}'"));
        AssertRefused("by 0", await SendOverrideAsync(rig, $"'kind':'shift','reservoir':'lake','value':0,{until}"));

        AssertAccepted(await SendOverrideAsync(rig, $"'id':'hold','kind':'hold',{until}"));
        AssertRefused("stops all plans", await rig.SendAsync(Now, "replan-request", "'case':'plant'"));
        AssertRefused("no override 'hodl'", await SendOverrideAsync(rig, "'kind':'lift','replaces':'hodl'"));

        const string Lift = "'id':'lift','kind':'lift','replaces':'hold'";
        AssertAccepted(await SendOverrideAsync(rig, Lift));
        Assert.Equal(Verdict.Repeat, (await SendOverrideAsync(rig, Lift)).Status);
        Assert.Equal(Verdict.Conflict, (await SendOverrideAsync(rig, $"{Lift},'by':'another'")).Status);
        AssertRefused("lifted or replaced already", await SendOverrideAsync(rig, "'kind':'lift','replaces':'hold'"));
        AssertRefused("itself a lift", await SendOverrideAsync(rig, "'kind':'lift','replaces':'lift'"));
    }

    [Fact]
    public async Task A_correction_and_a_release_must_be_able_to_apply()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        await rig.SendLevelAsync(Now, hm3: 60, ",'id':'level'");
        await SendOutageAsync(rig, "2025-06-05", ",'id':'outage'");
        var old = await SendOutageAsync(rig, "2025-02-05", ",'id':'old'");

        Assert.Contains("no plan uses it", old.Note);
        AssertRefused("of the type reservoir-level", await SendOutageAsync(rig, "2025-06-06", ",'replaces':'level'"));
        AssertRefused("too old", await SendOutageAsync(rig, "2025-02-06", ",'replaces':'old'"));
        AssertAccepted(await SendOutageAsync(rig, "2025-06-06", ",'id':'second','replaces':'outage'"));
        AssertRefused("replaced by 'second'", await SendOutageAsync(rig, "2025-06-06", ",'replaces':'outage'"));
        Assert.Contains("has come yet", (await SendOutageAsync(rig, "2025-06-09", ",'replaces':'coming'")).Note);

        const string Discard = "'id':'discard','heldId':'high','discard':true";
        await rig.SendLevelAsync(Now, hm3: 600, ",'id':'high'");
        AssertAccepted(await rig.SendAsync(Now, "release", Discard));
        Assert.Equal(Verdict.Repeat, (await rig.SendAsync(Now, "release", Discard)).Status);
        AssertRefused("discarded by 'discard'", await rig.SendAsync(Now, "release", "'heldId':'high'"));

        AssertAccepted(await rig.SendAsync(Now, "withdrawal", "'withdrawnId':'discard','reason':'too hasty'"));
        AssertAccepted(await rig.SendAsync(Now, "release", "'id':'release','heldId':'high'"));
        AssertRefused("released by 'release'", await rig.SendAsync(Now, "release", "'heldId':'high'"));
    }

    [Fact]
    [Long]
    public async Task An_expired_override_cannot_be_lifted_and_is_still_a_repeat()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var hold = $"'id':'hold','kind':'hold','until':'{At("2025-06-02T09:00")}'";
        await SendOverrideAsync(rig, hold);

        var again = await SendOverrideAsync(rig, hold, time: "2025-06-02T10:00");
        var lift = await SendOverrideAsync(rig, "'kind':'lift','replaces':'hold'", time: "2025-06-02T10:00");

        Assert.Equal(Verdict.Repeat, again.Status);
        AssertRefused("expired at", lift);
    }

    [Fact]
    [Long]
    public async Task A_message_of_another_case_cannot_be_replaced()
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var other = File(Patient.ReplaceOnce("name: plant", "name: other"));
        await rig.Daemon.InstallAsync([File(Patient), other], TestContext.Current.CancellationToken);
        await rig.SendAsync(
            Now,
            "override",
            $"'id':'a','case':'other','kind':'hold','reason':'r','until':'{At("2025-06-04")}'"
        );

        AssertRefused("belongs to the case 'other'", await SendOverrideAsync(rig, "'kind':'lift','replaces':'a'"));
    }

    [Theory]
    [Long]
    [InlineData("'values':[null]", "a gap erases nothing")]
    [InlineData("'values':[70],'replaces':'earlier'", "'replaces' means nothing")]
    public async Task The_receipt_says_what_a_series_message_does_not_do(string fields, string note)
    {
        await using var rig = await DaemonRig.StartAsync(Patient, Now);
        var day = $"'series':'spot','start':'{At("2025-06-01")}','resolution':'P1D','unit':'EUR/MWh'";

        var receipt = await rig.SendAsync(Now, "market-price", $"{day},{fields}");

        Assert.Equal(Verdict.Accepted, receipt.Status);
        Assert.Contains(note, receipt.Note);
    }

    private static void AssertAccepted(Receipt receipt) =>
        Assert.Equal(new Receipt(Verdict.Accepted, receipt.Id), receipt);

    private static void AssertRefused(string cause, Receipt receipt)
    {
        Assert.Equal(Verdict.Refused, receipt.Status);
        Assert.Contains(cause, receipt.Reason);
    }

    private static Task<Receipt> SendOverrideAsync(DaemonRig rig, string fields, string time = Now) =>
        rig.SendAsync(time, "override", $"'case':'plant','reason':'r',{fields}");

    private static Task<Receipt> SendOutageAsync(DaemonRig rig, string day, string moreFields) =>
        rig.SendOutageAsync(Now, day, $"{day}T12:00", availableMw: 0, moreFields);
}
