using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reserves;

/// <summary>Tells what an auction pays for the bids that it accepts.</summary>
internal enum Pricing
{
    /// <summary>Every accepted bid gets the clearing price.</summary>
    PayAsCleared,

    /// <summary>Each accepted bid gets the price that it asked.</summary>
    PayAsBid,
}

/// <summary>Bid rules say how the bids for a reserve product are made.</summary>
/// <param name="PreparationLeadTime">How long before gate closure the daemon prepares a bid.</param>
/// <param name="PriceCap">The highest price per MW and hour that a step may ask, or null for no limit.</param>
/// <param name="MaxSteps">The most steps that a ladder may have.</param>
/// <param name="MarginalPrice">
/// The highest price per MW and hour that an auction accepts, or null if that is the product's own price.
/// </param>
/// <param name="NeedsApproval">Whether a bid counts as offered only once someone has approved it.</param>
/// <param name="Address">The parties that the bid document names.</param>
internal sealed record BidRules(
    Duration PreparationLeadTime,
    Pricing Pricing,
    double? PriceCap,
    int MaxSteps,
    Parameter? MarginalPrice,
    bool NeedsApproval,
    BidAddress Address
)
{
    /// <summary>The rules of a product whose case gives none, by the length of its deliveries.</summary>
    public static BidRules DefaultFor(CalendarStep? period)
    {
        var isLongDelivery = period is CalendarStep.Week or CalendarStep.Month;
        return new BidRules(
            PreparationLeadTime: isLongDelivery ? Duration.FromDays(2) : Duration.FromHours(4),
            Pricing: Pricing.PayAsCleared,
            PriceCap: null,
            MaxSteps: 10,
            MarginalPrice: null,
            NeedsApproval: false,
            Address: new BidAddress(ReserveProcess.Afrr)
        );
    }
}
