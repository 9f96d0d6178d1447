using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>The status says how far the auction for a delivery has come.</summary>
internal enum OfferStatus
{
    /// <summary>The gate has not closed, so the plan still decides the offer.</summary>
    Open,

    /// <summary>The gate has closed, and the last offer holds until the result comes.</summary>
    Offered,

    /// <summary>The result is known. A lost auction is an award of 0 MW.</summary>
    Awarded,
}

/// <summary>
/// A planned offer is the reserve of one product that a live plan offers or holds over a span of time.
/// </summary>
/// <param name="MinPrice">
/// Per MW and hour: the price at which the offer just pays for what it displaces or, for an award, the price won.
/// </param>
/// <param name="IsExpectation">
/// Whether the MW are a mean of later decisions over the scenarios, and no figure to bid.
/// </param>
internal sealed record PlannedOffer(
    string Product,
    Instant Start,
    Instant End,
    double Mw,
    double? MinPrice,
    OfferStatus Status,
    Instant GateClosure,
    bool IsExpectation = false
);
