using HydroDaemon.Files.Imports;
using HydroDaemon.Files.Tables;

namespace HydroDaemon.Commands.Import;

/// <summary>Prints what was understood of a data file, and what became of it.</summary>
internal static class ImportReportPrinter
{
    private static readonly string[] Headers =
    [
        "Series",
        "Unit",
        "Step",
        "First (UTC)",
        "Last (UTC)",
        "Values",
        "Missing",
        "Min",
        "Mean",
        "Max",
    ];

    public static void Print(ImportReport report, Terminal terminal)
    {
        var title = $"{report.File}: {report.Format}, times in {report.TimeZone}.";
        terminal.PrintReport(title, ListTables(report), ListNotes(report));
    }

    private static IEnumerable<ReportTable> ListTables(ImportReport report)
    {
        if (report.Series.Count == 0)
        {
            yield break;
        }

        yield return CreateTable("In the file", report.Series);
        if (report.Into is not null)
        {
            yield return CreateTable("In the series", [report.Into]);
        }
    }

    private static List<string> ListNotes(ImportReport report)
    {
        var notes = report.Notes.ToList();
        if (report.Doubt is not null)
        {
            notes.Add($"Doubtful: {report.Doubt}.");
        }

        if (report.Id is not null)
        {
            notes.Add($"Its id, by which it can be withdrawn, is {report.Id}.");
        }

        notes.Add(DescribeStatus(report.Status));
        return notes;
    }

    private static string DescribeStatus(ImportStatus status) =>
        status switch
        {
            ImportStatus.Stored => "Stored.",
            ImportStatus.Repeat => "It was stored before.",
            _ => "Nothing is stored.",
        };

    private static ReportTable CreateTable(string title, IEnumerable<SeriesSummary> series) =>
        new(title, Headers, [.. series.Select(FormatRow)], TextColumns: 5);

    private static string[] FormatRow(SeriesSummary series) =>
        [
            series.Name,
            series.Unit ?? "not named",
            string.Join(' ', series.Steps),
            $"{series.First:uuuu-MM-dd HH:mm}",
            $"{series.Last:uuuu-MM-dd HH:mm}",
            $"{series.Count:N0}",
            $"{series.Missing:N0}",
            $"{series.Min:0.####}",
            $"{series.Mean:0.####}",
            $"{series.Max:0.####}",
        ];
}
