using HydroDaemon.Files.Bids;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>Decides when the daemon prepares a bid, and when it revises one.</summary>
internal static class BidRoutine
{
    // Each revision needs a trader's attention, so a price must move by both this share and this amount to make one.
    private const double MaterialPriceShare = 0.03;
    private const double MaterialPriceChange = 0.2;

    /// <summary>Adds to what the journal tells what the daemon itself has done so far.</summary>
    public static PlanningInputs WithPreviousPlanAndBids(
        this PlanningInputs inputs,
        StoredPlan? previous,
        Case planningCase,
        IEnumerable<BidRecord> bids
    ) =>
        inputs with
        {
            PreviousPlan = previous?.Live,
            PendingBids = [.. bids.SelectMany(bid => bid.GetStandingBids(planningCase, inputs.At))],
        };

    /// <summary>When the next auctions need their bids prepared, where this plan was too early for that.</summary>
    public static IEnumerable<Instant> GetDueTimes(Case planningCase, LivePlan plan) =>
        Auction
            .FindUpcoming(planningCase, plan)
            .Select(auction => auction.PreparationStart(planningCase))
            .Where(time => time > plan.At);

    /// <summary>
    /// The first revision of each bid whose time has come, and a further one of each that the plan changes materially.
    /// </summary>
    public static List<BidDocument> PrepareRevisions(
        SolvedPlan solved,
        long sequence,
        StoredCase stored,
        SolveOptions options
    )
    {
        var planningCase = solved.Live!.Case;
        var plan = solved.Plan.Live!;
        var bidder = new Bidder(solved, solved.Live, options);
        var staleInputs = BidAlertConditions.NameStaleInputs(PlanPublications.ListInputFreshness(plan));

        var revisions = new List<BidDocument>();
        foreach (var auction in Auction.FindUpcoming(planningCase, plan))
        {
            if (auction.PreparationStart(planningCase) > plan.At)
            {
                continue;
            }

            var bid = bidder.Prepare(auction);
            var latest = stored.Bids.Find(running => running.Latest.Deadline == auction.GateClosure)?.Latest;
            var bidId = BidDocument.CreateId(planningCase.Name, auction.GateClosure);
            var lastWithdrawn = stored.State.WithdrawnRevisions?.GetValueOrDefault(bidId) ?? 0;
            if (latest is null || latest.Revision < lastWithdrawn || IsOutdated(latest, bid, staleInputs))
            {
                var revision = Math.Max(latest?.Revision ?? 0, lastWithdrawn) + 1;
                revisions.Add(BidDrafts.Create(bid, revision, solved, sequence, options));
            }
        }

        return revisions;
    }

    private static bool IsOutdated(BidDocument latest, Bid bid, List<string> staleInputs)
    {
        var hasFresherInput = BidAlertConditions.NameStaleInputs(latest.Inputs).Except(staleInputs).Any();
        var oldLadders = latest.Ladders.Select(ladder => ladder.ToPlanning()).ToList();
        var hasChangedLadder = bid.Ladders.Any(ladder => !oldLadders.Exists(old => CanStandFor(old, ladder)));
        return hasFresherInput || hasChangedLadder;
    }

    private static bool CanStandFor(Ladder old, Ladder current) =>
        HasSameTerms(old, current) && HasSimilarPrices(old, current) && HasAllowedFirstStep(old, current);

    private static bool HasSameTerms(Ladder old, Ladder current) =>
        old.Product == current.Product
        && old.Delivery == current.Delivery
        && old.MaxMw == current.MaxMw
        && old.Pricing == current.Pricing
        && old.PriceCap == current.PriceCap
        && old.Address == current.Address;

    // The steps of the two may differ, so the mean price is compared up to each step of either.
    private static bool HasSimilarPrices(Ladder old, Ladder current)
    {
        foreach (var step in old.Steps.Concat(current.Steps))
        {
            var oldPrice = GetMeanPrice(old, step.TotalMw);
            var change = Math.Abs(GetMeanPrice(current, step.TotalMw) - oldPrice);
            if (change > Math.Max(MaterialPriceChange, MaterialPriceShare * oldPrice))
            {
                return false;
            }
        }

        return true;
    }

    // The costs start at 0 MW, so the second is that of the smallest offer that the plant can hold.
    private static bool HasAllowedFirstStep(Ladder old, Ladder current) =>
        old.Steps.Count == 0 || old.Steps[0].Mw >= current.Costs[1].Mw;

    private static double GetMeanPrice(Ladder ladder, double awardedMw)
    {
        var payment = 0.0;
        foreach (var step in ladder.Steps)
        {
            var mwOfThisStep = Math.Clamp(awardedMw - step.TotalMw + step.Mw, 0, step.Mw);
            payment += step.Price * mwOfThisStep;
        }

        return payment / awardedMw;
    }
}
