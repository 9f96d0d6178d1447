using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Risk;

/// <summary>Expected profit against CVaR: a dot for each weight of the CVaR, and a line through the efficient ones.</summary>
internal static class FrontierChart
{
    public static Chart Create(IReadOnlyList<FrontierPointJson> frontier, string currency) =>
        new(
            "Expected profit against CVaR",
            new Axis($"{currency} of CVaR", FromZero: false),
            new Axis(currency, FromZero: false),
            [CreateEfficientLine(frontier), CreateWeightDots(frontier)]
        );

    private static ChartSeries CreateEfficientLine(IEnumerable<FrontierPointJson> frontier)
    {
        var points = frontier.Where(point => point.Efficient).OrderBy(point => point.Cvar).ToList();
        return new ChartSeries(
            "frontier",
            SeriesStyle.Blue,
            [.. points.Select(point => point.Cvar)],
            [.. points.Select(point => point.ExpectedProfit)]
        );
    }

    private static ChartSeries CreateWeightDots(IEnumerable<FrontierPointJson> frontier)
    {
        // Several weights often lead to the same plan. They share a dot, so that their labels do not overlap.
        var dots = frontier
            .GroupBy(point => (Math.Round(point.Cvar), Math.Round(point.ExpectedProfit)))
            .Select(group => group.ToList())
            .ToList();
        double[] cvars = [.. dots.Select(points => points[0].Cvar)];
        double[] profits = [.. dots.Select(points => points[0].ExpectedProfit)];
        return new ChartSeries("by weight", SeriesStyle.Ink, cvars, profits, Mark.Dots)
        {
            Labels = [.. dots.Select(DescribeWeights)],
        };
    }

    private static string DescribeWeights(List<FrontierPointJson> points) =>
        points.Count > 1 ? $"{points[0].Weight} to {points[^1].Weight}" : $"{points[0].Weight}";
}
