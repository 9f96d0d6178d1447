using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Studies;
using static HydroDaemon.Files.Tables.DisplayText;

namespace HydroDaemon.Web.Reports;

/// <summary>The tables of a back-test, for the terminal and the page.</summary>
internal static class BacktestTables
{
    public static string Title(BacktestDocument report) =>
        $"Back-test of {report.Case} from {report.From:R} to {report.To:R}, with {report.Replan} plans. Money in {report.Currency}.";

    public static IEnumerable<ReportTable> Of(BacktestDocument report) =>
        All(report).Where(table => table.Rows.Count > 0);

    private static IEnumerable<ReportTable> All(BacktestDocument report)
    {
        var all = report.Strategies.ToList();
        yield return new(
            "Profit",
            ["Strategy", "Profit", "Share", "Energy", "Reserve", "Charges", "Water left", "Unproven"],
            all.ConvertAll(
                string[] (one) =>
                    [
                        one.Name,
                        FormatWhole(one.Profit),
                        Percent(one.Share),
                        FormatWhole(one.EnergyRevenue),
                        FormatWhole(one.ReserveRevenue),
                        FormatWhole(one.Charges),
                        FormatWhole(one.WaterLeft),
                        one.Unproven == 0 ? "" : FormatWhole(one.Unproven),
                    ]
            )
        );
        yield return new(
            "Profit and share by year",
            ["Year from", .. all.Select(one => one.Name)],
            all[0].Years.Count == 1
                ? []
                :
                [
                    .. all[0]
                        .Years.Select(
                            string[] (year, y) =>
                                [
                                    $"{year.From:R}",
                                    .. all.Select(one =>
                                        $"{FormatWhole(one.Years[y].Profit)} {Percent(one.Years[y].Share), 7}"
                                    ),
                                ]
                        ),
                ]
        );
        yield return new(
            "Operation",
            [
                "Strategy",
                "Output, MWh",
                "Achieved price",
                "Spill, MWh",
                "Reserve short, h",
                "In band",
                "Target move",
                "Plans",
            ],
            all.ConvertAll(
                string[] (one) =>
                    [
                        one.Name,
                        FormatWhole(one.ProducedMwh),
                        $"{one.AchievedPrice:N2}",
                        FormatWhole(one.SpillMwh),
                        FormatWhole(one.ShortfallHours),
                        Percent(one.InBand),
                        Percent(one.TargetMove),
                        one.Plans == 0 ? "" : FormatWhole(one.Plans),
                    ]
            )
        );
        yield return new(
            "Limits broken",
            ["Strategy", "Limit", "Hours", "Most in an hour"],
            [
                .. all.SelectMany(one =>
                    one.LimitsBroken.Select(
                        string[] (limit) =>
                            [one.Name, limit.Limit, FormatWhole(limit.Hours), $"{limit.Most:0.###} {limit.Unit}"]
                    )
                ),
            ],
            TextColumns: 2
        );
        if (report.Pairings is { } pairings)
        {
            yield return new(
                "Profit with the inflow of earlier years",
                ["Years earlier", .. all.Select(one => one.Name)],
                [
                    .. pairings.Runs.Select(
                        string[] (run) =>
                            [$"{run.InflowYearsEarlier}", .. all.Select(one => FormatWhole(run.Profits[one.Name]))]
                    ),
                ]
            );
            yield return new(
                $"What {Backtest.PlanName} earns more, with the 95 % confidence interval",
                ["Than", "Mean", "From", "To"],
                [
                    .. pairings.Leads.Select(
                        string[] (lead) =>
                            [lead.Over, FormatWhole(lead.Mean), FormatWhole(lead.Low), FormatWhole(lead.High)]
                    ),
                ]
            );
        }
    }

    private static string Percent(double? share) => $"{share:P1}";
}
