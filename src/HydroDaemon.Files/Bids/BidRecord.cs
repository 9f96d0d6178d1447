using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;
using NodaTime.Extensions;

namespace HydroDaemon.Files.Bids;

/// <summary>A bid with its revisions, their approvals and the auction's results, each in the order of time.</summary>
internal sealed record BidRecord(
    IReadOnlyList<BidDocument> Revisions,
    IReadOnlyList<Approval> Approvals,
    IReadOnlyList<ReserveResult> Results
)
{
    public BidDocument Latest => Revisions[^1];

    /// <summary>The revision that was approved last, unless that approval has been withdrawn.</summary>
    public BidDocument? Approved =>
        Approvals is [.., { Withdraw: false } last]
            ? Revisions.FirstOrDefault(bid => bid.Revision == last.Revision)
            : null;

    /// <summary>Returns the bids with new revisions added. One with an unknown id starts a new bid.</summary>
    public static List<BidRecord> AddRevisions(IReadOnlyList<BidRecord> bids, IReadOnlyList<BidDocument> revisions)
    {
        var updated = new List<BidRecord>();
        foreach (var bid in bids)
        {
            var added = revisions.Where(revision => revision.Id == bid.Latest.Id);
            updated.Add(bid with { Revisions = [.. bid.Revisions, .. added] });
        }

        foreach (var first in revisions.Where(revision => bids.All(bid => bid.Latest.Id != revision.Id)))
        {
            updated.Add(new BidRecord([first], Approvals: [], Results: []));
        }

        return updated;
    }

    /// <summary>Whether a result is for a ladder's product and overlaps its delivery.</summary>
    public static bool IsResultFor(ReserveResult result, LadderJson ladder) =>
        result.Product == ladder.Product
        && result.Start.ToInstant() < ladder.End
        && ladder.Start < result.End.ToInstant();

    /// <param name="bid">The bid that the approval names, if it exists.</param>
    /// <exception cref="InputException">The approval is incomplete, names nothing, or comes too late.</exception>
    public static void ValidateApproval(BidApproval approval, BidRecord? bid, Instant now)
    {
        if (bid is null)
        {
            throw new InputException($"'{approval.Case}' has no bid '{approval.BidId}'.");
        }

        if (string.IsNullOrWhiteSpace(approval.By))
        {
            throw new InputException("'by' is empty: say who approves.");
        }

        var latest = bid.Latest;
        var named = bid.Revisions.FirstOrDefault(revision => revision.Revision == approval.Revision);
        if (named is null)
        {
            throw new InputException($"the bid has no revision {approval.Revision}. Its latest is {latest.Revision}.");
        }

        if (bid.GetStatusAt(now) is BidStatus.AwaitingResult or BidStatus.Closed)
        {
            var deadline = WireJson.FormatTime(latest.Deadline);
            throw new InputException(
                $"the auction is over: its result has come, or its deadline {deadline} has passed."
            );
        }

        if (approval.Withdraw && bid.Approved is null)
        {
            throw new InputException("no revision of the bid is approved, so there is no approval to withdraw.");
        }

        if (!approval.Withdraw && bid.DescribeOverreach(named) is { } overreach)
        {
            throw new InputException($"{overreach} Approve revision {latest.Revision}.");
        }
    }

    /// <summary>
    /// Says where a revision offers more than the plant can hold, as the latest revision found it. Null if nowhere.
    /// </summary>
    public string? DescribeOverreach(BidDocument revision)
    {
        foreach (var offered in revision.Ladders)
        {
            if (FindPhysicalLimitMw(offered) is { } limitMw && offered.MostMw > limitMw)
            {
                return $"revision {revision.Revision} offers {offered.MostMw} MW of '{offered.Product}', "
                    + $"and only {limitMw} MW can now be held.";
            }
        }

        return null;
    }

    public BidStatus GetStatusAt(Instant now)
    {
        if (now >= Latest.Deadline)
        {
            var offersSomething = (Approved ?? Latest).Ladders.Any(ladder => ladder.MostMw > 0);
            return offersSomething && Results.Count == 0 ? BidStatus.AwaitingResult : BidStatus.Closed;
        }

        // Results may come for some ladders first. Until the deadline, the others keep the bid open.
        if (Latest.Ladders.All(HasResult))
        {
            return BidStatus.Closed;
        }

        return Approved?.Revision == Latest.Revision ? BidStatus.Approved : BidStatus.Open;
    }

    /// <summary>
    /// The ladders that may yet win: those of the approved revision, and those of the latest that may be submitted
    /// in its place.
    /// </summary>
    public IEnumerable<PendingBid> GetStandingBids(Case planningCase, Instant now)
    {
        var approvedLadders = Approved?.Ladders ?? [];
        var latestLadders = Latest.Ladders.Where(ladder => MayBeSubmitted(ladder, planningCase, now));
        return approvedLadders
            .Concat(latestLadders)
            .Where(ladder => ladder.End > now && !HasResult(ladder))
            .Select(ladder => ladder.ToPlanning().ToPendingBid());
    }

    /// <summary>
    /// Whether a ladder of the latest revision can still be submitted, or may have been without approval.
    /// </summary>
    private bool MayBeSubmitted(LadderJson ladder, Case planningCase, Instant now)
    {
        if (now < Latest.Deadline)
        {
            return true;
        }

        var product = planningCase.Portfolio.Reserves.FirstOrDefault(reserve => reserve.Name == ladder.Product);
        return Approved is null && product is { Bid.NeedsApproval: false };
    }

    /// <summary>
    /// The most MW for a ladder's lot, if machines or water ended the latest revision's ladder for it.
    /// </summary>
    private double? FindPhysicalLimitMw(LadderJson ladder)
    {
        var latest = Latest.Ladders.FirstOrDefault(other =>
            other.Product == ladder.Product && other.Start == ladder.Start
        );
        return latest?.EndsAt is LadderEndJson.Machines or LadderEndJson.Water ? latest.Costs[^1].Mw : null;
    }

    private bool HasResult(LadderJson ladder) => Results.Any(result => IsResultFor(result, ladder));
}
