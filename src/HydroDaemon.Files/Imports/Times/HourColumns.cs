using System.Globalization;
using System.Text.RegularExpressions;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>A table with a row for each day and a column for each hour.</summary>
internal static partial class HourColumns
{
    /// <summary>The same with a row for each hour, or null for any other table.</summary>
    public static Sheet? AsRows(Sheet sheet, List<TableRow> head)
    {
        if (
            head.Take(20)
                .FirstOrDefault(row =>
                    Hours(row).Count is >= 24 and <= 100 && Hours(row).Zip(Hours(row).Skip(1)).All(IsInOrder)
                )
            is not { } header
        )
        {
            return null;
        }

        var hours = Hours(header);
        var rows = sheet
            .All()
            .SelectMany(row =>
                row.Line < header.Line ? [row]
                : row.Line == header.Line ? [new TableRow(row.Line, ["date", "hour", "value"])]
                : hours.Select(hour => new TableRow(
                    row.Line,
                    [Array.Find(row.Cells, cell => cell.Length > 0)!, hour.Label, row[hour.Column]]
                ))
            );
        return Sheet.Of(sheet.File, sheet.Kind, rows) with { Separator = sheet.Separator };

        static bool IsInOrder(((int, string, int Number) First, (int, string, int Number) Second) pair) =>
            pair.Second.Number - pair.First.Number is 0 or 1;
    }

    private static List<(int Column, string Label, int Number)> Hours(TableRow row) =>
        StampScanner.Read(row[0], null, out _) != Reading.NoTime
            ? []
            :
            [
                .. from cell in row.Cells.Index()
                let match = Heading().Match(cell.Item)
                where match.Success
                select (
                    cell.Index,
                    match.Groups[1].Value,
                    int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture)
                ),
            ];

    [GeneratedRegex(
        @"^(?:hour|stunde|he|h)? ?(([0-9]{1,2})(?:[AB]|:[0-9]{2}(?::00)?)?(?: ?- ?[0-9:]{1,5})?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Heading();
}
