using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>
/// Holds the reserve auctions of a back-test for one bidder. It clears each ladder at the price that the auction really
/// had, and remembers the results until their delivery is over.
/// </summary>
internal sealed class SimulatedReserveMarket(HistoricalData history, Portfolio portfolio, Interval span)
{
    private readonly Queue<Auction> upcomingAuctions = ScheduleAuctions(portfolio, span, history.Zone);
    private readonly List<ClearedLot> clearedLots = [];

    /// <summary>Takes the auctions whose gates close by some time off the schedule, the earliest first.</summary>
    public List<Auction> TakeAuctionsClosingBy(Instant time)
    {
        var closing = new List<Auction>();
        while (upcomingAuctions.Count > 0 && upcomingAuctions.Peek().GateClosure <= time)
        {
            closing.Add(upcomingAuctions.Dequeue());
        }

        return closing;
    }

    /// <summary>Clears a ladder, remembers the result, and returns it. A lost auction is an award of 0 MW.</summary>
    public ReserveAward ClearLadder(Ladder ladder)
    {
        var (productIndex, product) = portfolio.Reserves.Index().First(reserve => reserve.Item.Name == ladder.Product);
        var deliveryInSpan = new Interval(ladder.Start, Instant.Min(ladder.End, span.End));
        var (mw, price) = ladder.ClearAt(history.ClearingPrice(product, deliveryInSpan));

        // The plan is told of the whole delivery, though the span may end inside it.
        var award = new ReserveAward(product.Name, ladder.Delivery, mw, price);
        var obligation = new ReserveObligation(productIndex, deliveryInSpan, new HeldReserve(mw, price));
        clearedLots.Add(new ClearedLot(award, obligation));
        return award;
    }

    public void ForgetDeliveriesEndedBy(Instant time) => clearedLots.RemoveAll(lot => lot.Award.Delivery.End <= time);

    /// <summary>Lists the remembered results as the planner takes them.</summary>
    public List<ReserveAward> ListAwards() => clearedLots.ConvertAll(lot => lot.Award);

    /// <summary>Lists the remembered results as the scheduler takes them.</summary>
    public List<ReserveObligation> ListObligations() => clearedLots.ConvertAll(lot => lot.Obligation);

    private static Queue<Auction> ScheduleAuctions(Portfolio portfolio, Interval span, DateTimeZone zone)
    {
        var lotsByGate = new SortedDictionary<Instant, List<Lot>>();
        foreach (var (productIndex, product) in portfolio.Reserves.Index())
        {
            foreach (var (deliveryInSpan, gateClosure) in product.AuctionsWithin(span, zone))
            {
                var wholeDelivery = product.DeliveryContaining(deliveryInSpan.Start, zone);
                lotsByGate.TryAdd(gateClosure, []);
                lotsByGate[gateClosure].Add(new Lot(productIndex, wholeDelivery));
            }
        }

        return new Queue<Auction>(lotsByGate.Select(gate => new Auction(gate.Key, gate.Value)));
    }

    /// <summary>This is the result for one lot, in the forms that the planner and the scheduler take.</summary>
    private sealed record ClearedLot(ReserveAward Award, ReserveObligation Obligation);
}
