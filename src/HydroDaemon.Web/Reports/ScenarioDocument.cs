using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Web.Components.Charts;
using NodaTime;

namespace HydroDaemon.Web.Reports;

/// <summary>What <c>scenarios --json</c> prints, and the same as tables and as a page.</summary>
internal sealed record ScenarioDocument(
    string Case,
    Instant At,
    IReadOnlyList<SeriesReportJson> Series,
    GraphReportJson Graph,
    IReadOnlyList<string> Notes
)
{
    public string Title() => $"Scenarios of {Case} at {WireJson.FormatTime(At)}";

    public IEnumerable<ReportTable> Tables(DateTimeZone zone) =>
        Series
            .SelectMany(series =>
                (ReportTable[])
                    [
                        new(
                            $"{series.Name}: the model '{DisplayText.GetWireName(series.Model)}'",
                            ["Parameter", "Value"],
                            [.. series.Parameters.Select(string[] (p) => [p.Key, $"{p.Value:0.####}"])]
                        ),
                        new(
                            $"{series.Name}: stage means, {series.Unit}",
                            ["Until", "Mean", "P10", "P50", "P90"],
                            [
                                .. series
                                    .Fan.Where((_, t) => t < 3 || (t + 1) % ((series.Fan.Count / 8) + 1) == 0)
                                    .Select(
                                        string[] (point) =>
                                            [
                                                $"{zone.DateOf(point.End):R}",
                                                $"{point.Mean:N2}",
                                                $"{point.P10:N2}",
                                                $"{point.P50:N2}",
                                                $"{point.P90:N2}",
                                            ]
                                    ),
                            ]
                        ),
                        new(
                            $"{series.Name}: weekly means out of sample. CRPS in {series.Unit}; lower is better",
                            ["Weeks ahead", "Forecasts", "In the 10–90 % band", "CRPS", "Climatology", "Persistence"],
                            [
                                .. series.Scores.Select(
                                    string[] (score) =>
                                        [
                                            $"{score.LeadWeeks}",
                                            $"{score.Forecasts}",
                                            $"{score.Coverage:P0}",
                                            $"{score.Crps:N2}",
                                            $"{score.Climatology:N2}",
                                            $"{score.Persistence:N2}",
                                        ]
                                ),
                            ]
                        ),
                        new(
                            $"{series.Name}: errors of the hourly duration curve",
                            ["Hours", "From", "To", "Mean absolute, of the mean", $"RMSE, {CurveUnit(series)}"],
                            [
                                .. Checks(series)
                                    .Select(
                                        string[] (one) =>
                                            [
                                                one.Name,
                                                $"{zone.DateOf(one.Check.From):R}",
                                                $"{zone.DateOf(one.Check.To):R}",
                                                $"{one.Check.MeanAbsoluteError:P1}",
                                                $"{one.Check.RootMeanSquareError:N2}",
                                            ]
                                    ),
                            ]
                        ),
                    ]
            )
            .Append(
                new(
                    "The graph",
                    ["Kind", "Stages", "Nodes", "Distance from the paths"],
                    [
                        [
                            DisplayText.GetWireName(Graph.Kind),
                            $"{Graph.Stages}",
                            $"{Graph.Nodes}",
                            $"{Graph.Distance:P0}",
                        ],
                    ]
                )
            )
            .Where(table => table.Rows.Count > 0);

    public string Page(DateTimeZone zone) =>
        Html.Page(
            Title(),
            [
                Html.Cards(Series.SelectMany(series => Charts(series, zone))),
                .. Tables(zone).Select(Html.Table),
                Html.Notes(Notes),
            ]
        );

    private static string CurveUnit(SeriesReportJson series) =>
        series.Parameters.ContainsKey("capacity") ? "% of capacity" : series.Unit;

    private static IEnumerable<(string Name, HourlyCheckJson Check)> Checks(SeriesReportJson series) =>
        new[] { (Name: "in sample", Check: series.InSample), (Name: "out of sample", Check: series.OutOfSample) }
            .Where(one => one.Check is not null)
            .Select(one => (one.Name, one.Check!));

    private static IEnumerable<Chart> Charts(SeriesReportJson series, DateTimeZone zone)
    {
        var ends = Axis.ToCoordinates(series.Fan.Select(point => point.End));
        yield return new Chart(
            $"{series.Name}: stage means",
            Axis.ForTime(zone),
            new Axis(series.Unit),
            [
                new("mean", SeriesStyle.Blue, ends, [.. series.Fan.Select(point => point.Mean)]),
                new("P10 to P90", SeriesStyle.Blue, ends, [.. series.Fan.Select(point => point.P10)], Mark.Band)
                {
                    Upper = [.. series.Fan.Select(point => point.P90)],
                },
            ]
        );
        foreach (var (name, check) in Checks(series))
        {
            yield return Compared(
                $"duration curve {name}",
                "% of hours",
                CurveUnit(series),
                0.5,
                check.Real,
                check.Simulated
            );
        }

        if (series.InSample is { } own)
        {
            yield return Compared(
                "autocorrelation",
                "hours apart",
                "correlation",
                1,
                own.RealAutocorrelation,
                own.SimulatedAutocorrelation
            );
        }

        Chart Compared(string title, string x, string y, double first, double[] real, double[] simulated) =>
            new(
                $"{series.Name}: {title}",
                new(x),
                new(y),
                [
                    new("real", SeriesStyle.Ink, [.. real.Select((_, i) => first + i)], real),
                    new("simulated", SeriesStyle.Orange, [.. simulated.Select((_, i) => first + i)], simulated),
                ]
            );
    }
}
