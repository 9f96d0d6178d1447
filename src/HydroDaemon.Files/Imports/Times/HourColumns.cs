using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports.Times.Stamps;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Reshapes a table that has a row for each day and a column for each hour or quarter hour.</summary>
internal static partial class HourColumns
{
    // Titles and notes above the header take no more rows than this.
    private const int MaxHeaderSearchRows = 20;

    // From the hours of a day to the quarter hours of the day on which the clock goes back.
    private const int MinColumns = 24;
    private const int MaxColumns = 100;

    /// <summary>Returns the table with a row for each hour, or null if it has no columns for hours.</summary>
    /// <param name="head">The first rows of the table.</param>
    public static Sheet? ReshapeToRows(Sheet sheet, List<TableRow> head)
    {
        foreach (var row in head.Take(MaxHeaderSearchRows))
        {
            var columns = FindHourColumns(row);
            if (columns.Count is >= MinColumns and <= MaxColumns && AreConsecutive(columns))
            {
                var rows = ListRowsByHour(sheet, row.Line, columns);
                return Sheet.FromRows(sheet.File, sheet.Kind, rows) with { Separator = sheet.Separator };
            }
        }

        return null;
    }

    private static List<HourColumn> FindHourColumns(TableRow row)
    {
        // A row that starts with a date holds values, even if they happen to run from 1 to 24.
        if (StampScanner.LooksLikeDate(row[0]))
        {
            return [];
        }

        var columns = new List<HourColumn>();
        foreach (var (index, cell) in row.Cells.Index())
        {
            var heading = HourHeading().Match(cell);
            if (heading.Success)
            {
                var hour = int.Parse(heading.Groups["hour"].ValueSpan, CultureInfo.InvariantCulture);
                columns.Add(new HourColumn(index, heading.Groups["label"].Value, hour));
            }
        }

        return columns;
    }

    /// <summary>Whether each hour follows the one before. It may repeat, as in 3A and 3B or in 3:00 and 3:15.</summary>
    private static bool AreConsecutive(List<HourColumn> columns) =>
        columns.Zip(columns.Skip(1), (left, right) => right.Hour - left.Hour).All(step => step is 0 or 1);

    /// <summary>Lists the reshaped rows. Each keeps the line that it came from, for messages.</summary>
    private static IEnumerable<TableRow> ListRowsByHour(Sheet sheet, int headerLine, List<HourColumn> columns)
    {
        foreach (var row in sheet.ReadRows())
        {
            if (row.Line < headerLine)
            {
                yield return row;
            }
            else if (row.Line == headerLine)
            {
                yield return new TableRow(row.Line, ["date", "hour", "value"]);
            }
            else
            {
                var date = Array.Find(row.Cells, cell => cell.Length > 0)!;
                foreach (var column in columns)
                {
                    yield return new TableRow(row.Line, [date, column.Label, row[column.Index]]);
                }
            }
        }
    }

    // Matches "1", "Hour 3A", "HE24", "00:15" and "00 - 01".
    [GeneratedRegex(
        @"^(?:hour|stunde|he|h)? ?(?<label>(?<hour>[0-9]{1,2})(?:[AB]|:[0-9]{2}(?::00)?)?(?: ?- ?[0-9:]{1,5})?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex HourHeading();

    /// <param name="Label">The heading without a word such as "Hour".</param>
    private sealed record HourColumn(int Index, string Label, int Hour);
}
