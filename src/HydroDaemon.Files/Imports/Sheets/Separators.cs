namespace HydroDaemon.Files.Imports.Sheets;

/// <summary>The characters that may stand between the cells of delimited text.</summary>
internal static class Separators
{
    // The last lines of a sample are counted, since the first may be a preamble in another style.
    private const int CountedLines = 200;

    // An earlier one is preferred. The comma comes last, since it may also be the decimal mark.
    private static readonly char[] Candidates = ['\t', ';', '|', ','];

    public static bool OccurIn(ReadOnlySpan<char> text) => text.ContainsAny(Candidates);

    public static string TrimEnd(string line) => line.TrimEnd(Candidates);

    /// <summary>Chooses the first candidate that splits over half as many lines of data as the best one.</summary>
    public static char DetectSeparator(string[] lines)
    {
        var dataLines = lines
            .Where(line => line.AsSpan().ContainsAnyInRange('0', '9'))
            .TakeLast(CountedLines)
            .Select(RemoveQuotedText)
            .ToList();
        var lineCounts = Array.ConvertAll(Candidates, candidate =>
            dataLines.Count(line => SplitsLine(candidate, line))
        );
        var maxCount = lineCounts.Max();
        if (maxCount == 0)
        {
            return Candidates[0];
        }

        return Candidates[Array.FindIndex(lineCounts, count => 2 * count > maxCount)];
    }

    private static string RemoveQuotedText(string line)
    {
        var outsideQuotes = line.Split('"').Where((_, index) => index % 2 == 0);
        return string.Concat(outsideQuotes).Trim(' ');
    }

    private static bool SplitsLine(char separator, string line)
    {
        if (!line.Contains(separator))
        {
            return false;
        }

        return separator switch
        {
            '|' => !NamesEntsoeArea(line),
            '\t' => !IsOnlyPaddedWithTabs(line),
            _ => true,
        };
    }

    /// <summary>Whether a line has the name of an area such as <c>BZN|CH</c> or <c>CTA|CH</c>.</summary>
    private static bool NamesEntsoeArea(string line) =>
        line.Contains("N|", StringComparison.Ordinal) || line.Contains("A|", StringComparison.Ordinal);

    private static bool IsOnlyPaddedWithTabs(string line) =>
        !line.Trim().Contains('\t') && line.AsSpan().ContainsAny(';', ',');
}
