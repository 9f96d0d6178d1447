using HydroDaemon.Planning.Plans;
using HydroDaemon.Web.Components.Charts;
using NodaTime;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>A chart for each reserve product, with the MW of a plan's offers beside those of another plan.</summary>
internal static class OfferCharts
{
    public static List<Chart> Create(LivePlan plan, NamedPlan? compared, DateTimeZone zone)
    {
        var products = plan.Offers.Select(offer => offer.Product).Distinct();
        return [.. products.Select(product => CreateChart(product, plan, compared, zone))];
    }

    private static Chart CreateChart(string product, LivePlan plan, NamedPlan? compared, DateTimeZone zone)
    {
        var offers = ListOffers(plan, product);
        var edges = ListDeliveryEdges(offers);
        var closedMw = offers.Select(offer => offer.Status == OfferStatus.Open ? double.NaN : offer.Mw);
        var openMw = offers.Select(offer => offer.Status == OfferStatus.Open ? offer.Mw : double.NaN);
        List<ChartSeries> series =
        [
            new("awarded or offered", SeriesStyle.Green, edges, [.. closedMw, double.NaN], Mark.Bars),
            ChartSeries.CreateSteps("open, then expected", SeriesStyle.Blue, edges, openMw),
        ];

        if (compared is not null && compared.Plan.Offers.Any(offer => offer.Product == product))
        {
            series.Add(CreateComparedSteps(compared, product));
        }

        return new Chart($"Offers of {product}", Axis.ForTime(zone), new Axis("MW"), series);
    }

    private static ChartSeries CreateComparedSteps(NamedPlan compared, string product)
    {
        var offers = ListOffers(compared.Plan, product);
        var offeredMw = offers.Select(offer => offer.Mw);
        return ChartSeries.CreateSteps(compared.Name, SeriesStyle.Orange, ListDeliveryEdges(offers), offeredMw);
    }

    private static List<PlannedOffer> ListOffers(LivePlan plan, string product) =>
        [.. plan.Offers.Where(offer => offer.Product == product)];

    private static double[] ListDeliveryEdges(List<PlannedOffer> offers) =>
        Axis.ToCoordinates(offers.Select(offer => offer.Start).Append(offers[^1].End));
}
