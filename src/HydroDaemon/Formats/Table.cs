using HydroDaemon.Planning;
using nietras.SeparatedValues;

namespace HydroDaemon.Formats;

internal sealed record TableRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits delimited text into rows of trimmed cells. Empty rows are left out.</summary>
internal static class Table
{
    // A comma comes last, since it may also be the decimal mark.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static IEnumerable<TableRow> Rows(string text, string file)
    {
        if (text.Contains('\0'))
        {
            throw new InputException(file, 1, "this is not a text file. Save it as CSV.");
        }

        var options = new SepReaderOptions(new Sep(Separator(text))) { HasHeader = false, Unescape = true, DisableColCountCheck = true, Trim = SepTrim.All };
        using var reader = options.FromText(text);
        for (var line = 1; reader.MoveNext();)
        {
            var cells = reader.Current[..].ToStringsArray();
            var row = new TableRow(line, Array.ConvertAll(cells, cell => cell.Trim()));
            line += 1 + cells.Sum(cell => cell.AsSpan().Count('\n'));
            if (Array.Exists(row.Cells, cell => cell.Length > 0))
            {
                yield return row;
            }
        }
    }

    // The one that most lines with a leading digit have.
    private static char Separator(string text)
    {
        var lines = text[..Math.Min(text.Length, 20_000)].Split('\n', '\r').Where(line => line.TrimStart(' ', '"', ',', ';', '\t') is [>= '0' and <= '9', ..]);
        var counts = Array.ConvertAll(Separators, separator => lines.Count(line => line.Contains(separator)));
        return Separators[Array.FindIndex(counts, count => 2 * count >= counts.Max())];
    }
}
