using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports;

/// <summary>What the <c>report.html</c> of a study shows, from top to bottom.</summary>
public sealed record StudyPageModel(
    string Title,
    IReadOnlyList<ReportTable> TablesAboveCharts,
    IReadOnlyList<Chart> Charts,
    IReadOnlyList<ReportTable> TablesBelowCharts,
    IReadOnlyList<string> Notes
);
