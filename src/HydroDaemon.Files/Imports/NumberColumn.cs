using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports;

/// <summary>Collects a column of numbers. The decimal mark is that of the whole column, so a cell such as 1,234 waits for the others.</summary>
internal sealed partial class NumberColumn(char? given)
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Gaps = new HashSet<string>(
        [
            "",
            "-",
            "–",
            "—",
            "--",
            "---",
            ".",
            "...",
            "NA",
            "N/A",
            "n.a.",
            "#N/A",
            "#NV",
            "n/e",
            "NaN",
            "null",
            "None",
            "Lücke",
            "k.A.",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<(int Row, char Mark)> open = [];
    private (int Line, string Text) firstOpen;
    private bool hasHundreds;

    /// <summary>NaN for a gap.</summary>
    public List<double> Values { get; } = [];

    public int Numbers { get; private set; }

    /// <summary>The decimal mark, once a cell has shown it.</summary>
    public char? Mark { get; private set; } = given;

    /// <summary>The first cell that cannot be read.</summary>
    public (int Line, string Cause)? Fault { get; private set; }

    public static bool IsGap(ReadOnlySpan<char> cell) => Gaps.Contains(cell);

    public static bool IsNumber(ReadOnlySpan<char> cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    public static double? Parse(ReadOnlySpan<char> cell, char mark)
    {
        // With an exponent, either mark is the decimal one.
        var isScientific = cell.ContainsAny('E', 'e');
        if (cell.Length > 60 || !cell.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        if (
            isScientific
                ? cell.Contains(',')
                : cell.ContainsAnyExceptInRange('-', '9') || (mark != '.' && cell.Contains('.'))
        )
        {
            var text = cell.Trim('€').Trim().ToString().Replace('−', '-').Replace('–', '-');
            var (grouped, own) = (Grouped().Match(text), isScientific ? ',' : mark);
            text =
                grouped.Success && grouped.Groups[1].Value[0] != own
                    ? grouped.Value.Replace(grouped.Groups[1].Value, "") + text[grouped.Length..]
                    : text;
            cell = text.Contains(own == '.' ? ',' : '.') ? "" : text.Replace(own, '.');
        }

        return
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) <= 1e15
            ? number
            : null;
    }

    public void Add(ReadOnlySpan<char> cell, int line)
    {
        var value = Mark is { } mark ? Parse(cell, mark) : Undecided(cell, line);
        if (value is null && !IsGap(cell))
        {
            Fault ??= (line, $"'{Excerpt.Of(cell)}' is not a number like the others in its column. Leave a gap empty.");
        }

        Numbers += value is null ? 0 : 1;
        Values.Add(value ?? double.NaN);
    }

    /// <param name="others">The decimal mark of the file's other columns, or of its publisher.</param>
    /// <param name="looksContinental">Whether the file is of a kind in which a point may well mark thousands.</param>
    public void Settle(char? others, bool looksContinental)
    {
        var mark = Mark
            ?? others
            ?? (open.TrueForAll(cell => cell.Mark == '.') && !(looksContinental || hasHundreds) ? '.' : null);
        if (mark is null && open.Count > 0)
        {
            Fault ??= (
                firstOpen.Line,
                $"the {(open[0].Mark == ',' ? "comma" : "point")} in '{firstOpen.Text}' may mark decimals or thousands. "
                    + FileHints.DescribeHowToSpecify("decimalMark", "point or comma")
            );
        }

        open.FindAll(cell => cell.Mark != mark).ForEach(cell => Values[cell.Row] = Math.Round(1000 * Values[cell.Row]));

        // Gaps that are written as a number.
        foreach (ref var value in CollectionsMarshal.AsSpan(Values))
        {
            value = value is -999 or -999.9 or -999.99 or -9999 or -9999.9 or -9999.99 or -99_999 or -999_999
                ? double.NaN
                : value;
        }
    }

    private double? Undecided(ReadOnlySpan<char> cell, int line)
    {
        var at = cell.IndexOfAny('.', ',');
        if (at < 0 || cell.ContainsAny('E', 'e'))
        {
            hasHundreds |= cell.Length == 3 && char.IsAsciiDigit(cell[0]) && at < 0;
            return Parse(cell, '.');
        }

        var (point, comma) = (Parse(cell, '.'), Parse(cell, ','));
        if (point is null || comma is null)
        {
            Mark =
                point is not null ? '.'
                : comma is not null ? ','
                : null;
            return point ?? comma;
        }

        firstOpen = open.Count == 0 ? (line, cell.ToString()) : firstOpen;
        open.Add((Values.Count, cell[at]));
        return cell[at] == '.' ? point : comma;
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\1[0-9]{3})*(?![0-9])")]
    private static partial Regex Grouped();
}
