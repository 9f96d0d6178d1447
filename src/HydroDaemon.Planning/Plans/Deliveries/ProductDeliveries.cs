using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Deliveries;

/// <summary>
/// Works out which deliveries of one reserve product are still open, and what must be held in the others.
/// </summary>
/// <remarks>
/// An award binds its own hours, even if they are only a part of a delivery. A delivery is closed once awards cover
/// most of it, or once its gate has passed. In the second case the last offer holds until the result comes.
/// </remarks>
internal sealed class ProductDeliveries
{
    private readonly int productIndex;
    private readonly PlanningInputs inputs;
    private readonly DateTimeZone zone;
    private readonly List<ReserveAward> awards;
    private readonly HashSet<Interval> closedDeliveries = [];

    public ProductDeliveries(Case planningCase, int productIndex, PlanningInputs inputs, Interval horizon)
    {
        this.productIndex = productIndex;
        this.inputs = inputs;
        zone = planningCase.Live.TimeZone;
        Product = planningCase.Portfolio.Reserves[productIndex];
        awards = [.. inputs.Awards.Where(award => award.Product == Product.Name)];

        var awardedUntil = awards.Select(award => award.Delivery.End).Append(inputs.At).Max();
        foreach (var delivery in DeliveriesOverlapping(horizon))
        {
            if (delivery.Start >= awardedUntil && !HasGatePassed(delivery))
            {
                // All deliveries from here on are open.
                break;
            }

            Settle(delivery);
        }
    }

    public ReserveProduct Product { get; }

    /// <summary>
    /// The hours that are awarded or whose gate has closed, as they are published, in the order of time.
    /// </summary>
    public List<PlannedOffer> SettledOffers { get; } = [];

    /// <summary>The same hours as the solver needs them. Neighbours with equal MW and price are joined.</summary>
    public List<ReserveObligation> Obligations { get; } = [];

    public IEnumerable<Interval> DeliveriesOverlapping(Interval time) =>
        Product.Period!.Value.PeriodsOverlapping(time, zone);

    public IEnumerable<Interval> OpenDeliveriesOverlapping(Interval time) =>
        DeliveriesOverlapping(time).Where(delivery => !closedDeliveries.Contains(delivery));

    public Instant GateClosureOf(Interval delivery) => Product.GateClosure.TimeFor(delivery.Start, zone);

    /// <summary>The parts of an interval that are neither awarded nor past their gate.</summary>
    public IEnumerable<Interval> UnsettledPartsOf(Interval time)
    {
        var settledTimes = SettledOffers
            .Where(offer => offer.End > time.Start && offer.Start < time.End)
            .Select(offer => new Interval(offer.Start, offer.End))
            .ToList();
        var parts = SplitAtBoundaries(time, settledTimes);
        return parts.Where(part => !settledTimes.Exists(settled => settled.Contains(part.Start)));
    }

    private static IEnumerable<Interval> SplitAtBoundaries(Interval time, IEnumerable<Interval> others) =>
        Timetable.SplitAt(time, others.SelectMany(other => new[] { other.Start, other.End }));

    /// <summary>The total MW of awards for the same hours, at their mean price by MW. No awards give 0 MW.</summary>
    private static HeldReserve AddUp(List<ReserveAward> sameHours)
    {
        var mw = sameHours.Sum(award => award.Mw);
        var meanPrice = mw > 0 ? sameHours.Sum(award => award.Mw * award.Price) / mw : 0;
        return new HeldReserve(mw, meanPrice);
    }

    private bool HasGatePassed(Interval delivery) => GateClosureOf(delivery) <= inputs.At;

    /// <summary>Decides whether a delivery is closed, and records what must be held in its remaining hours.</summary>
    private void Settle(Interval delivery)
    {
        var pieces = SplitByAwards(delivery);
        var awardedHours = pieces.Where(piece => piece.HasAward).Sum(piece => piece.Time.Hours());
        var isAuctionOver = awardedHours > delivery.Hours() / 2;
        var isClosed = isAuctionOver || HasGatePassed(delivery);
        if (isClosed)
        {
            closedDeliveries.Add(delivery);
        }

        var gateClosure = GateClosureOf(delivery);
        foreach (var piece in pieces.Where(piece => piece.Time.End > inputs.At))
        {
            if (isAuctionOver || piece.HasAward)
            {
                RecordAward(piece, gateClosure);
            }
            else if (isClosed)
            {
                RecordLastOffer(piece.Time, gateClosure);
            }
        }
    }

    private List<DeliveryPiece> SplitByAwards(Interval delivery)
    {
        var overlapping = awards.FindAll(award => award.Delivery.OverlapHours(delivery) > 0);
        var pieces = new List<DeliveryPiece>();
        foreach (var time in SplitAtBoundaries(delivery, overlapping.Select(award => award.Delivery)))
        {
            pieces.Add(new DeliveryPiece(time, overlapping.FindAll(award => award.Delivery.Contains(time.Start))));
        }

        return pieces;
    }

    private void RecordAward(DeliveryPiece piece, Instant gateClosure)
    {
        var time = piece.Time;
        var held = AddUp(piece.Awards);
        SettledOffers.Add(
            new PlannedOffer(Product.Name, time.Start, time.End, held.Mw, held.Price, OfferStatus.Awarded, gateClosure)
        );
        AddObligation(time, held);
    }

    private void RecordLastOffer(Interval time, Instant gateClosure)
    {
        var (mw, askedPrice) = FindLastOffer(time);
        SettledOffers.Add(
            new PlannedOffer(Product.Name, time.Start, time.End, mw, askedPrice, OfferStatus.Offered, gateClosure)
        );
        AddObligation(time, new HeldReserve(mw, Price: null));
    }

    private void AddObligation(Interval time, HeldReserve held)
    {
        if (Obligations is [.., var last] && last.Held == held && last.Delivery.End == time.Start)
        {
            Obligations[^1] = last with { Delivery = new Interval(last.Delivery.Start, time.End) };
        }
        else
        {
            Obligations.Add(new ReserveObligation(productIndex, time, held));
        }
    }

    /// <summary>
    /// Finds what went to the auction for some hours: the approved bid if the product's bids need approval, and
    /// otherwise the firm offer that the plan before published.
    /// </summary>
    private LastOffer FindLastOffer(Interval time)
    {
        if (Product.Bid.NeedsApproval)
        {
            var bid = inputs.PendingBids.FirstOrDefault(bid =>
                bid.Product == Product.Name && bid.Delivery.Contains(time.Start)
            );
            return bid is null ? LastOffer.None : new LastOffer(bid.ExpectedMw, bid.Price);
        }

        var published = inputs.PreviousPlan?.Offers.FirstOrDefault(offer => IsFirmOfferFor(offer, time));
        return published is null ? LastOffer.None : new LastOffer(published.Mw, published.MinPrice);
    }

    private bool IsFirmOfferFor(PlannedOffer offer, Interval time)
    {
        var isFirm = !offer.IsExpectation && offer.Status != OfferStatus.Awarded;
        var coversTime = offer.Start <= time.Start && time.End <= offer.End;
        return offer.Product == Product.Name && isFirm && coversTime;
    }

    /// <summary>A piece is a part of a delivery in which the same awards hold throughout.</summary>
    private sealed record DeliveryPiece(Interval Time, List<ReserveAward> Awards)
    {
        public bool HasAward => Awards.Count > 0;
    }

    /// <summary>
    /// The last offer is what stood when the gate closed, with the price that it asked per MW and hour.
    /// </summary>
    private readonly record struct LastOffer(double Mw, double? AskedPrice)
    {
        public static readonly LastOffer None = new(Mw: 0, AskedPrice: null);
    }
}
