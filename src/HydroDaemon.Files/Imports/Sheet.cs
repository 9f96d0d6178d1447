using System.Globalization;
using HydroDaemon.Files.Imports.Sheets;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports;

/// <summary>Rows of text cells, whatever format they came in. A sheet can be read any number of times.</summary>
/// <param name="File">The name by which messages call it.</param>
/// <param name="Kind">The format as a report names it, such as "workbook".</param>
/// <param name="Open">Creates a cursor that stands before the first row.</param>
internal sealed record Sheet(string File, string Kind, Func<RowCursor> Open)
{
    // This leaves room for a long preamble, and for enough data to tell what each column holds.
    private const int HeadRowCount = 400;

    /// <summary>The character between the cells, if the sheet is delimited text.</summary>
    public char? Separator { get; init; }

    /// <summary>The start of the file's own text, if the rows do not show who published it.</summary>
    public string? OpeningText { get; init; }

    public static Sheet FromRows(string file, string kind, IEnumerable<TableRow> rows) =>
        new(file, kind, () => new EnumeratedRows(rows));

    /// <summary>Writes a number as a cell whose point cannot be taken for a thousands separator.</summary>
    public static string FormatNumber(double number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        var needsExponent = text.Contains('.') && !text.Contains('E');
        return needsExponent ? text + "E0" : text;
    }

    /// <summary>Creates a sheet from the same source with other rows.</summary>
    public Sheet WithRows(IEnumerable<TableRow> rows) => this with { Open = () => new EnumeratedRows(rows) };

    /// <summary>Reads the rows that are not empty, one at a time.</summary>
    public IEnumerable<TableRow> ReadRows()
    {
        using var rows = Open();
        while (rows.MoveNext())
        {
            if (rows.CellCount > FileLimits.MaxColumns)
            {
                throw CreateError(
                    rows.Line,
                    $"the row has more than {FileLimits.MaxColumns:N0} cells, which is the limit."
                );
            }

            yield return rows.CopyRow();
        }
    }

    /// <summary>Reads the first rows, from which the layout is worked out.</summary>
    public List<TableRow> ReadHead() => [.. ReadRows().Take(HeadRowCount)];

    public InputException CreateError(int line, string cause) => new(File, line, cause);
}
