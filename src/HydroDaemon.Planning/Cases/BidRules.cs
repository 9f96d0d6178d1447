using NodaTime;

namespace HydroDaemon.Planning.Cases;

internal enum Pricing
{
    PayAsCleared,
    PayAsBid,
}

internal enum ReserveProcess
{
    Fcr,
    Afrr,
    Mfrr,
    Rr,
}

/// <summary>Who bids to whom, and for which area, by their EIC codes.</summary>
internal sealed record BidAddress(
    ReserveProcess Process,
    string? Sender = null,
    string? Receiver = null,
    string? Area = null,
    string? Resource = null
);

/// <summary>How the bids for a reserve product are made.</summary>
/// <param name="PreparationLeadTime">How long before gate closure the daemon prepares one.</param>
/// <param name="MarginalPrice">The highest price that an auction accepts, where that is not the product's price.</param>
/// <param name="NeedsApproval">Whether only an approved bid counts as offered.</param>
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
    public static BidRules DefaultFor(CalendarStep? period) =>
        new(
            period >= CalendarStep.Week ? Duration.FromDays(2) : Duration.FromHours(4),
            Pricing.PayAsCleared,
            null,
            10,
            null,
            false,
            new(ReserveProcess.Afrr)
        );
}
