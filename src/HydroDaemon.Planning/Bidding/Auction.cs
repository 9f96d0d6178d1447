using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>One delivery period of one product.</summary>
internal sealed record Lot(int Product, Interval Delivery);

/// <summary>The lots that close at one gate.</summary>
internal sealed record Auction(Instant GateClosure, IReadOnlyList<Lot> Lots)
{
    /// <summary>The next auction of each product that is open in a plan, the earliest first.</summary>
    public static List<Auction> FindUpcoming(Case planningCase, LivePlan plan) =>
        [
            .. from product in planningCase.Portfolio.Reserves.Index()
            let open = plan
                .Offers.Where(offer =>
                    offer.Product == product.Item.Name && offer is { Status: OfferStatus.Open, IsExpectation: false }
                )
                .ToList()
            from offer in open.Where(one => one.GateClosure == open[0].GateClosure)
            group new Lot(
                product.Index,
                product.Item.DeliveryContaining(offer.Start, planningCase.Live.Zone)
            ) by offer.GateClosure into gate
            orderby gate.Key
            select new Auction(gate.Key, [.. gate.Distinct().OrderBy(lot => lot.Delivery.Start)]),
        ];

    public Instant PreparationStart(Case planningCase) =>
        GateClosure - Lots.Max(lot => planningCase.Portfolio.Reserves[lot.Product].Bid.PreparationLeadTime);
}
