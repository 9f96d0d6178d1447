namespace HydroDaemon.Files.Imports;

/// <summary>A row of a sheet, held in memory.</summary>
/// <param name="Line">The line of the file in which it starts.</param>
internal sealed record TableRow(int Line, string[] Cells)
{
    /// <summary>A cell. Cells outside the row are empty.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells that have text.</summary>
    public int FilledCellCount => Cells.Count(cell => cell.Length > 0);
}
