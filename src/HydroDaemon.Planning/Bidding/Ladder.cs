using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>A ladder is the bid for one lot: steps of MW at rising prices. Prices are per MW and hour.</summary>
/// <param name="Hours">The hours of the delivery that are not yet awarded.</param>
/// <param name="ExpectedPrice">What the plan expects the product to be paid.</param>
/// <param name="PastResultCount">How many past auctions the steps' probabilities of winning rest on.</param>
/// <param name="Costs">The opportunity cost of each size that was valued and can be held, from 0 MW on.</param>
internal sealed record Ladder(
    string Product,
    ReserveDirection Direction,
    Instant Start,
    Instant End,
    double Hours,
    Pricing Pricing,
    double ExpectedPrice,
    double? PriceCap,
    int PastResultCount,
    IReadOnlyList<BidStep> Steps,
    IReadOnlyList<CostPoint> Costs,
    LadderLimit LimitedBy,
    CostDrivers Drivers,
    BidAddress Address
)
{
    /// <summary>A step that asks exactly the clearing price wins, even if rounding puts it this far above.</summary>
    public const double PriceTolerance = 1e-9;

    public Interval Delivery => new(Start, End);

    /// <summary>The award if every step wins.</summary>
    public double MaxMw => Steps.Count > 0 ? Steps[^1].TotalMw : 0;

    /// <summary>The MW of the steps whose cost the expected price covers.</summary>
    public double PlannedMw => Steps.LastOrDefault(step => step.Cost <= ExpectedPrice)?.TotalMw ?? 0;

    /// <summary>Returns what the ladder wins in an auction that accepts all steps up to a clearing price.</summary>
    public LadderResult ClearAt(double clearingPrice)
    {
        var lastWinningStep = Steps.LastOrDefault(step => step.Price <= clearingPrice + PriceTolerance);
        if (lastWinningStep is null)
        {
            return new LadderResult(Mw: 0, clearingPrice);
        }

        var mw = lastWinningStep.TotalMw;
        var meanPrice = Pricing == Pricing.PayAsBid ? RevenueFor(mw) / mw / Hours : clearingPrice;
        return new LadderResult(mw, meanPrice);
    }

    /// <summary>Returns what the steps up to some MW earn over the whole delivery, not discounted.</summary>
    public double RevenueFor(double mw)
    {
        var winningSteps = Steps.TakeWhile(step => step.TotalMw <= mw).ToList();
        if (winningSteps.Count == 0)
        {
            return 0;
        }

        if (Pricing == Pricing.PayAsBid)
        {
            return Hours * winningSteps.Sum(step => step.Mw * step.Price);
        }

        // An auction that awards these steps cannot have cleared below what the last of them asks.
        var clearingPrice = Math.Max(ExpectedPrice, winningSteps[^1].Price);
        return Hours * winningSteps.Sum(step => step.Mw * clearingPrice);
    }

    /// <summary>Returns what plans and other bids must know of this ladder until its result comes.</summary>
    public PendingBid ToPendingBid()
    {
        var lastPlannedStep = Steps.LastOrDefault(step => step.TotalMw <= PlannedMw);
        return new PendingBid(Product, Delivery, PlannedMw, MaxMw, lastPlannedStep?.Price);
    }
}

/// <summary>
/// A step offers more MW on top of the steps before it. It is awarded whole or not at all, and only together with them.
/// </summary>
/// <param name="Mw">What this step adds.</param>
/// <param name="TotalMw">The MW of this step and of all before it.</param>
/// <param name="Cost">The opportunity cost of the added MW, per MW and hour.</param>
/// <param name="Price">What the step asks, per MW and hour.</param>
/// <param name="WinProbability">That the auction accepts the price. Null without past results.</param>
internal sealed record BidStep(double Mw, double TotalMw, double Cost, double Price, double? WinProbability)
{
    /// <summary>
    /// The <see cref="Cost"/> if no other lot of the auction won, or null in a stored bid that does not tell.
    /// </summary>
    public double? CostAlone { get; init; }
}

/// <summary>This is what a ladder wins in an auction.</summary>
/// <param name="Price">The mean pay, per MW and hour.</param>
internal readonly record struct LadderResult(double Mw, double Price);

/// <summary>Says what keeps a ladder from offering more.</summary>
internal enum LadderLimit
{
    /// <summary>It offers all that the machines, or the product's own maximum, allow.</summary>
    Machines,

    /// <summary>The rest of the machines' range is kept for other products.</summary>
    OtherProducts,

    /// <summary>Holding more would break a limit, for lack of water or of room for it.</summary>
    Water,

    /// <summary>The next step would cost more than the price cap.</summary>
    PriceCap,
}
