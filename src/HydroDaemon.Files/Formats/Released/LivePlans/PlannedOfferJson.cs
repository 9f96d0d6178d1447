using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>The reserve that a plan offers for one delivery.</summary>
/// <param name="Expected">Whether it is the mean of later decisions, and not yet one to bid.</param>
internal sealed record PlannedOfferJson(
    string Product,
    Instant Start,
    Instant End,
    double Mw,
    double? MinPrice,
    OfferStatusJson Status,
    Instant GateClosure,
    bool Expected = false
)
{
    public static PlannedOfferJson Of(PlannedOffer offer) =>
        new(
            offer.Product,
            offer.Start,
            offer.End,
            offer.Mw,
            offer.MinPrice,
            offer.Status.ToJson(),
            offer.GateClosure,
            offer.IsExpectation
        );

    public PlannedOffer ToPlanning() =>
        new(
            Product: Product,
            Start: Start,
            End: End,
            Mw: Mw,
            MinPrice: MinPrice,
            Status: Status.ToPlanning(),
            GateClosure: GateClosure,
            IsExpectation: Expected
        );
}
