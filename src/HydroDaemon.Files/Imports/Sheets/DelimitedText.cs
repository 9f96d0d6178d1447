using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>Opens CSV, TSV and the like as a sheet.</summary>
internal static class DelimitedText
{
    // The separator and the quoting are judged by the start of the file: some hundred lines.
    private const int SampleBytes = 40_000;

    private const int LinesCheckedForQuoting = 20;

    private const string Quote = "\"";
    private const string EscapedQuote = "\"\"";

    public static Sheet Read(byte[] bytes, string file)
    {
        var encoding = TextFile.DetectEncoding(bytes);
        var sample = encoding.GetString(bytes, 0, Math.Min(bytes.Length, SampleBytes)).TrimStart('\uFEFF');
        if (sample.Contains('\0'))
        {
            throw new InputException(
                file,
                1,
                "this is neither text nor a workbook that can be read. Save it as CSV or XLSX."
            );
        }

        var lines = sample.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        if (AreWholeLinesQuoted(lines))
        {
            return Read(UnquoteLines(bytes), file);
        }

        var separator = Separators.DetectSeparator(lines);
        return new Sheet(file, "table", () => new DelimitedRows(bytes, encoding, separator, file))
        {
            Separator = separator,
        };
    }

    /// <summary>
    /// Whether a spreadsheet that did not know the separator has saved most lines as one quoted cell.
    /// </summary>
    private static bool AreWholeLinesQuoted(string[] lines)
    {
        var checkedLines = lines
            .Where(line => line.Contains(EscapedQuote, StringComparison.Ordinal) || Separators.OccurIn(line))
            .Take(LinesCheckedForQuoting)
            .ToList();
        var quotedCount = checkedLines.Count(line => UnquoteLine(line) != line);
        return checkedLines.Count > 1 && 2 * quotedCount > checkedLines.Count;
    }

    private static byte[] UnquoteLines(byte[] bytes)
    {
        var lines = TextFile.Decode(bytes).ReplaceLineEndings("\n").Split('\n');
        return Encoding.UTF8.GetBytes(string.Join('\n', lines.Select(UnquoteLine)));
    }

    /// <summary>Turns <c>"date,""flow"""</c> into <c>date,"flow"</c>, and leaves other lines as they are.</summary>
    private static string UnquoteLine(string line)
    {
        if (Separators.TrimEnd(line) is not ['"', .. var inner, '"'])
        {
            return line;
        }

        var isOneCell = !inner.Replace(EscapedQuote, "").Contains('"');
        return isOneCell && Separators.OccurIn(inner) ? inner.Replace(EscapedQuote, Quote) : line;
    }
}
