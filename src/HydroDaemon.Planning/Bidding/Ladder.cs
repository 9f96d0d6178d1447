using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>More MW on top of the steps before. It is awarded whole or not at all, and only together with those.</summary>
/// <param name="Cost">What they displace, per MW and hour.</param>
/// <param name="WinProbability">Of winning at the price, where past results tell.</param>
internal sealed record BidStep(double Mw, double TotalMw, double Cost, double Price, double? WinProbability);

/// <param name="Cost">What holding so many MW displaces over the whole delivery.</param>
internal readonly record struct CostPoint(double Mw, double Cost);

/// <summary>What keeps a ladder from going higher.</summary>
internal enum LadderLimit
{
    Machines,
    OtherProducts,
    Water,
    PriceCap,
}

/// <summary>The bid for one delivery of one product. Prices are per MW and hour.</summary>
/// <param name="Costs">Of each size that was tried, from 0 MW on.</param>
/// <param name="PastResults">How many past auctions the chances rest on.</param>
internal sealed record Ladder(
    string Product,
    ReserveDirection Direction,
    Instant Start,
    Instant End,
    double Hours,
    Pricing Pricing,
    double ExpectedPrice,
    double? PriceCap,
    int PastResults,
    IReadOnlyList<BidStep> Steps,
    IReadOnlyList<CostPoint> Costs,
    LadderLimit LimitedBy,
    CostDrivers Drivers,
    BidAddress Address
)
{
    public Interval Delivery => new(Start, End);

    public double MaxMw => Steps.Count > 0 ? Steps[^1].TotalMw : 0;

    /// <summary>What is worth selling at the expected price.</summary>
    public double PlannedMw => Steps.LastOrDefault(step => step.Cost <= ExpectedPrice)?.TotalMw ?? 0;

    /// <summary>The award, and the mean price of its MW, in an auction that accepts up to a price.</summary>
    public (double Mw, double Price) ClearAt(double marginalPrice) =>
        Steps.LastOrDefault(step => step.Price <= marginalPrice + 1e-9) is { TotalMw: var mw }
            ? (mw, Pricing == Pricing.PayAsBid ? RevenueFor(mw) / mw / Hours : marginalPrice)
            : (0, marginalPrice);

    /// <summary>For the steps up to some MW. An auction that awards them clears no lower than they ask.</summary>
    public double RevenueFor(double mw)
    {
        var won = Steps.TakeWhile(step => step.TotalMw <= mw).ToList();
        return Hours
            * won.Sum(step =>
                step.Mw * (Pricing == Pricing.PayAsBid ? step.Price : Math.Max(ExpectedPrice, won[^1].Price))
            );
    }

    public PendingBid ToPendingBid() =>
        new(Product, Delivery, PlannedMw, MaxMw, Steps.LastOrDefault(step => step.TotalMw <= PlannedMw)?.Price);
}

/// <summary>What lies behind a cost, for the first machine that holds the product. Prices are per MWh.</summary>
/// <param name="EnergyPrice">The mean that is expected over the delivery, where there is a market.</param>
/// <param name="WaterValue">What the water for a MWh is worth at the end of the delivery.</param>
internal sealed record CostDrivers(string Machine, double MinMw, double? EnergyPrice, double? WaterValue);
