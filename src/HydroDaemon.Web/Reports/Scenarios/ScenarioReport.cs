using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Studies.Fits;
using HydroDaemon.Web.Components.Charts;
using NodaTime;

namespace HydroDaemon.Web.Reports.Scenarios;

/// <summary>The report of the command <c>scenarios</c>. <see cref="ScenarioCsv"/> writes the paths themselves.</summary>
internal sealed class ScenarioReport(Case planningCase, Instant at, FitReport fit) : StudyReport
{
    private readonly DateTimeZone zone = planningCase.Live.TimeZone;

    public override ScenarioDocument Document { get; } = ScenarioDocument.Create(planningCase.Name, at, fit);

    public override string Title => $"Scenarios of {Document.Case} at {WireJson.FormatTime(Document.At)}";

    public override IEnumerable<ReportTable> CreateTables() => new ScenarioTables(Document, zone).CreateAll();

    public override IEnumerable<string> ListNotes() => Document.Notes;

    protected override IEnumerable<Chart> CreateCharts() =>
        Document.Series.SelectMany(series => ScenarioCharts.CreateAll(series, zone));

    protected override IEnumerable<ReportFile> ListDataFiles() =>
        [ReportFile.FromText("graph.json", () => WireJson.Write(GraphDocument.Create(fit.Scenarios.Graph)))];
}
