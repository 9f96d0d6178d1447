namespace HydroDaemon.Files.Imports;

/// <summary>A cursor over the rows of a sheet, which reads cells without allocating.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>The line of the file in which the current row starts.</summary>
    public abstract int Line { get; }

    public abstract int CellCount { get; }

    /// <summary>A cell of the current row, trimmed. Cells beyond the end of the row are empty.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Moves to the next row that is not empty. Returns false at the end of the sheet.</summary>
    public bool MoveNext()
    {
        while (AdvanceOneRow())
        {
            if (HasTextFrom(0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the cell in a column, or any cell to the right of it, has text.</summary>
    public bool HasTextFrom(int firstColumn)
    {
        var cellCount = CellCount;
        for (var column = firstColumn; column < cellCount; column++)
        {
            if (!this[column].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Copies the current row, so that it outlasts the next move.</summary>
    public TableRow CopyRow()
    {
        var cells = new string[CellCount];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = this[column].ToString();
        }

        return new TableRow(Line, cells);
    }

    public abstract void Dispose();

    /// <summary>Moves to the next row, even if it is empty. Returns false at the end of the sheet.</summary>
    protected abstract bool AdvanceOneRow();
}
