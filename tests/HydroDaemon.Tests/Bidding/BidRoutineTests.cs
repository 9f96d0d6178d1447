using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Daemon;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

/// <summary>How the daemon prepares, revises and closes a bid.</summary>
public class BidRoutineTests
{
    /// <summary>The id of the bid for November, whose gate closes on 25 October at midnight, Swiss time.</summary>
    public const string Id = "plant-20251024T220000Z";

    private static readonly string Monthly =
        Plant.ReplaceOnce("stages: 14", "stages: 4").Replace("{kind:", "{staleAfter: P60D, kind:")
        + ReserveDearInNovember;

    private static readonly string WithApproval = Monthly.ReplaceOnce("stepMw: 1", "stepMw: 1, bid: {approval: true}");

    [Fact]
    public async Task A_bid_comes_two_days_before_its_gate_is_revised_only_for_a_change_and_is_closed_by_its_result()
    {
        await using var rig = await DaemonRig.StartAsync(Monthly, "2025-10-22T08:00");
        await rig.SendLevelAsync("2025-10-22T09:00", hm3: 90);
        await rig.SendAsync("2025-10-23T00:10", "replan-request", "'case':'plant'");
        await rig.RunUntilAsync("2025-10-23T01:00");
        AssertRevision(Assert.Single(GetBids(rig)), revision: 1, issuedAt: "2025-10-23", totalMw: 48);

        await SendOutageInNovemberAsync(rig, "2025-10-23T02:00");
        await rig.RunUntilAsync("2025-10-23T03:00");
        AssertRevision(GetBids(rig)[1], revision: 2, issuedAt: "2025-10-23T02:00:05", totalMw: 30);
        Assert.Equal(BidStatus.AwaitingResult, await RunAndReadStatusAsync(rig, "2025-10-25T01:00"));

        await rig.SendResultAsync("2025-10-25T10:00", "2025-11-01", "2025-12-01", mw: 30, price: 310);
        Assert.Equal(BidStatus.Closed, await RunAndReadStatusAsync(rig, "2025-10-25T11:00"));
        Assert.Equal("an auction result for 'secondary'", (await rig.GetLatestPlanAsync()).Reason);
        var alertCodes = rig.Published.OfType<Alert>().Select(alert => alert.Code);
        Assert.DoesNotContain(alertCodes, code => code.StartsWith("bid", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(false, 48)]
    [InlineData(true, 0)]
    public async Task Where_approval_is_on_only_the_approved_revision_is_held(bool isWithdrawn, double heldMw)
    {
        await using var rig = await DaemonRig.StartAsync(WithApproval, "2025-10-24T08:00");

        var approval = await ApproveAsync(rig, "2025-10-24T09:00", revision: 1, ",'id':'first'");
        await SendOutageInNovemberAsync(rig, "2025-10-24T10:00");
        if (isWithdrawn)
        {
            await ApproveAsync(rig, "2025-10-24T11:00", revision: 1, ",'withdraw':true");
        }

        await rig.RunUntilAsync("2025-10-25T01:00");

        Assert.Equal(Verdict.Accepted, approval.Status);
        var offer = rig.Published.OfType<ReserveOffers>().Last().Offers[1];
        Assert.Equal("offered", offer.Status);
        Assert.Equal(heldMw, offer.Mw);

        var recorded = (await GetRecordAsync(rig)).Approvals[0];
        Assert.Equal(At("2025-10-24T09:00"), recorded.Time);
        Assert.Equal(1, recorded.Revision);
        Assert.Equal("trading desk", recorded.By);

        var alerts = rig.GetAlerts("bid-unapproved");
        Assert.False(alerts[0].Cleared);
        Assert.True(alerts[^1].Cleared);
        Assert.Contains(alerts, alert =>
            alert.Severity == "critical" && alert.Text.Contains("only 30 MW can now be held")
        );

        var repeatAfterGate = await ApproveAsync(rig, "2025-10-25T02:00", revision: 1, ",'id':'first'");
        var approvalAfterGate = await ApproveAsync(rig, "2025-10-25T02:00", revision: 2);
        Assert.Equal(Verdict.Repeat, repeatAfterGate.Status);
        Assert.Contains("auction is over", approvalAfterGate.Reason);
        Assert.True(await rig.CanRecomputeLatestPlanAsync());
    }

    [Fact]
    public async Task An_approval_of_nothing_is_refused()
    {
        await using var rig = await DaemonRig.StartAsync(WithApproval, "2025-10-22T23:00");

        var beforeTheBid = await ApproveAsync(rig, "2025-10-22T23:30", revision: 1);
        var ofUnknownRevision = await ApproveAsync(rig, "2025-10-23T00:30", revision: 2);

        Assert.Contains("has no bid", beforeTheBid.Reason);
        Assert.Contains("no revision 2", ofUnknownRevision.Reason);
    }

    [Fact]
    public async Task A_hold_makes_a_bid_late_until_it_comes()
    {
        await using var rig = await DaemonRig.StartAsync(Monthly, "2025-10-22T20:00");

        var hold = $"'case':'plant','kind':'hold','reason':'audit','until':'{At("2025-10-23T06:00")}'";
        await rig.SendAsync("2025-10-22T21:00", "override", hold);
        await rig.RunUntilAsync("2025-10-23T07:00");

        var alertTimes = rig.GetAlerts("bid-late").Select(alert => alert.IssuedAt.ToInstant());
        Assert.Equal([At("2025-10-23T00:15"), At("2025-10-23T06:00:01")], alertTimes);
        Assert.Equal([false, true], rig.GetClearedFlags("bid-late"));
    }

    [Fact]
    public async Task A_gate_that_closed_while_the_daemon_was_down_is_reported_until_a_result_comes()
    {
        await using var rig = await DaemonRig.StartAsync(Monthly, "2025-10-22T20:00");
        await rig.RunUntilAsync("2025-10-22T21:00");

        await rig.RestartAsync(Monthly, "2025-10-26T08:00");
        await rig.RunUntilAsync("2025-10-27T14:00");

        var alert = Assert.Single(rig.GetAlerts("bid-late"));
        Assert.Equal(Id, alert.Subject);
        Assert.False(alert.Cleared);

        await rig.SendResultAsync("2025-10-27T15:00", "2025-11-01", "2025-12-01", mw: 0, price: 0);
        await rig.RunUntilAsync("2025-10-27T16:00");

        Assert.True(rig.GetAlerts("bid-late")[^1].Cleared);
    }

    [Fact]
    public async Task A_bid_on_stale_data_says_so_and_is_revised_when_the_data_comes()
    {
        await using var rig = await DaemonRig.StartAsync(Monthly, "2025-10-24T08:00");

        await rig.SendLevelAsync("2025-10-24T09:00", hm3: 50);
        await rig.RunUntilAsync("2025-10-24T10:00");

        Assert.Contains("level 'lake'", rig.GetAlerts("bid-stale")[0].Text);
        Assert.Equal([false, true], rig.GetClearedFlags("bid-stale"));
        Assert.Equal([true, false], GetBids(rig).Select(bid => bid.Inputs.Any(input => input.Stale)));
    }

    private static void AssertRevision(BidPrepared bid, int revision, string issuedAt, double totalMw)
    {
        Assert.Equal(Id, bid.BidId);
        Assert.Equal(revision, bid.Revision);
        Assert.Equal(At(issuedAt), bid.IssuedAt.ToInstant());
        Assert.Equal(At("2025-10-25"), bid.Deadline.ToInstant());
        Assert.Equal(totalMw, bid.Steps.Sum(step => step.Mw));
    }

    private static List<BidPrepared> GetBids(DaemonRig rig) => [.. rig.Published.OfType<BidPrepared>()];

    private static async Task<BidRecord> GetRecordAsync(DaemonRig rig) =>
        (await rig.Get<BidStore>().FindAsync("plant", Id, TestContext.Current.CancellationToken))!;

    private static async Task<BidStatus> RunAndReadStatusAsync(DaemonRig rig, string time)
    {
        await rig.RunUntilAsync(time);
        var record = await GetRecordAsync(rig);
        return record.GetStatusAt(At(time));
    }

    /// <summary>Cuts the turbine to 84 MW for a day, so that it can hold only (84 − 24) / 2 = 30 MW.</summary>
    private static Task<Receipt> SendOutageInNovemberAsync(DaemonRig rig, string time) =>
        rig.SendOutageAsync(time, "2025-11-10", "2025-11-11", availableMw: 84);

    private static Task<Receipt> ApproveAsync(DaemonRig rig, string time, int revision, string moreFields = "")
    {
        var fields = $"'case':'plant','bidId':'{Id}','revision':{revision},'by':'trading desk'";
        return rig.SendAsync(time, "bid-approval", fields + moreFields);
    }
}
