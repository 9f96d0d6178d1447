using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Components;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports;

/// <summary>The result of a study in each form that its command offers: as JSON, as tables and as files.</summary>
internal abstract class StudyReport
{
    /// <summary>The record that <c>--json</c> prints and that <c>report.json</c> holds.</summary>
    public abstract object Document { get; }

    public abstract string Title { get; }

    /// <summary>How many of the tables the page shows before the charts.</summary>
    protected virtual int TableCountAboveCharts => 0;

    public abstract IEnumerable<ReportTable> CreateTables();

    public abstract IEnumerable<string> ListNotes();

    /// <summary>Lists the files for <c>--out</c>. Nothing is rendered until the content of a file is asked for.</summary>
    public IEnumerable<ReportFile> ListFiles() =>
        [
            ReportFile.FromText("report.json", () => WireJson.WriteIndented(Document)),
            ReportFile.FromText("report.html", RenderPageAsync),
            .. ListDataFiles(),
        ];

    protected abstract IEnumerable<Chart> CreateCharts();

    /// <summary>Lists the files that the study has besides <c>report.json</c> and <c>report.html</c>.</summary>
    protected virtual IEnumerable<ReportFile> ListDataFiles() => [];

    private Task<string> RenderPageAsync()
    {
        var tables = CreateTables().ToList();
        var model = new StudyPageModel(
            Title,
            TablesAboveCharts: tables[..TableCountAboveCharts],
            Charts: [.. CreateCharts()],
            TablesBelowCharts: tables[TableCountAboveCharts..],
            Notes: [.. ListNotes()]
        );
        return ComponentRenderer.RenderAsync<StudyPage>(nameof(StudyPage.Study), model);
    }
}
