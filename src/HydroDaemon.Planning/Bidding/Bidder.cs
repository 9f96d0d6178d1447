using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Prepares the bids for reserve auctions from a solved plan.</summary>
/// <remarks>
/// A delivery that fills whole stages is an offer decision of the plan, so the plan's own policy values it, with all
/// that follows it. A shorter one is valued by <see cref="ShortLots"/> on its own hours and scenarios, against the
/// plan's cuts. In both cases <see cref="LadderBuilder"/> turns the valuation into ladders.
/// </remarks>
/// <param name="live">What is known when bidding, which may be more than the plan knew.</param>
internal sealed class Bidder(
    SolvedPlan solved,
    LiveProblem live,
    SolveOptions options,
    GraphShape shape = GraphShape.Lattice
)
{
    private readonly Case planningCase = live.Case;

    // The bids that still await their result, including those that this bidder has prepared.
    private readonly List<PendingBid> pendingBids = [.. live.Inputs.PendingBids];

    /// <summary>Prepares the bid for an auction. It leaves room and water for the bids prepared before it.</summary>
    public Bid Prepare(Auction auction) => Planner.UnwrapParallelErrors(() => BidForAllLots(auction));

    private Bid BidForAllLots(Auction auction)
    {
        // The new bid replaces earlier revisions, so it need not leave room for them.
        pendingBids.RemoveAll(bid => auction.Lots.Any(lot => IsBidFor(bid, lot)));

        var parts = new List<BidPart>();
        var wholeStageLots = auction.Lots.Where(lot => FindFirstOffer(solved, lot) is not null).ToList();
        if (wholeStageLots.Count > 0)
        {
            parts.Add(BidForWholeStageLots(wholeStageLots, auction.GateClosure));
        }

        var shortLots = auction.Lots.Except(wholeStageLots).ToList();
        if (shortLots.Count > 0)
        {
            parts.AddRange(BidForShortLots(shortLots));
        }

        return new Bid(auction.GateClosure, parts);
    }

    /// <summary>Values the lots on the plan, and on a second plan in which all pending bids have won.</summary>
    private BidPart BidForWholeStageLots(List<Lot> lots, Instant gateClosure)
    {
        SolvedPlan? planIfAllWin = null;
        if (AssumeAllPendingBidsWin() is { } inputsIfAllWin)
        {
            planIfAllWin = Planner.SolveWithPolicy(planningCase, inputsIfAllWin, options, shape);
        }

        List<LotValuation> valuations = [ValueOnPlan(solved, lots, gateClosure)];
        if (planIfAllWin is not null && lots.TrueForAll(lot => FindFirstOffer(planIfAllWin, lot) is not null))
        {
            valuations.Add(ValueOnPlan(planIfAllWin, lots, gateClosure));
        }

        return BuildPart([.. valuations]);
    }

    /// <summary>Values one delivery after the other, each from the levels that those before it can lead to.</summary>
    private List<BidPart> BidForShortLots(List<Lot> lots)
    {
        var shortLots = new ShortLots(solved, live, options, shape);
        List<LiveProblem> views = [live];
        if (AssumeAllPendingBidsWin() is { } inputsIfAllWin)
        {
            views.Add(new LiveProblem(planningCase, inputsIfAllWin, options.Parallel));
        }

        shortLots.RunUntil(lots[0].Delivery.Start, [.. views]);

        var parts = new List<BidPart>();
        foreach (var lotsOfDelivery in lots.GroupBy(lot => lot.Delivery))
        {
            shortLots.Deliver([.. lotsOfDelivery], BuildLadders);
        }

        return parts;

        Ladder[] BuildLadders(LotValuation[] valuations)
        {
            var part = BuildPart(valuations);
            parts.Add(part);
            return part.Ladders;
        }
    }

    /// <summary>Builds the ladders of some lots, and counts them as pending from now on.</summary>
    private BidPart BuildPart(LotValuation[] valuations)
    {
        var ladders = new LadderBuilder(solved, live.Inputs, valuations, options).BuildLadders(pendingBids);
        pendingBids.AddRange(ladders.Select(ladder => ladder.ToPendingBid()));
        return new BidPart(valuations[0], ladders);
    }

    /// <param name="lots">Each must be a first offer of the plan.</param>
    private LotValuation ValueOnPlan(SolvedPlan plan, List<Lot> lots, Instant gateClosure)
    {
        var offers = lots.ConvertAll(lot => FindFirstOffer(plan, lot)!.Value);
        var earlierOffers = plan
            .Problem.FirstOffers.Where(offer => GateClosureOf(plan.Problem.Offers[offer]) < gateClosure)
            .Except(offers);

        // First offers are made before anything is revealed, so they are the same on every path.
        var plannedOfferMw = plan.Simulation.Paths[0].Offers;
        return new LotValuation(plan.Problem, plan.Policy, lots, offers, plannedOfferMw, [.. earlierOffers]);
    }

    /// <summary>
    /// Returns the planning inputs as they would be if every pending bid won in full, or null if the plan already holds
    /// that much.
    /// </summary>
    private PlanningInputs? AssumeAllPendingBidsWin()
    {
        var largestBids = pendingBids
            .GroupBy(bid => (bid.Product, bid.Delivery))
            .Select(bidsForLot => bidsForLot.MaxBy(bid => bid.MaxMw)!)
            .Where(bid => bid.MaxMw > 0)
            .ToList();
        if (largestBids.TrueForAll(IsHeldInFullByPlan))
        {
            return null;
        }

        var awards = largestBids.Select(bid => new ReserveAward(bid.Product, bid.Delivery, bid.MaxMw, bid.Price ?? 0));
        return live.Inputs with { Awards = [.. live.Inputs.Awards, .. awards] };
    }

    private bool IsHeldInFullByPlan(PendingBid bid)
    {
        var firmOffers = solved.Plan.Live!.Offers.Where(offer => offer.Product == bid.Product && !offer.IsExpectation);
        var overlapping = firmOffers.Where(offer => offer.Start < bid.Delivery.End && bid.Delivery.Start < offer.End);
        return overlapping.Any(offer => offer.Mw >= bid.MaxMw);
    }

    /// <summary>Finds the index of the plan's first offer that covers this lot and nothing else, if any.</summary>
    private int? FindFirstOffer(SolvedPlan plan, Lot lot)
    {
        var isShorterThanStage = planningCase.Portfolio.Reserves[lot.Product].Period < planningCase.Live.Step;
        if (isShorterThanStage)
        {
            return null;
        }

        foreach (var index in plan.Problem.FirstOffers)
        {
            var offer = plan.Problem.Offers[index];
            if (offer.Product == lot.Product && offer.Delivery == lot.Delivery)
            {
                return index;
            }
        }

        return null;
    }

    private bool IsBidFor(PendingBid bid, Lot lot) =>
        bid.Product == planningCase.Portfolio.Reserves[lot.Product].Name && lot.Delivery.OverlapHours(bid.Delivery) > 0;

    private Instant GateClosureOf(OfferDecision offer)
    {
        var product = planningCase.Portfolio.Reserves[offer.Product];
        return product.GateClosure.TimeFor(offer.Delivery!.Value.Start, planningCase.Live.TimeZone);
    }
}
