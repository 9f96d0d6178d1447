using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Tables;

/// <summary>Lists the next offers of each reserve product, for the terminal and the page.</summary>
internal static class OfferTable
{
    // This shows two weeks of a daily product, and a good year of a monthly one.
    private const int MaxOffersPerProduct = 14;

    public static ReportTable Create(LivePlan plan, DateTimeZone zone, string currency)
    {
        var nextOffers = plan
            .Offers.GroupBy(offer => offer.Product)
            .SelectMany(offers => offers.Take(MaxOffersPerProduct));
        return new ReportTable(
            "Reserve offers",
            ["Product", "Delivery", "Gate closure", "Status", "MW", $"Min price {currency}/MW/h"],
            [.. nextOffers.Select(offer => CreateRow(offer, zone))],
            TextColumns: 4
        );
    }

    private static string[] CreateRow(PlannedOffer offer, DateTimeZone zone) =>
        [
            offer.Product,
            DisplayText.FormatTimeRange(offer.Start, offer.End, zone),
            DisplayText.FormatLocalTime(offer.GateClosure, zone),
            offer.IsExpectation ? "expected" : DisplayText.GetWireName(offer.Status.ToJson()),
            $"{offer.Mw:N1}",
            offer.IsExpectation ? "" : $"{offer.MinPrice:N2}",
        ];
}
