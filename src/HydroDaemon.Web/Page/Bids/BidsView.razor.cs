using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api;
using HydroDaemon.Web.Page.Shared;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.Bids;

/// <summary>One bid with its documents, revisions and approval, and a list of the others.</summary>
public sealed partial class BidsView
{
    private const int MaxBids = DocumentEndpoints.MaxBidsPerPage;

    /// <summary>The bids in the list, the latest deadline first.</summary>
    private List<BidRecord> listedBids = [];
    private BidRecord? bid;
    private Instant? nextBidTime;

    [Inject]
    private BidStore Bids { get; set; } = null!;

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        listedBids = await Bids.ListBeforeAsync(Case.Name, Query.GetTime("before", Zone), MaxBids, cancellation);
        bid = await ChooseBidAsync(cancellation);
        if (bid is null)
        {
            nextBidTime = await FindNextBidTimeAsync(cancellation);
        }
    }

    /// <summary>Chooses the bid that the address names, or else the one that is due next, or else the latest.</summary>
    private async Task<BidRecord?> ChooseBidAsync(CancellationToken cancellation)
    {
        var bidId = Query.GetText("bid");
        if (bidId is null)
        {
            return listedBids.LastOrDefault(IsBeforeDeadline) ?? listedBids.FirstOrDefault();
        }

        return await Bids.FindAsync(Case.Name, bidId, cancellation)
            ?? throw NotFoundException.ForName("bid", bidId, []);
    }

    private async Task<Instant?> FindNextBidTimeAsync(CancellationToken cancellation)
    {
        var plan = await Plans.FindLatestAsync(Case.Name, cancellation);
        return plan is null ? null : BidRoutine.GetDueTimes(Case, plan.Live).Min(time => (Instant?)time);
    }

    /// <summary>Chooses the revision that the address names, or else the latest.</summary>
    private BidDocument ChooseRevision(BidRecord record)
    {
        var number = Query.GetText("revision");
        return record.Revisions.FirstOrDefault(revision => $"{revision.Revision}" == number, record.Latest);
    }

    private bool IsBeforeDeadline(BidRecord record) => record.GetStatusAt(Now) is BidStatus.Open or BidStatus.Approved;

    private Severity GetSeverity(BidRecord record) =>
        record.GetStatusAt(Now) == BidStatus.Approved ? Severity.Good : Severity.Info;

    private string DescribeStatus(BidRecord record) => DisplayText.GetWireName(record.GetStatusAt(Now));

    private string DescribeDeadline(BidRecord record, BidDocument revision)
    {
        var deadline = $"{FormatTime(revision.Deadline)} ({Zone.Id})";
        return $"Deadline {deadline}, revision {revision.Revision} of {record.Latest.Revision}";
    }

    private string DescribeApprovals(BidRecord record, BidDocument revision)
    {
        var approvals = record.Approvals.Where(approval => approval.Revision == revision.Revision);
        return string.Join("; ", approvals.Select(DescribeApproval));
    }

    private string DescribeApproval(Approval approval)
    {
        var action = approval.Withdraw ? "withdrawn" : "approved";
        var author = AuthorText.Describe(approval.By, approval.Authenticated);
        return $"{action} by {author} at {FormatTime(approval.Time)}";
    }

    private static string DescribeResults(BidRecord record)
    {
        var results = record.Results.Select(result => $"{result.Product}: {result.Mw:0.#} MW at {result.Price:N2}");
        return string.Join("; ", results);
    }

    private string FormatTime(Instant time) => DisplayText.FormatLocalTime(time, Zone);

    private static string FormatTotalMw(BidDocument revision) => $"{revision.Ladders.Sum(ladder => ladder.MostMw):0.#}";

    private static string GetLink(BidRecord record) => $"?bid={Uri.EscapeDataString(record.Latest.Id)}";

    private static string GetLink(BidRecord record, BidDocument revision) =>
        $"{GetLink(record)}&revision={revision.Revision}";

    private string GetLinkToEarlierBids() => $"?before={WireJson.FormatTime(listedBids[^1].Latest.Deadline)}";
}
