using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Components.Bids;

/// <summary>The charts of a bid: its prices and costs, and what its outcomes do to the reservoirs.</summary>
internal sealed class BidCharts(BidDocument bid)
{
    // A bid with more ladders, such as a day of four-hour blocks, gets one chart for each product instead.
    private const int MaxLaddersWithOwnCharts = 2;

    private const SeriesStyle PriceStyle = SeriesStyle.Blue;
    private const SeriesStyle CostStyle = SeriesStyle.Green;
    private const SeriesStyle ExpectedPriceStyle = SeriesStyle.Orange;

    private readonly Axis priceAxis = new($"{bid.Currency}/MW/h");

    public List<Chart> CreateAll()
    {
        var levelCharts = bid.Outcomes[0].Levels.Select(CreateLevelChart);
        return [.. CreatePriceCharts(), .. levelCharts];
    }

    private static double[] ListStepEdges(LadderJson ladder) => [0, .. ladder.Steps.Select(step => step.TotalMw)];

    private IEnumerable<Chart> CreatePriceCharts()
    {
        // Every ladder has the cost of 0 MW, so one point alone means that nothing could be offered.
        var ladders = bid.Ladders.Where(ladder => ladder.Costs.Count > 1).ToList();
        if (ladders.Count > MaxLaddersWithOwnCharts)
        {
            return ladders.GroupBy(ladder => ladder.Product).Select(CreateFirstStepChart);
        }

        return ladders.SelectMany(ladder => new[] { CreateLadderChart(ladder), CreateCostChart(ladder) });
    }

    private Chart CreateLadderChart(LadderJson ladder)
    {
        var edges = ListStepEdges(ladder);
        List<ChartSeries> series =
        [
            ChartSeries.CreateSteps("price", PriceStyle, edges, ladder.Steps.Select(step => step.Price)),
        ];

        // Where the auction pays as cleared, each step asks its cost, and the two lines would coincide.
        if (ladder.Pricing == PricingJson.PayAsBid)
        {
            series.Add(ChartSeries.CreateSteps("cost", CostStyle, edges, ladder.Steps.Select(step => step.Cost)));
        }

        var maxMw = ladder.Costs[^1].Mw;
        series.Add(ChartSeries.CreateHorizontalLine("expected price", ExpectedPriceStyle, ladder.ExpectedPrice, maxMw));
        return new Chart($"Ladder of {new BidTables(bid).Describe(ladder)}", new Axis("MW"), priceAxis, series);
    }

    private Chart CreateCostChart(LadderJson ladder)
    {
        double[] sizes = [.. ladder.Costs.Select(point => point.Mw)];
        double[] costs = [.. ladder.Costs.Select(point => point.Cost)];
        var edges = ListStepEdges(ladder);
        double[] costsAtEdges = [.. edges.Select(mw => ladder.Costs.First(point => point.Mw == mw).Cost)];
        return new Chart(
            $"Cost of holding {ladder.Product} over the delivery",
            new Axis("MW"),
            new Axis(bid.Currency),
            [
                new ChartSeries("each size", SeriesStyle.Ink, sizes, costs, Mark.Dots),
                new ChartSeries("the steps", SeriesStyle.Blue, edges, costsAtEdges),
            ]
        );
    }

    private Chart CreateFirstStepChart(IGrouping<string, LadderJson> product)
    {
        var edges = Axis.ToCoordinates(product.Select(ladder => ladder.Start).Append(product.Last().End));
        var firstSteps = product.Select(ladder => ladder.Steps.Count > 0 ? ladder.Steps[0] : null).ToList();
        var prices = firstSteps.Select(step => step?.Price ?? double.NaN);
        var costs = firstSteps.Select(step => step?.Cost ?? double.NaN);
        var expectedPrices = product.Select(ladder => ladder.ExpectedPrice);
        return new Chart(
            $"{product.Key}: the first step of each delivery",
            Axis.ForTime(bid.Zone),
            priceAxis,
            [
                ChartSeries.CreateSteps("price", PriceStyle, edges, prices),
                ChartSeries.CreateSteps("cost", CostStyle, edges, costs),
                ChartSeries.CreateSteps("expected price", ExpectedPriceStyle, edges, expectedPrices),
            ]
        );
    }

    private Chart CreateLevelChart(LevelsAfterJson levels, int reservoirIndex)
    {
        var times = Axis.ToCoordinates(levels.Times);
        var series = new List<ChartSeries>();
        foreach (var (i, outcome) in bid.Outcomes.Index())
        {
            var name = $"mean if {BidTables.Describe(outcome.Awarded)}";
            series.Add(new ChartSeries(name, SeriesStyle.Ink.Advance(i), times, outcome.Levels[reservoirIndex].Mean));
        }

        var largestAward = bid.Outcomes[^1];
        var p10Name = $"P10 if {BidTables.Describe(largestAward.Awarded)}";
        series.Add(new ChartSeries(p10Name, SeriesStyle.Green, times, largestAward.Levels[reservoirIndex].P10));

        var levelAxis = new Axis(levels.Unit, FromZero: false);
        return new Chart($"Level of {levels.Reservoir}", Axis.ForTime(bid.Zone), levelAxis, series);
    }
}
