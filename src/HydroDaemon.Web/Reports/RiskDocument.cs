using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports;

/// <summary>What <c>risk --json</c> prints, and the same as tables and as a page.</summary>
internal sealed record RiskDocument(
    string Case,
    string Currency,
    RiskKindJson Kind,
    ProfitDistributionJson Profit,
    double[] Percentiles,
    IReadOnlyList<FrontierPointJson> Frontier,
    InformationValueJson Information
)
{
    public string Title() => $"Risk of {Case}. Money in {Currency}.";

    public ReportTable[] Tables() =>
        [
            new(
                $"Profit, over {(Profit.Sampled ? "a sample of" : "all")} {Profit.Scenarios:N0} scenarios",
                ["Mean", "σ", "P10", "P50", "P90", $"VaR {Profit.Alpha:P0}", $"CVaR {Profit.Alpha:P0}"],
                [
                    Array.ConvertAll(
                        [
                            Profit.Mean,
                            Profit.StandardDeviation,
                            Profit.P10,
                            Profit.P50,
                            Profit.P90,
                            Profit.ValueAtRisk,
                            Profit.Cvar,
                        ],
                        DisplayText.FormatWhole
                    ),
                ],
                0
            ),
            new(
                Profit.Sampled ? "The frontier, on one and the same sample" : "The frontier",
                ["Weight of the CVaR", "Expected profit", "σ", "VaR", "CVaR", ""],
                [
                    .. Frontier.Select(
                        string[] (point) =>
                            [
                                $"{point.Weight}",
                                .. Array.ConvertAll(
                                    [point.ExpectedProfit, point.StandardDeviation, point.ValueAtRisk, point.Cvar],
                                    DisplayText.FormatWhole
                                ),
                                point.Efficient ? "" : "beaten in both",
                            ]
                    ),
                ]
            ),
            new(
                $"Information, over {(Information.Sampled ? "a sample of" : "all")} {Information.Scenarios:N0} scenarios",
                ["", "Expected profit", "95 % interval"],
                [
                    ["Planning on expected values", DisplayText.FormatWhole(Information.Deterministic), ""],
                    ["The plan, neutral to risk", DisplayText.FormatWhole(Information.Plan), ""],
                    ["Knowing the scenario", DisplayText.FormatWhole(Information.PerfectForesight), ""],
                    Row("Value of the stochastic solution", Information.StochasticSolution),
                    Row("Value of perfect information", Information.PerfectInformation),
                ]
            ),
        ];

    public IEnumerable<string> Notes() =>
        new[]
        {
            Kind == RiskKindJson.Nested
                ? "The weight applies at every branching (risk.kind: nested), and the figures are those of the total profit. So a high weight can lose on both."
                : null,
            Information.DeterministicBreaches > 0
                ? $"Planning on expected values breaks a limit in {Information.DeterministicBreaches:P0} of the scenarios, and is charged as in a back-test."
                : null,
        }.OfType<string>();

    public IEnumerable<ReportFile> Files() =>
        [
            ReportFile.FromText("report.json", () => WireJson.WriteIndented(this)),
            ReportFile.FromText("report.html", () =>
                Html.Page(
                    Title(),
                    [
                        Html.Cards([ProfitDistributionChart.Create(Profit, Percentiles, Currency), FrontierChart()]),
                        .. Tables().Select(Html.Table),
                        Html.Notes(Notes()),
                    ]
                )
            ),
            ReportFile.FromBytes("frontier.csv", () =>
                Csv.ToBytes(
                    ["weight", "expectedProfit", "standardDeviation", "valueAtRisk", "cvar", "efficient"],
                    Frontier.Select(
                        object?[] (point) =>
                            [
                                point.Weight,
                                point.ExpectedProfit,
                                point.StandardDeviation,
                                point.ValueAtRisk,
                                point.Cvar,
                                point.Efficient,
                            ]
                    )
                )
            ),
        ];

    private static string[] Row(string name, EstimateJson estimate) =>
        [name, DisplayText.FormatWhole(estimate.Value), estimate.Error > 0 ? $"± {estimate.Error:N0}" : ""];

    private Chart FrontierChart()
    {
        var efficient = Frontier.Where(point => point.Efficient).OrderBy(point => point.Cvar).ToList();
        var points = Frontier.GroupBy(point => (Math.Round(point.Cvar), Math.Round(point.ExpectedProfit))).ToList();
        return new Chart(
            "Expected profit against CVaR",
            new Axis($"{Currency} of CVaR", FromZero: false),
            new Axis(Currency, FromZero: false),
            [
                new(
                    "frontier",
                    SeriesStyle.Blue,
                    [.. efficient.Select(point => point.Cvar)],
                    [.. efficient.Select(point => point.ExpectedProfit)]
                ),
                new(
                    "by weight",
                    SeriesStyle.Ink,
                    [.. points.Select(same => same.First().Cvar)],
                    [.. points.Select(same => same.First().ExpectedProfit)],
                    Mark.Dots
                )
                {
                    Labels =
                    [
                        .. points.Select(same =>
                            same.Count() > 1
                                ? $"{same.First().Weight} to {same.Last().Weight}"
                                : $"{same.First().Weight}"
                        ),
                    ],
                },
            ]
        );
    }
}
