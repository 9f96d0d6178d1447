using HydroDaemon.Formats.Released;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Reports;

/// <summary>The next offers of each product, for the terminal and the page.</summary>
internal static class OfferTable
{
    private const int MostOffers = 14;

    public static ReportTable Of(LivePlan plan, DateTimeZone zone, string currency) =>
        new(
            "Reserve offers",
            ["Product", "Delivery", "Gate closure", "Status", "MW", $"Min price {currency}/MW/h"],
            [
                .. plan
                    .Offers.GroupBy(offer => offer.Product)
                    .SelectMany(product => product.Take(MostOffers))
                    .Select(
                        string[] (offer) =>
                            [
                                offer.Product,
                                Words.Span(offer.Start, offer.End, zone),
                                Words.Local(offer.GateClosure, zone),
                                offer.IsExpectation ? "expected" : Words.Name(offer.Status.ToJson()),
                                $"{offer.Mw:N1}",
                                offer.IsExpectation ? "" : $"{offer.MinPrice:N2}",
                            ]
                    ),
            ],
            TextColumns: 4
        );
}
