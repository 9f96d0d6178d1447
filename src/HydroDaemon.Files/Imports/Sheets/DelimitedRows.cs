using System.Text;
using HydroDaemon.Planning;
using nietras.SeparatedValues;

namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>A cursor over the rows of delimited text.</summary>
internal sealed class DelimitedRows(byte[] bytes, Encoding encoding, char separator, string file) : RowCursor
{
    private const int BufferBytes = 64 * 1024;

    // DOS programs end a file with this character.
    private const char EndOfFileMark = '\u001A';

    // A row of data has its first separator within this many characters, after its time.
    private const int MaxTimeCellLength = 40;

    private readonly SepReader reader = OpenReader(bytes, encoding, separator);
    private int firstLineOfRow;
    private int lastLineOfRow;
    private int cellCount;

    public override int Line => firstLineOfRow;

    public override int CellCount => cellCount;

    public override ReadOnlySpan<char> this[int column] =>
        column < cellCount ? reader.Current[column].Span.Trim().TrimEnd(EndOfFileMark) : [];

    public override void Dispose() => reader.Dispose();

    protected override bool AdvanceOneRow()
    {
        if (!reader.MoveNext())
        {
            return false;
        }

        var row = reader.Current;
        cellCount = row.ColCount;
        firstLineOfRow = lastLineOfRow + 1;
        lastLineOfRow = firstLineOfRow + CountLineBreaks(row.Span);
        return true;
    }

    private static SepReader OpenReader(byte[] bytes, Encoding encoding, char separator)
    {
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            Unescape = true,
            DisableColCountCheck = true,
            Trim = SepTrim.All,
        };
        var stream = new MemoryStream(bytes);
        return options.From(new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferBytes));
    }

    /// <summary>Whether a text starts like <c>2025-01-02,</c> or <c>2.1.2025;</c>.</summary>
    private static bool StartsLikeDataRow(ReadOnlySpan<char> text)
    {
        var start = text[..Math.Min(text.Length, MaxTimeCellLength)].TrimStart('"');
        var startsLikeDate = start is [>= '0' and <= '9', (>= '0' and <= '9') or '.' or '/', ..];
        return startsLikeDate && Separators.OccurIn(start);
    }

    /// <summary>Counts the line breaks in a row's quoted cells. Refuses a cell that swallows later rows.</summary>
    private int CountLineBreaks(ReadOnlySpan<char> rowText)
    {
        var count = 0;
        var rest = rowText;
        for (var position = rest.IndexOfAny('\n', '\r'); position >= 0; position = rest.IndexOfAny('\n', '\r'))
        {
            // CR LF is one line break, and is counted at its LF.
            if (rest[position..] is not ['\r', '\n', ..])
            {
                count++;
            }

            rest = rest[(position + 1)..];
            if (StartsLikeDataRow(rest))
            {
                throw new InputException(file, firstLineOfRow, "a quote opens here and is not closed in its line.");
            }
        }

        return count;
    }
}
