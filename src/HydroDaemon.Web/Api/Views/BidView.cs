using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using NodaTime;

namespace HydroDaemon.Web.Api.Views;

/// <summary>A bid with its revisions, its approvals and the results of its auction.</summary>
internal sealed record BidView(
    string Id,
    Instant Deadline,
    BidStatus Status,
    int? ApprovedRevision,
    IReadOnlyList<RevisionView> Revisions,
    IReadOnlyList<Approval> Approvals,
    IReadOnlyList<ReserveResult> Results
)
{
    public static BidView Create(BidRecord bid, Instant now) =>
        new(
            bid.Latest.Id,
            bid.Latest.Deadline,
            bid.GetStatusAt(now),
            bid.Approved?.Revision,
            [.. bid.Revisions.Select(RevisionView.Create)],
            bid.Approvals,
            bid.Results
        );
}
