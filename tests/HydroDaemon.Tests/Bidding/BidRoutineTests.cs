using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Questions;
using HydroDaemon.Tests.Daemon;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Bidding;

public class BidRoutineTests
{
    // The gate for November closes on 25 October at midnight, Swiss time.
    public const string Id = "plant-20251024T220000Z";

    private static readonly string Monthly =
        Plant
            .Replace("stages: 14", "stages: 4")
            .Replace("unit: EUR/MWh", "unit: EUR/MWh, staleAfter: P60D")
            .Replace("unit: m3/s", "unit: m3/s, staleAfter: P60D")
            .Replace("unit: MW}", "unit: MW, staleAfter: P60D}") + ReserveDearInNovember;

    private static readonly string WithApproval = Monthly.Replace("stepMw: 1", "stepMw: 1, bid: {approval: true}");

    [Fact]
    public void A_bid_comes_two_days_before_its_gate_is_revised_only_for_a_change_and_is_closed_by_its_result()
    {
        using var bench = new Bench(Monthly, "2025-10-22T08:00");
        bench.Level("2025-10-22T09:00", 90);
        bench.Send("2025-10-23T00:10", "replan-request", "'case':'plant'");
        var first = Assert.Single(Bids(bench.Until("2025-10-23T01:00")));
        bench.Send(
            "2025-10-23T02:00",
            "outage",
            $"'case':'plant','machine':'unit','start':'{At("2025-11-10")}','end':'{At("2025-11-11")}','availableMw':84"
        );
        var second = Bids(bench.Until("2025-10-23T03:00"))[1];

        Assert.Equal((Id, 1, At("2025-10-23"), At("2025-10-25"), 48), Summary(first));
        Assert.Equal((Id, 2, At("2025-10-23T02:00:05"), At("2025-10-25"), 30), Summary(second));
        Assert.Equal(
            BidStatus.AwaitingResult,
            Record(bench.Until("2025-10-25T01:00")).StatusAt(At("2025-10-25T01:00"))
        );
        bench.Result("2025-10-25T10:00", "2025-11-01", "2025-12-01", 30, 310);
        Assert.Equal(BidStatus.Closed, Record(bench.Until("2025-10-25T11:00")).StatusAt(At("2025-10-25T11:00")));
        Assert.Equal("an auction result for 'secondary'", bench.Reasons()[^1]);
        Assert.DoesNotContain(bench.Published.OfType<Alert>(), alert =>
            alert.Code.StartsWith("bid", StringComparison.Ordinal)
        );

        static (string, int, Instant, Instant, double) Summary(BidPrepared bid) =>
            (
                bid.BidId,
                bid.Revision,
                Instant.FromDateTimeOffset(bid.IssuedAt),
                Instant.FromDateTimeOffset(bid.Deadline),
                bid.Steps.Sum(step => step.Mw)
            );
    }

    [Theory]
    [InlineData(false, 48)]
    [InlineData(true, 0)]
    public void Where_approval_is_on_only_the_approved_revision_is_held(bool withdraw, double held)
    {
        using var bench = new Bench(WithApproval, "2025-10-24T08:00");
        Assert.Equal(Verdict.Accepted, Approve(bench, "2025-10-24T09:00", 1, "'id':'first',").Status);
        bench.Send(
            "2025-10-24T10:00",
            "outage",
            $"'case':'plant','machine':'unit','start':'{At("2025-11-10")}','end':'{At("2025-11-11")}','availableMw':84"
        );
        _ = withdraw ? Approve(bench, "2025-10-24T11:00", 1, "'withdraw':true,") : null;
        bench.Until("2025-10-25T01:00");

        var offer = bench.Published.OfType<ReserveOffers>().Last().Offers[1];
        Assert.Equal(("offered", held), (offer.Status, offer.Mw));
        Assert.Equal(
            (At("2025-10-24T09:00"), 1, "trading desk"),
            Record(bench).Approvals.Select(one => (one.Time, one.Revision, one.By)).First()
        );
        Assert.Equal(
            (false, true),
            (bench.Alerts("bid-unapproved").First().Cleared, bench.Alerts("bid-unapproved").Last().Cleared)
        );
        Assert.Contains(bench.Alerts("bid-unapproved"), alert =>
            alert.Severity == "critical" && alert.Text.Contains("only 30 MW can now be held")
        );
        Assert.Equal(Verdict.Repeat, Approve(bench, "2025-10-25T02:00", 1, "'id':'first',").Status);
        Assert.Contains("auction is over", Approve(bench, "2025-10-25T02:00", 2).Reason);
        Assert.True(Recomputation.Of(bench.Targets[^1].PlanId, bench.Database, new SolveOptions()).Identical);
    }

    [Fact]
    public void An_approval_of_nothing_is_refused()
    {
        using var bench = new Bench(WithApproval, "2025-10-22T23:00");

        Assert.Contains("has no bid", Approve(bench, "2025-10-22T23:30", 1).Reason);
        Assert.Contains("no revision 2", Approve(bench, "2025-10-23T00:30", 2).Reason);
    }

    [Fact]
    public void A_hold_makes_a_bid_late_until_it_comes()
    {
        using var bench = new Bench(Monthly, "2025-10-22T20:00");
        bench.Send(
            "2025-10-22T21:00",
            "override",
            $"'case':'plant','kind':'hold','reason':'audit','until':'{At("2025-10-23T06:00")}'"
        );

        Assert.Equal(
            [(At("2025-10-23T00:15"), false), (At("2025-10-23T06:00:01"), true)],
            bench
                .Until("2025-10-23T07:00")
                .Alerts("bid-late")
                .Select(alert => (Instant.FromDateTimeOffset(alert.IssuedAt), alert.Cleared))
        );
    }

    [Fact]
    public void A_gate_that_closed_while_the_daemon_was_down_is_reported_until_a_result_comes()
    {
        using var bench = new Bench(Monthly, "2025-10-22T20:00");
        bench.Until("2025-10-22T21:00").Restart(Monthly, "2025-10-26T08:00");

        Assert.Equal(
            (Id, false),
            bench.Until("2025-10-27T14:00").Alerts("bid-late").Select(alert => (alert.Subject, alert.Cleared)).Single()
        );
        bench.Result("2025-10-27T15:00", "2025-11-01", "2025-12-01", 0, 0);
        Assert.True(bench.Until("2025-10-27T16:00").Alerts("bid-late")[^1].Cleared);
    }

    [Fact]
    public void A_bid_on_stale_data_says_so_and_is_revised_when_the_data_comes()
    {
        using var bench = new Bench(Monthly, "2025-10-24T08:00");
        bench.Level("2025-10-24T09:00", 50);
        bench.Until("2025-10-24T10:00");

        Assert.Contains("level 'lake'", bench.Alerts("bid-stale")[0].Text);
        Assert.Equal([false, true], bench.Alerts("bid-stale").Select(alert => alert.Cleared));
        Assert.Equal([true, false], Bids(bench).Select(bid => bid.Inputs.Any(input => input.Stale)));
    }

    private static List<BidPrepared> Bids(Bench bench) => [.. bench.Published.OfType<BidPrepared>()];

    private static BidRecord Record(Bench bench) => bench.Daemon.Station.Bids.Get("plant", Id)!;

    private static Receipt Approve(Bench bench, string time, int revision, string more = "") =>
        bench.Send(
            time,
            "bid-approval",
            $"{more}'case':'plant','bidId':'{Id}','revision':{revision},'by':'trading desk'"
        );
}
