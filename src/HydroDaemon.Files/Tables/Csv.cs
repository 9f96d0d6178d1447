using System.Text;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using nietras.SeparatedValues;
using NodaTime;

namespace HydroDaemon.Files.Tables;

/// <summary>Writes tables as CSV that is safe to open in a spreadsheet program.</summary>
/// <remarks>A cell is a number, a text, an <see cref="Instant"/>, or null for an empty one.</remarks>
internal static partial class Csv
{
    // What a solver leaves beyond so many decimals is noise, such as 1e-13 for 0.
    private const int MaxDecimals = 9;

    /// <summary>Writes rows whose cells are in the order of the headers.</summary>
    public static byte[] ToBytes(string[] headers, IEnumerable<object?[]> rows)
    {
        using var bytes = new MemoryStream();
        Write(bytes, headers, rows);
        return bytes.ToArray();
    }

    /// <summary>Writes a file row by row, for a table that may be too large to hold in memory.</summary>
    public static void Write(string path, string[] headers, IEnumerable<object?[]> rows) =>
        Write(File.Create(path), headers, rows);

    /// <summary>Copies a file that this class wrote, with a last column that has the same number in every row.</summary>
    public static byte[] AppendColumn(byte[] csv, string header, double value)
    {
        var copy = new StringBuilder();
        var nextCell = header;
        var isInQuotes = false;
        foreach (var character in Encoding.UTF8.GetString(csv))
        {
            isInQuotes ^= character == '"';

            // The two characters of a Windows line break end one row.
            var endsRow = !isInQuotes && (character is '\r' or '\n') && copy[^1] != '\r';
            if (endsRow)
            {
                copy.Append(',').Append(nextCell);
                nextCell = FormatCell(value);
            }

            copy.Append(character);
        }

        return Encoding.UTF8.GetBytes(copy.ToString());
    }

    private static void Write(Stream stream, string[] headers, IEnumerable<object?[]> rows)
    {
        // This encoding writes a byte order mark, without which spreadsheet programs do not read UTF-8.
        using var text = new StreamWriter(stream, Encoding.UTF8);
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(text);
        var columns = Array.ConvertAll(headers, EscapeFormulas);
        writer.Header.Add(columns);
        foreach (var cells in rows)
        {
            using var row = writer.NewRow();
            foreach (var (column, value) in columns.Zip(cells))
            {
                row[column].Set(FormatCell(value));
            }
        }
    }

    private static string FormatCell(object? value) =>
        value switch
        {
            double number when !double.IsFinite(number) => "",
            double number => $"{WireJson.RoundToTenDigits(Math.Round(number, MaxDecimals))}",
            Instant time => WireJson.FormatTime(time),
            string text => EscapeFormulas(text),
            _ => $"{value}",
        };

    /// <summary>Puts an apostrophe before whatever a spreadsheet program would run as a formula.</summary>
    private static string EscapeFormulas(string text) => FormulaStart().Replace(text, "'");

    // A program that splits lines at semicolons or tabs also starts a cell in the middle of ours.
    [GeneratedRegex("""(?<=(^|[;\t\r\n])[ "]*)(?=[=+@-])""")]
    private static partial Regex FormulaStart();
}
