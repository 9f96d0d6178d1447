using System.Globalization;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports;

/// <summary>A cursor over the rows of a table. Cells are trimmed, and those beyond the end of a row are empty.</summary>
internal abstract class Rows : IDisposable
{
    public abstract int Line { get; }

    public abstract int Count { get; }

    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Next()
    {
        while (Advance())
        {
            if (Filled(0) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How many cells from a column on have text, counted up to two.</summary>
    public int Filled(int from)
    {
        var filled = 0;
        for (var (i, count) = (from, Count); i < count && filled < 2; i++)
        {
            filled += this[i].IsEmpty ? 0 : 1;
        }

        return filled;
    }

    public TableRow Copy() => new(Line, [.. Enumerable.Range(0, Count).Select(i => this[i].ToString())]);

    public virtual void Dispose() { }

    protected abstract bool Advance();
}

internal sealed record TableRow(int Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>A table that can be read from its top any number of times.</summary>
/// <param name="File">Where it is, for messages.</param>
internal sealed record Sheet(string File, string Kind, Func<Rows> Open)
{
    private const int HeadRows = 400;

    /// <summary>What stands between the cells of a text.</summary>
    public char? Separator { get; init; }

    public static Sheet Of(string file, string kind, IEnumerable<TableRow> rows) =>
        new(file, kind, () => new Listed(rows.GetEnumerator()));

    /// <summary>A number as a cell that no rule about decimal marks can misread.</summary>
    public static string Exact(double number) =>
        number.ToString(CultureInfo.InvariantCulture) is var text && text.Contains('.') && !text.Contains('E')
            ? text + "E0"
            : text;

    public IEnumerable<TableRow> All()
    {
        using var rows = Open();
        while (rows.Next())
        {
            yield return rows.Copy();
        }
    }

    public List<TableRow> Head() => [.. All().Take(HeadRows)];

    public InputException Error(int line, string cause) => new(File, line, cause);

    private sealed class Listed(IEnumerator<TableRow> rows) : Rows
    {
        public override int Line => rows.Current.Line;

        public override int Count => rows.Current.Cells.Length;

        public override ReadOnlySpan<char> this[int column] => rows.Current[column].AsSpan().Trim();

        public override void Dispose()
        {
            rows.Dispose();
            base.Dispose();
        }

        protected override bool Advance() => rows.MoveNext();
    }
}
