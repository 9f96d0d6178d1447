using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports;

/// <summary>XLSX, XLS, and the HTML tables that some publishers call XLS.</summary>
internal static partial class Workbooks
{
    private const int MostCells = 50_000_000;

    public static List<Sheet> Read(byte[] bytes, string file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var (sheets, cells) = (new List<Sheet>(), 0L);
        do
        {
            if ((cells += (long)reader.RowCount * reader.FieldCount) > MostCells)
            {
                throw new InputException(
                    $"{file}: the sheets span more than {MostCells:N0} cells, which is the limit. Save the table alone, or as CSV."
                );
            }

            var rows = new List<TableRow>();
            while (reader.Read())
            {
                rows.Add(
                    new TableRow(
                        rows.Count + 1,
                        [.. Enumerable.Range(0, reader.FieldCount).Select(i => TextOf(reader, i))]
                    )
                );
            }

            sheets.Add(Sheet.Of(reader.ResultsCount > 1 ? $"{file}[{reader.Name}]" : file, "workbook", rows));
        } while (reader.NextResult());
        return sheets;
    }

    public static Sheet FromHtml(string html, string file) =>
        Sheet.Of(
            file,
            "HTML table",
            [
                .. RowStart()
                    .Split(html)
                    .Skip(1)
                    .Select(
                        (row, i) =>
                            new TableRow(
                                i + 1,
                                [
                                    .. CellStart()
                                        .Split(row)
                                        .Skip(1)
                                        .Select(cell => WebUtility.HtmlDecode(Tag().Replace(cell, "")).Trim()),
                                ]
                            )
                    ),
            ]
        );

    private static string TextOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            double number => Sheet.Exact(number),
            DateTime time when time.AddMilliseconds(500) is var rounded => rounded.Year > 1904
                ? $"{rounded:yyyy-MM-dd HH:mm:ss}"
            : rounded is { Year: 1900, DayOfYear: 1, Hour: 0, Minute: 0 } ? "24:00"
            : $"{rounded:HH:mm:ss}",
            TimeSpan span when Math.Round(span.TotalMinutes) is var minutes =>
                $"{Math.Floor(minutes / 60):00}:{minutes % 60:00}",
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    [GeneratedRegex(@"<tr\b[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex RowStart();

    [GeneratedRegex(@"<t[dh]\b[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex CellStart();

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Tag();
}
