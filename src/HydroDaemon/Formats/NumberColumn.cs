using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Planning;

namespace HydroDaemon.Formats;

/// <summary>Reads a column of numbers. The decimal mark is that of the whole column, and is never guessed.</summary>
internal static partial class NumberColumn
{
    private static readonly SearchValues<char> Plain = SearchValues.Create("0123456789-.");
    private static readonly HashSet<string> Gaps =
        new(["", "-", "–", "--", "NA", "N/A", "#N/A", "n/e", "NaN", "null", "None"], StringComparer.OrdinalIgnoreCase);

    public static bool IsValue(string cell) => Gaps.Contains(cell) || Parse(cell, ',') is not null || Parse(cell, '.') is not null;

    /// <returns>NaN for a gap.</returns>
    public static double[] Read(IReadOnlyList<(int Line, string Text)> cells, string file)
    {
        var mark = DecimalMark(cells, file);
        return [.. cells.Select(cell => Gaps.Contains(cell.Text) ? double.NaN : Parse(cell.Text, mark)
            ?? throw new InputException(file, cell.Line, $"'{cell.Text}' is not a number like the others in its column. Leave a gap empty."))];
    }

    private static char DecimalMark(IReadOnlyList<(int Line, string Text)> cells, string file)
    {
        var marked = cells.Where(cell => cell.Text.AsSpan().ContainsAny('.', ','));
        foreach (var (_, text) in marked)
        {
            var (point, comma) = (Parse(text, '.') is not null, Parse(text, ',') is not null);
            if (point != comma)
            {
                return point ? '.' : ',';
            }
        }

        return marked.FirstOrDefault(cell => cell.Text.Contains(',') && Parse(cell.Text, ',') is not null) is ( > 0, { } unclear) first
            ? throw new InputException(file, first.Line, $"the comma in '{unclear}' may mark decimals or thousands. Write the numbers with a decimal point.")
            : '.';
    }

    private static double? Parse(string text, char mark)
    {
        var grouping = mark == '.' ? ',' : '.';
        if (text.AsSpan().ContainsAnyExcept(Plain) || mark != '.')
        {
            text = Grouped()
                .Replace(text.Replace('−', '-'), match => match.Groups[1].Value[0] == mark ? match.Value : match.Value.Replace(match.Groups[1].Value, ""));
            text = text.Contains(grouping) ? "" : text.Replace(mark, '.');
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= 1e15 ? number : null;
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\1[0-9]{3})*(?![0-9])")]
    private static partial Regex Grouped();
}
