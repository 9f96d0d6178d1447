using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Web.Reports.Scenarios;

/// <summary>The tables of the fitted models and of the scenario graph, for the terminal and the page.</summary>
internal sealed class ScenarioTables(ScenarioDocument document, DateTimeZone zone)
{
    // A horizon may have a hundred stages. The table shows the first ones, and evenly spaced ones after them.
    private const int LeadingStagesShown = 3;
    private const int MaxSpacedStagesShown = 8;

    public IEnumerable<ReportTable> CreateAll()
    {
        var tables = new List<ReportTable>();
        foreach (var series in document.Series)
        {
            tables.Add(CreateParameterTable(series));
            tables.Add(CreateStageTable(series));
            tables.Add(CreateScoreTable(series));
            tables.Add(CreateDurationCurveTable(series));
        }

        tables.Add(CreateGraphTable());
        return tables.Where(table => table.Rows.Count > 0);
    }

    private static ReportTable CreateParameterTable(SeriesReportJson series) =>
        new Columns<KeyValuePair<string, double>>()
            .Add("Parameter", parameter => parameter.Key)
            .Add("Value", parameter => $"{parameter.Value:0.####}")
            .ToTable($"{series.Name}: the model '{DisplayText.GetWireName(series.Model)}'", series.Parameters);

    private static ReportTable CreateScoreTable(SeriesReportJson series) =>
        new Columns<ForecastScoreJson>()
            .Add("Weeks ahead", score => score.LeadWeeks)
            .Add("Forecasts", score => score.Forecasts)
            .Add("In the 10–90 % band", score => $"{score.Coverage:P0}")
            .Add("CRPS", score => $"{score.Crps:N2}")
            .Add("Climatology", score => $"{score.Climatology:N2}")
            .Add("Persistence", score => $"{score.Persistence:N2}")
            .ToTable(
                $"{series.Name}: weekly means out of sample. CRPS in {series.Unit}; lower is better",
                series.Scores
            );

    private ReportTable CreateStageTable(SeriesReportJson series)
    {
        var stride = (series.Fan.Count / MaxSpacedStagesShown) + 1;
        var shownStages = series.Fan.Where((_, stage) => stage < LeadingStagesShown || (stage + 1) % stride == 0);
        return new Columns<FanPointJson>()
            .Add("Until", stage => FormatDate(stage.End))
            .Add("Mean", stage => $"{stage.Mean:N2}")
            .Add("P10", stage => $"{stage.P10:N2}")
            .Add("P50", stage => $"{stage.P50:N2}")
            .Add("P90", stage => $"{stage.P90:N2}")
            .ToTable($"{series.Name}: stage means, {series.Unit}", shownStages);
    }

    private ReportTable CreateDurationCurveTable(SeriesReportJson series) =>
        new Columns<DurationCurveCheck>()
            .Add("Hours", check => check.Name)
            .Add("From", check => FormatDate(check.Result.From))
            .Add("To", check => FormatDate(check.Result.To))
            .Add("Mean absolute, of the mean", check => $"{check.Result.MeanAbsoluteError:P1}")
            .Add($"RMSE, {DurationCurveCheck.GetUnit(series)}", check => $"{check.Result.RootMeanSquareError:N2}")
            .ToTable($"{series.Name}: errors of the hourly duration curve", DurationCurveCheck.ListFor(series));

    private ReportTable CreateGraphTable() =>
        new Columns<GraphReportJson>()
            .Add("Kind", graph => DisplayText.GetWireName(graph.Kind))
            .Add("Stages", graph => graph.Stages)
            .Add("Nodes", graph => graph.Nodes)
            .Add("Distance from the paths", graph => $"{graph.Distance:P0}")
            .ToTable("The graph", [document.Graph]);

    private string FormatDate(Instant time) => $"{zone.DateOf(time):R}";
}
