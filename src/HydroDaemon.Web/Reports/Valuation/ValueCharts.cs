using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Valuation;

/// <summary>The charts of a valuation.</summary>
internal static class ValueCharts
{
    public static IEnumerable<Chart> CreateAll(ValueDocument document) =>
        [CreateAnnualReturnChart(document), CreateNpvChart(document)];

    /// <summary>Sets the simulated years of each strategy against the annuity that they have to earn.</summary>
    private static Chart CreateAnnualReturnChart(ValueDocument document)
    {
        var series = new List<ChartSeries>();
        foreach (var (i, result) in document.Strategies.Index())
        {
            series.Add(ChartSeries.CreatePercentiles(result.Strategy, SeriesStyle.Ink.Advance(i), result.Percentiles));
        }

        var economics = document.Investment.Economics[0];
        var annuityName = $"annuity at {economics.Rate:P0}";
        series.Add(ChartSeries.CreateHorizontalLine(annuityName, SeriesStyle.Red, economics.Annuity, toX: 100));
        return new Chart(
            "Annual return, from the worst year to the best",
            new Axis("% of years"),
            new Axis(document.Currency),
            series
        );
    }

    /// <summary>Draws the investment for each of its lifetimes, and each variation for its first lifetime.</summary>
    private static Chart CreateNpvChart(ValueDocument document)
    {
        var series = new List<ChartSeries>();
        foreach (var lifetime in document.Investment.Economics.Select(economics => economics.Lifetime).Distinct())
        {
            series.Add(CreateNpvLine(document.Investment, lifetime, SeriesStyle.Ink.Advance(series.Count)));
        }

        foreach (var variation in document.Variations)
        {
            var firstLifetime = variation.Economics[0].Lifetime;
            series.Add(CreateNpvLine(variation, firstLifetime, SeriesStyle.Ink.Advance(series.Count)));
        }

        return new Chart("NPV by discount rate", new Axis("%", FromZero: false), new Axis(document.Currency), series);
    }

    private static ChartSeries CreateNpvLine(AppraisedJson investment, double lifetime, SeriesStyle style)
    {
        var points = investment
            .Economics.Where(economics => economics.Lifetime == lifetime)
            .OrderBy(economics => economics.Rate)
            .ToList();
        double[] ratesInPercent = [.. points.Select(economics => 100 * economics.Rate)];
        double[] npvs = [.. points.Select(economics => economics.Npv)];
        return new ChartSeries($"{investment.Name}, {lifetime} years", style, ratesInPercent, npvs);
    }
}
