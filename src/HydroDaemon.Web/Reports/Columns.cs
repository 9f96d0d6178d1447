using HydroDaemon.Files.Tables;

namespace HydroDaemon.Web.Reports;

/// <summary>The columns of a table with one row for each item. It keeps each header beside the code for its cells.</summary>
internal sealed class Columns<TItem>
{
    private readonly List<string> headers = [];
    private readonly List<Func<TItem, object?>> cellReaders = [];

    /// <param name="readCell">Gives the cell: a formatted text if the columns are for people, or a plain value if for CSV.</param>
    public Columns<TItem> Add(string header, Func<TItem, object?> readCell)
    {
        headers.Add(header);
        cellReaders.Add(readCell);
        return this;
    }

    /// <summary>Adds a column for people to read, with its numbers rounded to whole ones.</summary>
    public Columns<TItem> AddWhole(string header, Func<TItem, double> readNumber) =>
        Add(header, item => DisplayText.FormatWhole(readNumber(item)));

    /// <param name="textColumns">How many columns, from the left, hold text and not numbers.</param>
    public ReportTable ToTable(string title, IEnumerable<TItem> items, int textColumns = 1)
    {
        var rows = items.Select(item => Array.ConvertAll(ReadCells(item), cell => $"{cell}"));
        return new ReportTable(title, [.. headers], [.. rows], textColumns);
    }

    public byte[] ToCsv(IEnumerable<TItem> items) => Csv.ToBytes([.. headers], items.Select(ReadCells));

    /// <summary>Writes a CSV file row by row, for a table that may be too large to hold in memory.</summary>
    public void WriteCsv(string path, IEnumerable<TItem> items) =>
        Csv.Write(path, [.. headers], items.Select(ReadCells));

    private object?[] ReadCells(TItem item) => [.. cellReaders.Select(readCell => readCell(item))];
}
