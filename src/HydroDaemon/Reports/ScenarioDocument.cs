using HydroDaemon.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Studies.Fits;
using NodaTime;

namespace HydroDaemon.Reports;

/// <summary>What <c>scenarios --json</c> prints, and the same as tables and as a page.</summary>
internal sealed record ScenarioDocument(string Case, Instant At, IReadOnlyList<SeriesReport> Series, GraphReport Graph, IReadOnlyList<string> Notes)
{
    public string Title() => $"Scenarios of {Case} at {Wire.Show(At)}";

    public IEnumerable<ReportTable> Tables(DateTimeZone zone) => Series.SelectMany(series => (ReportTable[])
    [
        new($"{series.Name}: the model '{Name(series.Model)}'", ["Parameter", "Value"], [..
            series.Parameters.Select(string[] (p) => [p.Key, $"{p.Value:0.####}"])]),
        new($"{series.Name}: stage means, {series.Unit}", ["Until", "Mean", "P10", "P50", "P90"], [..
            series.Fan.Where((_, t) => t < 3 || (t + 1) % ((series.Fan.Count / 8) + 1) == 0).Select(string[] (point) =>
                [$"{zone.DayOf(point.End):R}", $"{point.Mean:N2}", $"{point.P10:N2}", $"{point.P50:N2}", $"{point.P90:N2}"])]),
        new(
            $"{series.Name}: weekly means out of sample. CRPS in {series.Unit}; lower is better",
            ["Weeks ahead", "Forecasts", "In the 10–90 % band", "CRPS", "Climatology", "Persistence"],
            [.. series.Scores.Select(string[] (score) =>
            [
                $"{score.LeadWeeks}", $"{score.Forecasts}", $"{score.Coverage:P0}", $"{score.Crps:N2}", $"{score.Climatology:N2}", $"{score.Persistence:N2}",
            ])]),
        new($"{series.Name}: errors of the hourly duration curve", ["Hours", "From", "To", "Mean absolute, of the mean", $"RMSE, {CurveUnit(series)}"], [..
            Checks(series).Select(string[] (one) =>
            [
                one.Name, $"{zone.DayOf(one.Check.From):R}", $"{zone.DayOf(one.Check.To):R}", $"{one.Check.MeanAbsoluteError:P1}",
                $"{one.Check.RootMeanSquareError:N2}",
            ])]),
    ]).Append(new(
        "The graph", ["Kind", "Stages", "Nodes", "Distance from the paths"], [[Name(Graph.Kind), $"{Graph.Stages}", $"{Graph.Nodes}", $"{Graph.Distance:P0}"]]))
        .Where(table => table.Rows.Count > 0);

    public string Page(DateTimeZone zone) => Html.Page(
        Title(), [.. Series.SelectMany(series => Charts(series, zone)), .. Tables(zone).Select(Html.Table), Notes.Count > 0 ? Html.Notes(Notes) : ""]);

    private static string Name(Enum choice) => Wire.Write(choice).Trim('"');

    private static string CurveUnit(SeriesReport series) => series.Parameters.ContainsKey("capacity") ? "% of capacity" : series.Unit;

    private static IEnumerable<(string Name, HourlyCheck Check)> Checks(SeriesReport series) =>
        new[] { (Name: "in sample", Check: series.InSample), (Name: "out of sample", Check: series.OutOfSample) }
            .Where(one => one.Check is not null).Select(one => (one.Name, one.Check!));

    private IEnumerable<string> Charts(SeriesReport series, DateTimeZone zone)
    {
        yield return LineChart.OverDays($"{series.Name}, {series.Unit}", zone.DayOf(At), [.. series.Fan.Select(point => (point.End - At).TotalDays)], [
            new("P90", 2, [.. series.Fan.Select(point => point.P90)]), new("mean", 0, [.. series.Fan.Select(point => point.Mean)]),
            new("P10", 1, [.. series.Fan.Select(point => point.P10)]),
        ]);
        foreach (var (name, check) in Checks(series))
        {
            yield return LineChart.Of(
                $"{series.Name}: duration curve {name}, {CurveUnit(series)}",
                [.. check.Real.Select((_, percent) => percent + 0.5)],
                Enumerable.Range(0, 10).Select(tenth => (10.0 * tenth, $"{10 * tenth} %")),
                [new("real", 0, check.Real), new("simulated", 1, check.Simulated)]);
        }

        yield return series.InSample is not { } own ? "" : LineChart.Of(
            $"{series.Name}: autocorrelation",
            [.. own.RealAutocorrelation.Select((_, lag) => lag + 1.0)],
            Enumerable.Range(0, 8).Select(day => (24.0 * day, $"{24 * day} h")),
            [new("real", 0, own.RealAutocorrelation), new("simulated", 1, own.SimulatedAutocorrelation)]);
    }
}
