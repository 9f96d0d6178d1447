using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>The ladders of one auction, with the problems that valued them.</summary>
internal sealed record Bid(Instant GateClosure, IReadOnlyList<(LotValuation Valuation, Ladder[] Ladders)> Parts)
{
    public IReadOnlyList<Ladder> Ladders => [.. Parts.SelectMany(part => part.Ladders).OrderBy(ladder => ladder.Start)];
}

/// <summary>
/// Prepares bids from a plan. A delivery that fills whole stages is valued by the plan's own policy, with all that follows it.
/// A shorter one is valued on its own hours and scenarios, against the plan's cuts.
/// </summary>
/// <param name="live">What is known when bidding, which may be more than the plan knew.</param>
internal sealed class Bidder(
    SolvedPlan solved,
    LiveProblem live,
    SolveOptions options,
    GraphShape shape = GraphShape.Lattice
)
{
    private readonly Case planningCase = live.Case;
    private readonly List<PendingBid> standing = [.. live.Inputs.PendingBids];

    /// <summary>Each bid leaves room and water for those that were prepared before it.</summary>
    public Bid Prepare(Auction auction) =>
        Planner.UnwrapParallelErrors(() =>
        {
            standing.RemoveAll(bid =>
                auction.Lots.Any(lot => NameOf(lot) == bid.Product && lot.Delivery.OverlapHours(bid.Delivery) > 0)
            );
            var (parts, whole) = (
                new List<(LotValuation, Ladder[])>(),
                auction.Lots.Where(lot => OfferOf(solved, lot) >= 0).ToList()
            );
            if (whole.Count > 0)
            {
                var strained = IfAllWin() is { } inputs
                    ? Planner.SolveWithPolicy(planningCase, inputs, options, shape)
                    : null;
                Add(
                    strained is not null && whole.TrueForAll(lot => OfferOf(strained, lot) >= 0)
                        ? [Within(solved), Within(strained)]
                        : [Within(solved)]
                );
            }

            if (auction.Lots.Except(whole).GroupBy(lot => lot.Delivery).ToList() is [var first, ..] deliveries)
            {
                var lots = new ShortLots(solved, live, options, shape);
                lots.RunUntil(
                    first.Key.Start,
                    IfAllWin() is { } inputs ? [live, new LiveProblem(planningCase, inputs, options.Parallel)] : [live]
                );
                deliveries.ForEach(delivery => lots.Deliver([.. delivery], Add));
            }

            return new Bid(auction.GateClosure, parts);

            LotValuation Within(SolvedPlan plan)
            {
                var offers = whole.ConvertAll(lot => OfferOf(plan, lot));
                var earlier = plan
                    .Problem.FirstOffers.Where(offer => GateOf(plan.Problem.Offers[offer]) < auction.GateClosure)
                    .Except(offers);
                return new LotValuation(
                    plan.Problem,
                    plan.Policy,
                    whole,
                    offers,
                    plan.Simulation.Paths[0].Offers,
                    [.. earlier]
                );
            }

            Ladder[] Add(LotValuation[] valuations)
            {
                var ladders = new LadderBuilder(solved, live.Inputs, valuations, options).Build(standing);
                parts.Add((valuations[0], ladders));
                standing.AddRange(ladders.Select(ladder => ladder.ToPendingBid()));
                return ladders;
            }
        });

    // What would be known if every standing bid won in full, or null if the plan already holds that much.
    private PlanningInputs? IfAllWin()
    {
        var most = standing
            .GroupBy(bid => (bid.Product, bid.Delivery))
            .Select(same => same.MaxBy(bid => bid.MaxMw)!)
            .Where(bid => bid.MaxMw > 0)
            .ToList();
        return most.Exists(bid =>
            !solved.Plan.Live!.Offers.Any(offer =>
                offer.Product == bid.Product
                && offer.Start < bid.Delivery.End
                && bid.Delivery.Start < offer.End
                && !offer.IsExpectation
                && offer.Mw >= bid.MaxMw
            )
        )
            ? live.Inputs with
            {
                Awards =
                [
                    .. live.Inputs.Awards,
                    .. most.Select(bid => new ReserveAward(bid.Product, bid.Delivery, bid.MaxMw, bid.Price ?? 0)),
                ],
            }
            : null;
    }

    private string NameOf(Lot lot) => planningCase.Portfolio.Reserves[lot.Product].Name;

    private Instant GateOf(OfferDecision offer) =>
        planningCase
            .Portfolio.Reserves[offer.Product]
            .GateClosure.TimeFor(offer.Delivery!.Value.Start, planningCase.Live.Zone);

    // The first offer of a plan that is this lot and nothing else, or −1.
    private int OfferOf(SolvedPlan plan, Lot lot) =>
        planningCase.Portfolio.Reserves[lot.Product].Period < planningCase.Live.Step
            ? -1
            : plan.Problem.FirstOffers.FirstOrDefault(
                index =>
                    plan.Problem.Offers[index] is var offer
                    && (offer.Product, offer.Delivery) == (lot.Product, lot.Delivery),
                -1
            );
}
