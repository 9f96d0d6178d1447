using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;
using NodaTime.Extensions;

namespace HydroDaemon.Files.Bids;

internal enum BidStatus
{
    Open,
    Approved,
    AwaitingResult,
    Closed,
}

internal sealed record Approval(Instant Time, string MessageId, int Revision, string By, bool Withdraw);

/// <summary>A bid with its revisions, who approved which of them, and what came of it. Each list is in the order of time.</summary>
internal sealed record BidRecord(
    IReadOnlyList<BidDocument> Revisions,
    IReadOnlyList<Approval> Approvals,
    IReadOnlyList<ReserveResult> Results
)
{
    public BidDocument Latest => Revisions[^1];

    public BidDocument? Approved =>
        Approvals is [.., { Withdraw: false } last]
            ? Revisions.FirstOrDefault(bid => bid.Revision == last.Revision)
            : null;

    public static List<BidRecord> AddRevisions(IReadOnlyList<BidRecord> bids, IReadOnlyList<BidDocument> revisions) =>
        [
            .. bids.Select(bid =>
                bid with
                {
                    Revisions = [.. bid.Revisions, .. revisions.Where(revision => revision.Id == bid.Latest.Id)],
                }
            ),
            .. revisions
                .Where(revision => revision.Revision == 1)
                .Select(revision => new BidRecord([revision], [], [])),
        ];

    public static bool IsResultFor(ReserveResult result, LadderJson ladder) =>
        result.Product == ladder.Product
        && result.Start.ToInstant() < ladder.End
        && ladder.Start < result.End.ToInstant();

    /// <summary>An approval that is already on record passes at any time, so that its repeat is one.</summary>
    /// <exception cref="InputException">It names nothing, or comes too late.</exception>
    public static void ValidateApproval(BidApproval approval, BidRecord? bid, Instant now)
    {
        var mistake =
            bid is null ? $"'{approval.Case}' has no bid '{approval.BidId}'."
            : bid.Approvals.Any(known => known.MessageId == approval.Id) ? null
            : string.IsNullOrWhiteSpace(approval.By) ? "'by' is empty: say who approves."
            : approval.Revision < 1 || approval.Revision > bid.Latest.Revision
                ? $"the bid has no revision {approval.Revision}. Its latest is {bid.Latest.Revision}."
            : bid.StatusAt(now) > BidStatus.Approved
                ? $"the auction is over: its result has come, or its deadline {WireJson.FormatTime(bid.Latest.Deadline)} has passed."
            : !approval.Withdraw && bid.DescribeOverreach(bid.Revisions[approval.Revision - 1]) is { } excess
                ? $"{excess} Approve revision {bid.Latest.Revision}."
            : null;
        _ = mistake is null ? 0 : throw new InputException(mistake);
    }

    /// <summary>Says where a revision offers more than the latest one found that the plant can hold.</summary>
    public string? DescribeOverreach(BidDocument revision) =>
        (
            from old in revision.Ladders
            join now in Latest.Ladders on (old.Product, old.Start) equals (now.Product, now.Start)
            where now.EndsAt is LadderEndJson.Machines or LadderEndJson.Water && old.MostMw > now.Costs[^1].Mw
            select $"revision {revision.Revision} offers {old.MostMw} MW of '{old.Product}', and only {now.Costs[^1].Mw} MW can now be held."
        ).FirstOrDefault();

    /// <summary>Results may come for some ladders first. Until the deadline, the others keep the bid open.</summary>
    public BidStatus StatusAt(Instant now) =>
        now >= Latest.Deadline && Results.Count == 0 && (Approved ?? Latest).Ladders.Any(ladder => ladder.MostMw > 0)
            ? BidStatus.AwaitingResult
        : now >= Latest.Deadline ? BidStatus.Closed
        : Latest.Ladders.All(ladder => Results.Any(result => IsResultFor(result, ladder))) ? BidStatus.Closed
        : Approved?.Revision == Latest.Revision ? BidStatus.Approved
        : BidStatus.Open;

    /// <summary>The ladders that may yet win: those of the approved revision, or of the latest where that may be submitted instead.</summary>
    public IEnumerable<PendingBid> GetStandingBids(Case planningCase, Instant now) =>
        from ladder in (Approved?.Ladders ?? []).Concat(
            Latest.Ladders.Where(ladder =>
                now < Latest.Deadline
                || (
                    Approved is null
                    && planningCase.Portfolio.Reserves.Any(product =>
                        product.Name == ladder.Product && !product.Bid.NeedsApproval
                    )
                )
            )
        )
        where ladder.End > now && !Results.Any(result => IsResultFor(result, ladder))
        select ladder.ToPlanning().ToPendingBid();
}
