using HydroDaemon.Files.Bids;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>When the daemon prepares a bid, and when it revises one.</summary>
internal static class BidRoutine
{
    private const double MaterialShare = 0.03;
    private const double MaterialPrice = 0.2;

    /// <summary>What the journal tells, with what the daemon itself has done so far.</summary>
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

    /// <summary>When the next auctions need a plan that the last one was too early to be.</summary>
    public static IEnumerable<Instant> GetDueTimes(Case planningCase, LivePlan plan) =>
        Auction
            .FindUpcoming(planningCase, plan)
            .Select(auction => auction.PreparationStart(planningCase))
            .Where(time => time > plan.At);

    /// <summary>The first revision of each bid whose time has come, and a further one of each that the plan has changed materially.</summary>
    public static List<BidDocument> Revisions(
        SolvedPlan solved,
        long sequence,
        IReadOnlyList<BidRecord> records,
        SolveOptions options
    )
    {
        var (planningCase, plan) = (solved.Live!.Case, solved.Plan.Live!);
        var (bidder, stale) = (
            new Bidder(solved, solved.Live, options),
            BidAlertConditions.StaleOf(new PlanPublications(planningCase, plan, sequence).GetInputFreshness())
        );
        return
        [
            .. from auction in Auction.FindUpcoming(planningCase, plan)
            where auction.PreparationStart(planningCase) <= plan.At
            let bid = bidder.Prepare(auction)
            let last = records.FirstOrDefault(record => record.Latest.Deadline == auction.GateClosure)?.Latest
            where
                last is null
                || BidAlertConditions.StaleOf(last.Inputs).Except(stale).Any()
                || !bid.Ladders.All(ladder => last.Ladders.Any(old => IsAlike(old.ToPlanning(), ladder)))
            select BidDrafts.Create(bid, (last?.Revision ?? 0) + 1, solved, sequence, options),
        ];
    }

    // The same MW in all, about the same mean price up to each step, and a first step that is still allowed.
    private static bool IsAlike(Ladder old, Ladder now) =>
        (old.Product, old.Delivery, old.MaxMw, old.Pricing, old.PriceCap, old.Address)
            == (now.Product, now.Delivery, now.MaxMw, now.Pricing, now.PriceCap, now.Address)
        && old.Steps.Concat(now.Steps)
            .Select(step => step.TotalMw)
            .All(mw =>
                Math.Abs(MeanPrice(old, mw) - MeanPrice(now, mw))
                <= Math.Max(MaterialPrice, MaterialShare * MeanPrice(old, mw))
            )
        && (old.Steps is not [var first, ..] || first.Mw >= now.Costs[1].Mw);

    private static double MeanPrice(Ladder ladder, double mw) =>
        ladder.Steps.Sum(step => step.Price * Math.Clamp(mw - step.TotalMw + step.Mw, 0, step.Mw)) / mw;
}
