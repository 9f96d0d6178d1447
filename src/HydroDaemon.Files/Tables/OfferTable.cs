using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Tables;

/// <summary>The next offers of each product, for the terminal and the page.</summary>
internal static class OfferTable
{
    private const int MostOffers = 14;

    public static ReportTable Create(LivePlan plan, DateTimeZone zone, string currency) =>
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
                                DisplayText.FormatTimeRange(offer.Start, offer.End, zone),
                                DisplayText.FormatLocalTime(offer.GateClosure, zone),
                                offer.IsExpectation ? "expected" : DisplayText.GetWireName(offer.Status.ToJson()),
                                $"{offer.Mw:N1}",
                                offer.IsExpectation ? "" : $"{offer.MinPrice:N2}",
                            ]
                    ),
            ],
            TextColumns: 4
        );
}
