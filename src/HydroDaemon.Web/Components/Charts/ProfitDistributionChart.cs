using HydroDaemon.Files.Formats.Released;

namespace HydroDaemon.Web.Components.Charts;

/// <summary>The profit of each scenario in rising order, with the mean and the CVaR.</summary>
internal static class ProfitDistributionChart
{
    public static Chart Create(ProfitDistributionJson profit, double[] percentiles, string currency) =>
        new(
            "Profit over the horizon, from the worst scenario to the best",
            new Axis("% of scenarios"),
            new Axis(currency, FromZero: false),
            [
                ChartSeries.CreatePercentiles("profit", SeriesStyle.Blue, percentiles),
                ChartSeries.CreateHorizontalLine("mean", SeriesStyle.Orange, profit.Mean, toX: 100),
                ChartSeries.CreateHorizontalLine(
                    $"CVaR {profit.Alpha:P0}",
                    SeriesStyle.Red,
                    profit.Cvar,
                    toX: 100 * profit.Alpha
                ),
            ]
        );
}
