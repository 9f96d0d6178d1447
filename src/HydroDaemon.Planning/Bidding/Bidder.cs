using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Plans.ShortReserve;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Prepares the bids for reserve auctions from a solved plan.</summary>
/// <remarks>
/// A delivery that fills whole stages is an offer decision of the plan, so the plan's own policy values it, with all
/// that follows it. The shorter ones are valued together in a <see cref="ReserveWindow"/>, against the plan's cuts. In
/// both cases <see cref="LadderBuilder"/> turns the valuation into ladders.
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
            parts.Add(BidForShortLots(shortLots));
        }

        return new Bid(auction.GateClosure, parts);
    }

    /// <summary>Values the lots on the plan, and on a second plan in which all pending bids have won.</summary>
    private BidPart BidForWholeStageLots(List<Lot> lots, Instant gateClosure)
    {
        SolvedPlan? planIfAllWin = null;
        if (AssumeAllPendingBidsWin(IsHeldInFullByPlan) is { } inputsIfAllWin)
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

    /// <summary>Values the lots in a window, and in a second one in which all pending bids have won.</summary>
    private BidPart BidForShortLots(List<Lot> lots)
    {
        using var window = BuildWindow(live, lots);
        var planned = window.ChooseOffers(FindPlannedMw(lots));

        var windowEnd = window.Problem.Stages[^1].Time!.Value.End;
        var inputsIfAllWin = AssumeAllPendingBidsWin(bid => bid.Delivery.Start >= windowEnd || IsObligation(bid));
        if (inputsIfAllWin is null)
        {
            return BuildPart([ValueInWindow(window, lots, planned)]);
        }

        using var windowIfAllWin = BuildWindow(new LiveProblem(planningCase, inputsIfAllWin, options.Parallel), lots);
        return BuildPart([ValueInWindow(window, lots, planned), ValueInWindow(windowIfAllWin, lots, planned)]);
    }

    /// <summary>
    /// By lot, the plan's firm offer. Null if a lot has none of its own, or if more is known than the plan knew.
    /// </summary>
    private double[]? FindPlannedMw(List<Lot> lots)
    {
        if (
            !ReferenceEquals(live, solved.Live)
            || !lots.TrueForAll(lot => solved.Problem.ShortProducts.Contains(lot.Product))
        )
        {
            return null;
        }

        var firmOffers = solved
            .Plan.Live!.Offers.Where(offer => offer is { Status: OfferStatus.Open, IsExpectation: false })
            .ToList();
        var plannedMw = new double[lots.Count];
        foreach (var (index, lot) in lots.Index())
        {
            var product = planningCase.Portfolio.Reserves[lot.Product].Name;
            if (
                firmOffers.Find(offer => offer.Product == product && lot.Delivery.Contains(offer.Start))
                is not { } offer
            )
            {
                return null;
            }

            plannedMw[index] = offer.Mw;
        }

        return plannedMw;
    }

    private ReserveWindow BuildWindow(LiveProblem view, List<Lot> lots)
    {
        var builder = new ReserveWindowBuilder(view, solved.Plan.Live!, solved.Problem, shape, options.Parallel);
        return builder.Build(lots, assumedReserve: []);
    }

    private static LotValuation ValueInWindow(ReserveWindow window, List<Lot> lots, WindowOffers planned)
    {
        var policy = window.CreatePolicy(planned.Mw);
        return new LotValuation(
            window.Problem,
            policy,
            lots,
            [.. window.Problem.FirstOffers],
            planned.Mw,
            EarlierOffers: []
        )
        {
            LotsByWorth = planned.LotsByWorth,
        };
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
    /// Returns the planning inputs as they would be if every pending bid won in full, or null if that changes nothing.
    /// </summary>
    /// <param name="changesNothing">Whether a bid's winning leaves the valuation as it is.</param>
    private PlanningInputs? AssumeAllPendingBidsWin(Predicate<PendingBid> changesNothing)
    {
        var largestBids = pendingBids
            .GroupBy(bid => (bid.Product, bid.Delivery))
            .Select(bidsForLot => bidsForLot.MaxBy(bid => bid.MaxMw)!)
            .Where(bid => bid.MaxMw > 0)
            .ToList();
        if (largestBids.TrueForAll(changesNothing))
        {
            return null;
        }

        var awards = largestBids.Select(bid => new ReserveAward(bid.Product, bid.Delivery, bid.MaxMw, bid.Price ?? 0));
        return live.Inputs with { Awards = [.. live.Inputs.Awards, .. awards] };
    }

    /// <summary>Whether all that a bid can win must be held anyway.</summary>
    private bool IsObligation(PendingBid bid) =>
        live.ReserveCalendar.Obligations.Exists(obligation =>
            IsBidFor(bid, new Lot(obligation.Product, obligation.Delivery)) && obligation.Held.Mw >= bid.MaxMw
        );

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
