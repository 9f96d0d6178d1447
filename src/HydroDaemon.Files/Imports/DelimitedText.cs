using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using nietras.SeparatedValues;

namespace HydroDaemon.Files.Imports;

/// <summary>CSV and its kin.</summary>
internal static class DelimitedText
{
    private const int Looked = 40_000;

    // A comma comes last, since it may also be the decimal mark.
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static Sheet Read(byte[] bytes, string file)
    {
        var encoding = TextFile.DetectEncoding(bytes);
        var start = encoding.GetString(bytes, 0, Math.Min(bytes.Length, Looked)).TrimStart('\uFEFF');
        var lines = start.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        if (start.Contains('\0'))
        {
            throw new InputException(
                file,
                1,
                "this is neither text nor a workbook that can be read. Save it as CSV or XLSX."
            );
        }

        // A spreadsheet that did not know the separator saves each whole line as one quoted cell.
        var quoted = lines
            .Where(line => line.Contains("\"\"", StringComparison.Ordinal) || line.AsSpan().ContainsAny(Separators))
            .Take(20)
            .ToList();
        if (quoted.Count > 1 && 2 * quoted.Count(line => Unquoted(line) != line) > quoted.Count)
        {
            return Read(
                Encoding.UTF8.GetBytes(
                    string.Join('\n', TextFile.Decode(bytes).ReplaceLineEndings("\n").Split('\n').Select(Unquoted))
                ),
                file
            );
        }

        var separator = SeparatorOf(lines);
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            DisableColCountCheck = true,
            Trim = SepTrim.All,
        };
        return new Sheet(file, "table", () =>
            new Cursor(options.From(new StreamReader(new MemoryStream(bytes), encoding, true, 1 << 16)), file)
        )
        {
            Separator = separator,
        };
    }

    private static string Unquoted(string line) =>
        line.TrimEnd(Separators) is ['"', .. var inner, '"']
        && !inner.Replace("\"\"", "").Contains('"')
        && inner.AsSpan().ContainsAny(Separators)
            ? inner.Replace("\"\"", "\"")
            : line;

    // The one that most lines with a digit have outside quotes.
    private static char SeparatorOf(string[] lines)
    {
        var bare = lines
            .Where(line => line.AsSpan().ContainsAnyInRange('0', '9'))
            .TakeLast(200)
            .Select(line => string.Concat(line.Split('"').Where((_, i) => i % 2 == 0)).Trim(' '))
            .ToList();
        var counts = Array.ConvertAll(Separators, separator => bare.Count(line =>
                separator switch
                {
                    // An area such as BZN|CH has one, and a line may be padded with tabs.
                    '|' => line.Contains('|')
                        && !line.Contains("N|", StringComparison.Ordinal)
                        && !line.Contains("A|", StringComparison.Ordinal),
                    '\t' => line.Contains('\t') && (line.Trim().Contains('\t') || !line.AsSpan().ContainsAny(';', ',')),
                    _ => line.Contains(separator),
                }
            ));
        return Separators[Array.FindIndex(counts, count => 2 * count > counts.Max() || counts.Max() == 0)];
    }

    private sealed class Cursor(SepReader reader, string file) : Rows
    {
        private int line,
            lastLine,
            count;

        public override int Line => line;

        public override int Count => count;

        public override ReadOnlySpan<char> this[int column] =>
            column < count ? reader.Current[column].Span.Trim().TrimEnd('\u001A') : [];

        public override void Dispose()
        {
            reader.Dispose();
            base.Dispose();
        }

        protected override bool Advance()
        {
            if (!reader.MoveNext())
            {
                return false;
            }

            var row = reader.Current;
            (line, count) = (++lastLine, row.ColCount);
            var text = row.Span;
            for (var next = text.IndexOfAny('\n', '\r'); next >= 0; next = text.IndexOfAny('\n', '\r'))
            {
                // A cell may hold line breaks, but not the rows that follow it.
                lastLine += text[next..] is ['\r', '\n', ..] ? 0 : 1;
                text = text[(next + 1)..];
                if (
                    text[..Math.Min(text.Length, 40)].TrimStart('"')
                        is [>= '0' and <= '9', >= '0' and <= '9' or '.' or '/', ..] own
                    && own.ContainsAny(Separators)
                )
                {
                    throw new InputException(file, line, "a quote opens here and is not closed in its line.");
                }
            }

            return true;
        }
    }
}
