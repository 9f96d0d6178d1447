using System.Text;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using nietras.SeparatedValues;
using NodaTime;

namespace HydroDaemon.Files.Tables;

/// <summary>Tables for spreadsheets.</summary>
internal static partial class Csv
{
    /// <param name="headers">Those of a table without rows.</param>
    public static byte[] ToBytes(IEnumerable<IEnumerable<(string Column, object? Value)>> rows, params string[] headers)
    {
        using var bytes = new MemoryStream();
        Write(bytes, rows, headers);
        return bytes.ToArray();
    }

    public static byte[] ToBytes(string[] headers, IEnumerable<object?[]> rows) =>
        ToBytes(rows.Select(row => headers.Zip(row)), headers);

    public static void Write(string path, IEnumerable<IEnumerable<(string Column, object? Value)>> rows) =>
        Write(File.Create(path), rows, []);

    private static void Write(
        Stream stream,
        IEnumerable<IEnumerable<(string Column, object? Value)>> rows,
        string[] headers
    )
    {
        // The mark makes spreadsheets read the names as UTF-8.
        using var text = new StreamWriter(stream, Encoding.UTF8);
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(text);
        writer.Header.Add(Array.ConvertAll(headers, AsText));
        foreach (var cells in rows)
        {
            using var row = writer.NewRow();
            foreach (var (column, value) in cells)
            {
                row[AsText(column)]
                    .Set(
                        value switch
                        {
                            double number => double.IsFinite(number)
                                ? $"{WireJson.RoundToTenDigits(Math.Round(number, 9))}"
                                : "",
                            Instant time => WireJson.FormatTime(time),
                            string words => AsText(words),
                            _ => $"{value}",
                        }
                    );
            }
        }
    }

    private static string AsText(string text) => FormulaStart().Replace(text, "'");

    // A spreadsheet that splits at semicolons would also start a cell inside ours.
    [GeneratedRegex("""(?<=(^|[;\t\r\n])[ "]*)(?=[=+@-])""")]
    private static partial Regex FormulaStart();
}
