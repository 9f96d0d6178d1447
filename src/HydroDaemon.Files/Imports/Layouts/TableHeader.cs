using HydroDaemon.Files.Imports.Times;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>All that stands above the data of a table: the rows that describe its columns, and its titles.</summary>
internal sealed class TableHeader
{
    public TableHeader(List<TableRow> rowsAboveData, TableRow firstDataRow, TimeCells time)
    {
        Rows = SelectHeaderRows(rowsAboveData, time);
        Titles = string.Join('\n', rowsAboveData.Except(Rows).SelectMany(row => row.Cells));

        var filledWidth = Rows.DefaultIfEmpty(firstDataRow).Max(MeasureWidth);
        Width = Math.Max(filledWidth, time.Columns.Max() + 1);
    }

    /// <summary>
    /// The rows that describe the columns, which may be none. The row of names comes first. Then come the rows below
    /// it, such as units, and then those above it, such as areas, the nearest first.
    /// </summary>
    public List<TableRow> Rows { get; }

    /// <summary>The cells of the other rows above the data, one in each line.</summary>
    public string Titles { get; }

    /// <summary>The number of columns that the table has.</summary>
    public int Width { get; }

    /// <summary>Returns a column's cell in the row of names.</summary>
    public string GetHeading(int column) => Rows.Count > 0 ? Rows[0][column] : "";

    /// <summary>Lists a column's cells in all <see cref="Rows"/>.</summary>
    public IEnumerable<string> ListCells(int column) => Rows.Select(row => row[column]);

    /// <summary>Whether a row repeats a row of the header, as where several files were pasted together.</summary>
    public bool IsRepeatedBy(RowCursor row) =>
        Rows.Exists(headerRow =>
            Enumerable.Range(0, Width).All(column => row[column].SequenceEqual(headerRow[column]))
        );

    private static List<TableRow> SelectHeaderRows(List<TableRow> rowsAboveData, TimeCells time)
    {
        var candidates = rowsAboveData.FindAll(row => !IsTitle(row, time));
        var namesIndex = FindRowOfNames(candidates, time);
        var namesAndBelow = candidates.Skip(namesIndex);
        var aboveNames = candidates.Take(namesIndex).Reverse().TakeWhile(row => row[time.Date].Length == 0);
        return [.. namesAndBelow, .. aboveNames];
    }

    /// <summary>
    /// A title is a row with a single cell, in the first column or in that of the dates. A single cell elsewhere is no
    /// title, since it describes the values below it, as a lone unit does.
    /// </summary>
    private static bool IsTitle(TableRow row, TimeCells time) =>
        row.FilledCellCount <= 1 && (row[0].Length > 0 || row[time.Date].Length > 0);

    /// <summary>Finds the last row that is not one of units. A row with a heading for the times is preferred.</summary>
    private static int FindRowOfNames(List<TableRow> candidates, TimeCells time)
    {
        var withTimeHeading = candidates.FindLastIndex(row => row[time.Date].Length > 0 && !IsRowOfUnits(row, time));
        if (withTimeHeading >= 0)
        {
            return withTimeHeading;
        }

        return Math.Max(0, candidates.FindLastIndex(row => !IsRowOfUnits(row, time)));
    }

    private static bool IsRowOfUnits(TableRow row, TimeCells time)
    {
        var cells = row.Cells.Where((cell, column) => cell.Length > 0 && !time.Columns.Contains(column)).ToList();
        return cells.Count > 0 && cells.TrueForAll(UnitText.IsUnit) && !TimeHeadings.NamesATime(row[time.Date]);
    }

    private static int MeasureWidth(TableRow row) => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
}
