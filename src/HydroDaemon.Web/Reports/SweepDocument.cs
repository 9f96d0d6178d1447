using System.Globalization;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases.Reading;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports;

/// <summary>The plan for one combination of values.</summary>
/// <param name="Set">By field.</param>
/// <param name="Figures">By name. Levels and water values are those at the end of the first stage, and offers the next ones.</param>
/// <param name="Cause">Why there is no plan, or which limit it breaks.</param>
internal sealed record SweepRow(
    IReadOnlyDictionary<string, string> Set,
    string Status,
    IReadOnlyDictionary<string, double> Figures,
    string? Cause = null
)
{
    public static SweepRow Of(IEnumerable<CaseEdit> edits, Func<SolvedPlan> solve)
    {
        var set = edits.ToDictionary(edit => edit.Path, edit => edit.Value);
        try
        {
            var solved = solve();
            var (plan, portfolio) = (solved.Plan, solved.Problem.Portfolio);
            IEnumerable<(string, double)> figures =
            [
                ("objective", plan.Objective),
                ("expectedProfit", plan.ExpectedProfit),
                ("cvar", plan.Profit.Cvar),
                .. plan.Production is { } made
                    ? [("productionCost", made.Cost), ("co2Tonnes", made.Co2Tonnes)]
                    : Array.Empty<(string, double)>(),
                .. plan
                    .Prices.Where(_ => portfolio.Zones is not [{ IsOpenMarket: true }])
                    .GroupBy(price => price.Zone)
                    .Select(zone =>
                        (
                            $"price {zone.Key}",
                            zone.Sum(price => price.Mean * solved.Problem.Stages[price.Stage].Hours)
                                / zone.Sum(price => solved.Problem.Stages[price.Stage].Hours)
                        )
                    ),
                .. portfolio
                    .Lakes.Select(lake =>
                        plan.Targets.First(target => target.Reservoir == portfolio.Reservoirs[lake].Name)
                    )
                    .SelectMany(target =>
                        new[]
                        {
                            ($"level {target.Reservoir}", target.Mean),
                            ($"waterValue {target.Reservoir}", target.WaterValue),
                        }
                    ),
                .. solved
                    .Problem.FirstOffers.DistinctBy(offer => solved.Problem.Offers[offer].Product)
                    .Select(offer =>
                        (
                            $"offer {portfolio.Reserves[solved.Problem.Offers[offer].Product].Name}",
                            solved.Simulation.Paths[0].Offers[offer]
                        )
                    ),
                .. portfolio.Reserves.Select(product =>
                    (
                        $"meanOffer {product.Name}",
                        plan.Offers.Where(offer => offer.Product == product.Name).Average(offer => offer.Mw)
                    )
                ),
            ];
            return new SweepRow(
                set,
                plan.Status,
                figures.ToDictionary(),
                plan.Live?.BrokenLimits is [var broken, ..] ? $"the plan breaks {broken.Limit}." : null
            );
        }
        catch (InputException mistake)
        {
            throw new InputException(
                $"with {string.Join(", ", set.Select(field => $"{field.Key}={field.Value}"))}: {mistake.Message}"
            );
        }
        catch (InfeasibleException error)
        {
            return new SweepRow(set, "infeasible", new Dictionary<string, double>(), error.Message);
        }
    }
}

/// <summary>What <c>sweep --json</c> prints, and the same as a table and as a page.</summary>
internal sealed record SweepDocument(string Case, string Currency, IReadOnlyList<SweepRow> Rows)
{
    private string[] Fields => [.. Rows[0].Set.Keys];

    private string[] Figures => [.. Rows.SelectMany(row => row.Figures.Keys).Distinct()];

    public string Title() => $"Sweep of {Case}. Money in {Currency}, offers in MW.";

    public ReportTable Table() =>
        new(
            "Levels and water values are those after the first stage, and prices are means over time",
            [.. Fields, "status", .. Figures],
            [
                .. Rows.Select(
                    string[] (row) =>
                        [
                            .. row.Set.Values,
                            row.Status,
                            .. Figures.Select(name =>
                                row.Figures.TryGetValue(name, out var value) ? DisplayText.FormatNumber(value) : ""
                            ),
                        ]
                ),
            ],
            Fields.Length + 1
        );

    public IEnumerable<string> Notes() =>
        Rows.Where(row => row.Cause is not null).Select(row => $"With {Describe(row.Set)}, {row.Cause}");

    public IEnumerable<ReportFile> Files() =>
        [
            ReportFile.FromText("report.json", () => WireJson.WriteIndented(this)),
            ReportFile.FromText("report.html", () =>
                Html.Page(Title(), [Html.Table(Table()), Html.Cards(Figures.Select(ChartOf)), Html.Notes(Notes())])
            ),
            ReportFile.FromBytes("sweep.csv", () =>
                Csv.ToBytes(
                    [.. Fields, "status", .. Figures],
                    Rows.Select(
                        object?[] (row) =>
                            [
                                .. row.Set.Values.Select(text => (object?)Number(text) ?? text),
                                row.Status,
                                .. Figures.Select(name => (object)row.Figures.GetValueOrDefault(name, double.NaN)),
                            ]
                    )
                )
            ),
        ];

    private static string Describe(IEnumerable<KeyValuePair<string, string>> set) =>
        string.Join(", ", set.Select(field => $"{field.Key}={field.Value}"));

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, null, out var number) && double.IsFinite(number) ? number : null;

    // Over the first field, with a line for each combination of the others. Values that are no numbers count from 1.
    private Chart ChartOf(string figure)
    {
        var (first, isNumber) = (Fields[0], Rows.All(row => Number(row.Set[Fields[0]]) is not null));
        var unit = figure.Split(' ')[0] switch
        {
            "offer" or "meanOffer" => "MW",
            "co2Tonnes" => "t",
            "price" => $"{Currency}/MWh",
            "level" => "the reservoir's unit",
            "waterValue" => $"{Currency} per unit",
            _ => Currency,
        };
        return new Chart(
            figure,
            new Axis(isNumber ? first : $"value number of {first}", FromZero: false),
            new Axis(unit, FromZero: false),
            [
                .. Rows.GroupBy(row => Describe(row.Set.Skip(1)))
                    .Select(
                        (line, style) =>
                        {
                            var points = line.Select(
                                    (row, i) =>
                                        (
                                            X: isNumber ? Number(row.Set[first])!.Value : i + 1,
                                            Y: row.Figures.GetValueOrDefault(figure, double.NaN)
                                        )
                                )
                                .Order()
                                .ToList();
                            return new ChartSeries(
                                line.Key.Length > 0 ? line.Key : figure,
                                SeriesStyle.Ink.Advance(style + 1),
                                [.. points.Select(point => point.X)],
                                [.. points.Select(point => point.Y)]
                            );
                        }
                    ),
            ]
        );
    }
}
