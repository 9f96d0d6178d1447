using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Deliveries;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>An auction sells all lots whose bids must be in by the same gate closure.</summary>
internal sealed record Auction(Instant GateClosure, IReadOnlyList<Lot> Lots)
{
    /// <summary>Finds the next auction of each product that a plan still has to bid for, the earliest first.</summary>
    public static List<Auction> FindUpcoming(Case planningCase, LivePlan plan)
    {
        var lotsByGate = new SortedDictionary<Instant, List<Lot>>();
        foreach (var (productIndex, product) in planningCase.Portfolio.Reserves.Index())
        {
            foreach (var offer in FindOffersAtNextGate(plan, product))
            {
                var delivery = product.DeliveryContaining(offer.Start, planningCase.Live.TimeZone);
                lotsByGate.TryAdd(offer.GateClosure, []);
                lotsByGate[offer.GateClosure].Add(new Lot(productIndex, delivery));
            }
        }

        var auctions = new List<Auction>();
        foreach (var (gateClosure, lots) in lotsByGate)
        {
            // A plan may list several offers within one delivery. They are one lot.
            auctions.Add(new Auction(gateClosure, [.. lots.Distinct().OrderBy(lot => lot.Delivery.Start)]));
        }

        return auctions;
    }

    /// <summary>When the daemon starts on the bid: early enough for the product with the longest lead time.</summary>
    public Instant PreparationStart(Case planningCase) =>
        GateClosure - Lots.Max(lot => planningCase.Portfolio.Reserves[lot.Product].Bid.PreparationLeadTime);

    private static List<PlannedOffer> FindOffersAtNextGate(LivePlan plan, ReserveProduct product)
    {
        var openOffers = plan
            .Offers.Where(offer => offer.Product == product.Name)
            .Where(offer => offer.Status == OfferStatus.Open && !offer.IsExpectation)
            .ToList();
        return openOffers.FindAll(offer => offer.GateClosure == openOffers[0].GateClosure);
    }
}
