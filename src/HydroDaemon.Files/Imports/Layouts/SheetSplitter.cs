using HydroDaemon.Files.Imports.Sheets;
using HydroDaemon.Files.Imports.Times;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>Separates tables that stand side by side in one sheet, each with times of its own.</summary>
internal static class SheetSplitter
{
    /// <summary>Returns a sheet for each table, or null if the sheet holds only one.</summary>
    public static List<Sheet>? SplitIntoTables(Sheet sheet, List<TableRow> head, TableLayout layout)
    {
        var firstRow = head.First(row => row.Line == layout.FirstDataLine);
        int[] firstColumns = [0, .. SideBySideTables.FindStartColumns(firstRow, layout.Header.GetHeading)];
        if (firstColumns.Length == 1)
        {
            return null;
        }

        if (firstColumns.Length > FileLimits.MaxTablesSideBySide)
        {
            var cause = $"more than {FileLimits.MaxTablesSideBySide} tables stand side by side, which is the limit.";
            throw sheet.CreateError(firstRow.Line, cause);
        }

        var sheets = new List<Sheet>();
        for (var table = 0; table < firstColumns.Length; table++)
        {
            var isLast = table == firstColumns.Length - 1;
            var end = isLast ? Index.End : firstColumns[table + 1];
            sheets.Add(CutColumns(sheet, firstColumns[table], end));
        }

        return sheets;
    }

    private static Sheet CutColumns(Sheet sheet, int firstColumn, Index end)
    {
        var rows = sheet.ReadRows().Select(row => new TableRow(row.Line, [.. row.Cells.Take(firstColumn..end)]));
        return sheet.WithRows(rows) with { File = $"{sheet.File}[from column {firstColumn + 1}]" };
    }
}
