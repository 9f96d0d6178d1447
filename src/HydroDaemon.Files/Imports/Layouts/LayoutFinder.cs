using HydroDaemon.Files.Imports.Times;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>Finds the first row of data in a sheet, from which the rest of the layout follows.</summary>
internal static class LayoutFinder
{
    // Between the names of the columns and the data there may be a row of units and one more.
    private const int RowsSearchedForHeadings = 3;

    /// <summary>Returns the layout, or null if no row has a time.</summary>
    /// <param name="head">The first rows of the sheet.</param>
    public static TableLayout? Find(List<TableRow> head)
    {
        for (var index = 0; index < head.Count; index++)
        {
            var rowsAbove = head[..index];
            var time = FindTimeOfDataRow(head[index], rowsAbove, head.ElementAtOrDefault(index + 1));
            if (time is not null)
            {
                var dataRows = head[index..];
                var header = new TableHeader(rowsAbove, dataRows[0], time);
                return new TableLayout(header, time, ColumnClassifier.AssignRoles(header, time, dataRows), dataRows);
            }
        }

        return null;
    }

    /// <summary>Returns the cells that hold a row's time, or null if it is not a row of data.</summary>
    private static TimeCells? FindTimeOfDataRow(TableRow row, List<TableRow> rowsAbove, TableRow? nextRow)
    {
        var headingRows = rowsAbove
            .TakeLast(RowsSearchedForHeadings)
            .Where(above => above.FilledCellCount > 1)
            .ToList();
        string GetHeading(int column) => GuessHeading(headingRows, column);

        var time = TimeCells.Find(row, GetHeading, nextRow);
        if (time is null)
        {
            return null;
        }

        if (HasNumberBesideTime(row, time))
        {
            return time;
        }

        // This is either data that start with a gap, or a title such as "Exported;2025-01-01".
        var isContinuedBelow = nextRow is null || TimeCells.Find(nextRow, GetHeading, row)?.Date == time.Date;
        var startsWithTime = row.Cells.Take(time.Date).All(cell => cell.Length == 0);
        var isUnderTimeHeading = headingRows.Exists(above => TimeHeadings.NamesATime(above[time.Date]));
        return isContinuedBelow && (startsWithTime || isUnderTimeHeading) ? time : null;
    }

    /// <summary>Takes the nearest cell above that is not empty and not a unit in brackets.</summary>
    private static string GuessHeading(List<TableRow> headingRows, int column) =>
        headingRows.Select(row => row[column]).LastOrDefault(cell => cell is [not ('[' or '('), ..], "");

    private static bool HasNumberBesideTime(TableRow row, TimeCells time) =>
        Enumerable.Range(0, row.Cells.Length).Except(time.Columns).Any(column => NumberCell.IsNumber(row[column]));
}
