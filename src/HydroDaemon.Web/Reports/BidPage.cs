using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;

namespace HydroDaemon.Web.Reports;

internal static class BidPage
{
    private const int MostCurves = 2;

    public static string Of(BidDocument bid) => Html.Page(new BidTables(bid).Title, Parts(bid));

    public static IEnumerable<string> Parts(BidDocument bid)
    {
        var tables = new BidTables(bid);
        var ladders = bid.Ladders.Where(ladder => ladder.Costs.Count > 1).ToList();
        var prices =
            ladders.Count <= MostCurves
                ? ladders.SelectMany(ladder => Curves(bid, tables, ladder))
                : ladders.GroupBy(ladder => ladder.Product).Select(Blocks);
        return
        [
            Html.Paragraph(
                $"Revision {bid.Revision}, prepared {DisplayText.FormatLocalTime(bid.PreparedAt, bid.Zone)} from the plan {bid.PlanId}."
            ),
            Html.Notes(bid.Warnings, "Check before you submit", "warning"),
            Html.Table(tables.CreateStepTable()),
            Html.Notes(tables.ListReasons(), "Why"),
            Html.Table(tables.CreateOutcomeTable()),
            Html.Cards(prices.Concat(bid.Outcomes[0].Levels.Select(Levels))),
        ];

        Chart Levels(LevelsAfterJson lake, int r) =>
            new(
                $"Level of {lake.Reservoir}",
                Axis.ForTime(bid.Zone),
                new Axis(lake.Unit, FromZero: false),
                [
                    .. bid.Outcomes.Select(
                        (one, i) =>
                            new ChartSeries(
                                $"mean if {BidTables.NameOf(one.Awarded)}",
                                i,
                                Axis.ToCoordinates(lake.Times),
                                one.Levels[r].Mean
                            )
                    ),
                    new(
                        $"P10 if {BidTables.NameOf(bid.Outcomes[^1].Awarded)}",
                        3,
                        Axis.ToCoordinates(lake.Times),
                        bid.Outcomes[^1].Levels[r].P10
                    ),
                ]
            );

        Chart Blocks(IGrouping<string, LadderJson> product)
        {
            var times = Axis.ToCoordinates(product.Select(ladder => ladder.Start).Append(product.Last().End));
            return new Chart(
                $"{product.Key}: the first step of each delivery",
                Axis.ForTime(bid.Zone),
                new Axis($"{bid.Currency}/MW/h"),
                [
                    Line("price", 1, ladder => ladder.Steps is [var step, ..] ? step.Price : double.NaN),
                    Line("cost", 3, ladder => ladder.Steps is [var step, ..] ? step.Cost : double.NaN),
                    Line("expected price", 2, ladder => ladder.ExpectedPrice),
                ]
            );

            ChartSeries Line(string name, int style, Func<LadderJson, double> value) =>
                new(name, style, times, [.. product.Select(value), double.NaN], Mark.Steps);
        }
    }

    private static IEnumerable<Chart> Curves(BidDocument bid, BidTables tables, LadderJson ladder)
    {
        double[] corners = [0, .. ladder.Steps.Select(step => step.TotalMw)];
        yield return new Chart(
            $"Ladder of {tables.NameOf(ladder)}",
            new Axis("MW"),
            new Axis($"{bid.Currency}/MW/h"),
            [
                new("price", 1, corners, [.. ladder.Steps.Select(step => step.Price), double.NaN], Mark.Steps),
                new(
                    "cost",
                    3,
                    corners,
                    [
                        .. ladder.Steps.Select(step => ladder.Pricing == PricingJson.PayAsBid ? step.Cost : double.NaN),
                        double.NaN,
                    ],
                    Mark.Steps
                ),
                new("expected price", 2, [0, ladder.Costs[^1].Mw], [ladder.ExpectedPrice, ladder.ExpectedPrice]),
            ]
        );
        yield return new Chart(
            $"Cost of holding {ladder.Product} over the delivery",
            new Axis("MW"),
            new Axis(bid.Currency),
            [
                new(
                    "each size",
                    0,
                    [.. ladder.Costs.Select(point => point.Mw)],
                    [.. ladder.Costs.Select(point => point.Cost)],
                    Mark.Dots
                ),
                new(
                    "the steps",
                    1,
                    corners,
                    [.. corners.Select(mw => ladder.Costs.First(point => point.Mw == mw).Cost)]
                ),
            ]
        );
    }
}
