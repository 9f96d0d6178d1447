using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases.Ownership;
using HydroDaemon.Web.Components.Charts;

namespace HydroDaemon.Web.Reports.Sweeps;

/// <summary>The report of the command <c>sweep</c>.</summary>
internal sealed class SweepReport(SweepDocument document) : StudyReport
{
    public override SweepDocument Document => document;

    public override string Title => $"Sweep of {document.Case}. Money in {document.Currency}, offers in MW.";

    protected override int TableCountAboveCharts => 1;

    public override IEnumerable<ReportTable> CreateTables()
    {
        const string title = "Levels and water values are those after the first stage, and prices are means over time";
        var columns = CreateColumns((row, field) => row.Set[field], FormatFigure);
        var fieldAndStatusColumns = document.ListFields().Count + 1;
        return [columns.ToTable(title, document.Rows, textColumns: fieldAndStatusColumns)];
    }

    public override IEnumerable<string> ListNotes()
    {
        var shares = document.Rows.Select(row => row.OwnerShare).Distinct().ToList();
        if (shares.Count > 1)
        {
            yield return "Contents, flows, MW and money are those of the owner's share, which differs between the rows.";
        }
        else
        {
            foreach (var note in OwnerShare.ListNotes(shares[0]))
            {
                yield return note;
            }
        }

        foreach (var row in document.Rows.Where(row => row.Cause is not null))
        {
            yield return $"With {SweepRow.DescribeValues(row.Set)}, {row.Cause}";
        }
    }

    protected override IEnumerable<Chart> CreateCharts() => new SweepCharts(document).CreateAll();

    protected override IEnumerable<ReportFile> ListDataFiles() => [ReportFile.FromBytes("sweep.csv", CreateCsv)];

    private static string FormatFigure(SweepRow row, string name) =>
        row.Figures.TryGetValue(name, out var figure) ? DisplayText.FormatNumber(figure) : "";

    // As a text, a negative number would be escaped like a formula.
    private static object ReadNumberOrText(SweepRow row, string field) =>
        (object?)row.ParseNumber(field) ?? row.Set[field];

    private byte[] CreateCsv() =>
        CreateColumns(ReadNumberOrText, (row, name) => row.GetFigureOrNaN(name)).ToCsv(document.Rows);

    private Columns<SweepRow> CreateColumns(
        Func<SweepRow, string, object> readField,
        Func<SweepRow, string, object> readFigure
    )
    {
        var columns = new Columns<SweepRow>();
        foreach (var field in document.ListFields())
        {
            columns.Add(field, row => readField(row, field));
        }

        columns.Add("status", row => row.Status);
        foreach (var name in document.ListFigureNames())
        {
            columns.Add(name, row => readFigure(row, name));
        }

        if (document.Rows.Any(row => row.OwnerShare is not null))
        {
            columns.Add("ownerShare", row => row.OwnerShare ?? 1);
        }

        return columns;
    }
}
