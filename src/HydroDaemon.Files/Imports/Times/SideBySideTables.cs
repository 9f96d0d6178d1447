using HydroDaemon.Files.Imports.Times.Stamps;

namespace HydroDaemon.Files.Imports.Times;

/// <summary>Recognises tables that stand side by side in one sheet, each with times of its own.</summary>
internal static class SideBySideTables
{
    /// <summary>
    /// Finds the columns at which further tables start: times that have values both before and after them.
    /// </summary>
    /// <param name="row">The first row of data.</param>
    /// <param name="getHeading">Gives the text above a column.</param>
    public static IEnumerable<int> FindStartColumns(TableRow row, Func<int, string> getHeading)
    {
        var currentTableHasValue = false;
        for (var column = 0; column < row.Cells.Length; column++)
        {
            if (!HoldsTime(row, column, getHeading))
            {
                currentTableHasValue |= NumberCell.IsNumber(row[column]) && HasTimeBefore(row, column);
            }
            else if (currentTableHasValue && MayHeadAStart(getHeading(column)) && HasNumberAfter(row, column))
            {
                currentTableHasValue = false;
                yield return column;
            }
        }
    }

    private static bool HoldsTime(TableRow row, int column, Func<int, string> getHeading)
    {
        if (StampScanner.LooksLikeDate(row[column]))
        {
            return true;
        }

        // A number counts as a time only if it repeats the heading of the first table's times.
        return column > 0
            && NumericTimes.ParseMoment(row[column]) is not null
            && getHeading(column) == getHeading(0)
            && TimeHeadings.NamesATime(getHeading(column));
    }

    private static bool MayHeadAStart(string heading) =>
        !TimeHeadings.NamesAnIncidentalTime(heading) && !TimeHeadings.NamesAnEnd(heading);

    private static bool HasTimeBefore(TableRow row, int column) =>
        row
            .Cells.Take(column)
            .Any(cell => NumericTimes.ParseMoment(cell) is not null || StampScanner.LooksLikeDate(cell));

    private static bool HasNumberAfter(TableRow row, int column) =>
        row.Cells.Skip(column + 1).Any(cell => NumberCell.IsNumber(cell));
}
