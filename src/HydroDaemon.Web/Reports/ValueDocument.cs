using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Valuation;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports;

/// <summary>What <c>value --json</c> prints, and the same as tables and as a page.</summary>
/// <param name="To">The day after the year.</param>
internal sealed record ValueDocument(
    string Case,
    string Currency,
    string From,
    string To,
    IReadOnlyList<AnnualReturnJson> Strategies,
    IReadOnlyList<AnnualReturnJson> History,
    EstimateJson? ValueOfFlexibility,
    AppraisedJson Investment,
    IReadOnlyList<AppraisedJson> Variations,
    PartsJson? Parts,
    AppraisedJson? Extension,
    IReadOnlyList<string> Notes
)
{
    public static ValueDocument Of(Case planningCase, Appraisal found) =>
        new(
            planningCase.Name,
            planningCase.Currency,
            $"{planningCase.Live.TimeZone.DateOf(found.Year.Start):R}",
            $"{planningCase.Live.TimeZone.DateOf(found.Year.End):R}",
            [.. found.Strategies.Select(AnnualReturnJson.Of)],
            [.. found.History.Select(AnnualReturnJson.Of)],
            found.Flexibility is null ? null : EstimateJson.Of(found.Flexibility),
            AppraisedJson.Of(found.Result),
            [.. found.Variations.Select(AppraisedJson.Of)],
            found.Standalone is null ? null : PartsJson.Of(found.Standalone),
            found.Extension is null ? null : AppraisedJson.Of(found.Extension),
            found.Notes
        );

    public string Title() => $"Value of {Case}, in the year from {From}. Money in {Currency}.";

    public ReportTable[] Tables() =>
        [
            .. new ReportTable?[]
            {
                Returns("On simulated years", Strategies, isSample: true),
                History.Count == 0 ? null : Returns("In the real year", History, isSample: false),
                ValueOfFlexibility is not { } lead
                    ? null
                    : new(
                        "The value of flexibility",
                        ["", "A year", "95 % interval"],
                        [
                            [
                                "Dynamic programming less day by day",
                                DisplayText.FormatWhole(lead.Value),
                                $"± {lead.Error:N0}",
                            ],
                        ]
                    ),
                Economics($"The investment, by {Strategies[^1].Strategy}", Investment),
                Parts is null
                    ? null
                    : new(
                        "Against its parts, a year",
                        ["Storage alone", "Renewable alone", "Together", "Gain"],
                        [
                            Array.ConvertAll(
                                [Parts.Storage, Parts.Renewable, Investment.Return, Parts.Gain],
                                DisplayText.FormatWhole
                            ),
                        ],
                        0
                    ),
                Variations.Count == 0 ? null : Compared([Investment, .. Variations]),
                Extension is null
                    ? null
                    : Economics(
                        $"The extension of {Extension.Name}, which adds {Extension.Return:N0} ± {Extension.Error:N0} a year",
                        Extension
                    ),
            }.OfType<ReportTable>(),
        ];

    public IEnumerable<ReportFile> Files() =>
        [
            ReportFile.FromText("report.json", () => WireJson.WriteIndented(this)),
            ReportFile.FromText("report.html", () =>
                Html.Page(Title(), [Html.Cards([Spread(), Worth()]), .. Tables().Select(Html.Table), Html.Notes(Notes)])
            ),
        ];

    private static ReportTable Compared(AppraisedJson[] all)
    {
        var endsSupport = Array.Exists(all, one => one.LaterReturn != one.Return);
        return new(
            "Variations, at their first rate and lifetime",
            ["", "Annual return", .. IfSupportEnds("After support"), "Annuity", "NPV", "IRR", "Capacity payment"],
            [
                .. all.Select(
                    string[] (one) =>
                        [
                            one.Name,
                            DisplayText.FormatWhole(one.Return),
                            .. IfSupportEnds(DisplayText.FormatWhole(one.LaterReturn)),
                            .. Cells(one.Economics[0]),
                        ]
                ),
            ]
        );

        string[] IfSupportEnds(string cell) => endsSupport ? [cell] : [];
    }

    private static string Percent(double? share) => share is null ? "none" : $"{share:P1}";

    private static string[] Cells(EconomicsJson one) =>
        [
            DisplayText.FormatWhole(one.Annuity),
            DisplayText.FormatWhole(one.Npv),
            Percent(one.Irr),
            DisplayText.FormatWhole(one.CapacityPayment),
        ];

    private static ReportTable Economics(string title, AppraisedJson verdict) =>
        new(
            title
                + (
                    verdict.LaterReturn == verdict.Return
                        ? ""
                        : $", with {verdict.LaterReturn:N0} a year after the support"
                ),
            ["Years", "Rate", "Annuity with yearly cost", "NPV", "IRR", "Capacity payment"],
            [.. verdict.Economics.Select(string[] (one) => [$"{one.Lifetime}", Percent(one.Rate), .. Cells(one)])],
            0
        );

    private static ReportTable Returns(string title, IReadOnlyList<AnnualReturnJson> all, bool isSample)
    {
        List<string[]> rows =
        [
            Row("Annual return", one => one.Mean),
            .. isSample
                ? [Row("95 % interval, ±", one => one.Error), Row("P10", one => one.P10), Row("P90", one => one.P90)]
                : Array.Empty<string[]>(),
            .. all.Count > 1 && all[0].Mean > 0
                ?
                [
                    ["Of perfect foresight", .. all.Select(one => Percent(one.Mean / all[0].Mean))],
                ]
                : Array.Empty<string[]>(),
            .. new[]
            {
                Row("Spot revenue", one => one.Breakdown?.Spot),
                Row("Reserve revenue", one => one.Breakdown?.Reserve),
                Row("Support", one => one.Breakdown?.Support),
                Row("Expenses", one => one.Breakdown?.Expenses),
            }.Where(row => row.Skip(1).Any(cell => cell != "0")),
            .. all[0]
                .FullLoadHours.Keys.Select(machine =>
                    Row($"Full-load hours of {machine}", one => one.FullLoadHours[machine])
                ),
            ["IRR", .. all.Select(one => Percent(one.Irr))],
        ];
        return new(title, ["", .. all.Select(one => one.Strategy)], rows);

        string[] Row(string name, Func<AnnualReturnJson, double?> figure) =>
            [name, .. all.Select(one => DisplayText.FormatWhole(figure(one) ?? 0))];
    }

    private Chart Spread() =>
        new(
            "Annual return, from the worst year to the best",
            new Axis("% of years"),
            new Axis(Currency),
            [
                .. Strategies.Select(
                    (one, style) =>
                        new ChartSeries(
                            one.Strategy,
                            SeriesStyle.Ink.Advance(style),
                            [.. one.Percentiles.Select((_, i) => 100 * (i + 0.5) / one.Percentiles.Length)],
                            one.Percentiles
                        )
                ),
                new(
                    $"annuity at {Investment.Economics[0].Rate:P0}",
                    SeriesStyle.Red,
                    [0, 100],
                    [Investment.Economics[0].Annuity, Investment.Economics[0].Annuity]
                ),
            ]
        );

    private Chart Worth() =>
        new(
            "NPV by discount rate",
            new Axis("%", FromZero: false),
            new Axis(Currency),
            [
                .. Variations
                    .Prepend(Investment)
                    .SelectMany(one =>
                        one.Economics.OrderBy(row => row.Rate)
                            .GroupBy(row => (one.Name, row.Lifetime))
                            .Where(line => one == Investment || line.Key.Lifetime == one.Economics[0].Lifetime)
                    )
                    .Select(
                        (line, style) =>
                            new ChartSeries(
                                $"{line.Key.Name}, {line.Key.Lifetime} years",
                                SeriesStyle.Ink.Advance(style),
                                [.. line.Select(row => 100 * row.Rate)],
                                [.. line.Select(row => row.Npv)]
                            )
                    ),
            ]
        );
}
