using HydroDaemon.Files.Tables;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Valuation;

/// <summary>The report of the command <c>value</c>.</summary>
internal sealed class ValueReport(ValueDocument document) : StudyReport
{
    public override ValueDocument Document => document;

    public override string Title =>
        $"Value of {document.Case}, in the year from {document.From}. Money in {document.Currency}.";

    public override IEnumerable<ReportTable> CreateTables() => ValueTables.CreateAll(document);

    public override IEnumerable<string> ListNotes() => document.Notes;

    protected override IEnumerable<Chart> CreateCharts() => ValueCharts.CreateAll(document);
}
