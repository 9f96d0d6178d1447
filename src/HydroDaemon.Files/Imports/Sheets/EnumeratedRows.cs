namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>A cursor over rows that are already split into cells.</summary>
internal sealed class EnumeratedRows(IEnumerable<TableRow> rows) : RowCursor
{
    private readonly IEnumerator<TableRow> enumerator = rows.GetEnumerator();

    public override int Line => enumerator.Current.Line;

    public override int CellCount => enumerator.Current.Cells.Length;

    public override ReadOnlySpan<char> this[int column] => enumerator.Current[column].AsSpan().Trim();

    public override void Dispose() => enumerator.Dispose();

    protected override bool AdvanceOneRow() => enumerator.MoveNext();
}
