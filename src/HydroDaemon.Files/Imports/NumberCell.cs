using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace HydroDaemon.Files.Imports;

/// <summary>Reads a cell as a number, in the ways that people and spreadsheets write them.</summary>
internal static partial class NumberCell
{
    // A longer cell is text, and is not worth the attempt.
    private const int MaxLength = 60;

    // Nothing in a power system is larger, and sums of such values stay finite.
    private const double MaxMagnitude = 1e15;

    private const char MinusSign = '−';
    private const char EnDash = '–';

    private static readonly SearchValues<char> PlainWithPoint = SearchValues.Create("-0123456789.");
    private static readonly SearchValues<char> PlainWithComma = SearchValues.Create("-0123456789,");

    private static readonly string[] GapTexts =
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
    ];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> GapLookup = GapTexts
        .ToHashSet(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether a cell says that there is no value.</summary>
    public static bool IsGap(ReadOnlySpan<char> cell) => GapLookup.Contains(cell);

    /// <summary>Whether a cell is a number with a decimal point or with a decimal comma.</summary>
    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        Parse(cell, '.') is not null || Parse(cell, ',') is not null;

    /// <summary>Returns the number in a cell, or null if it is none with this decimal mark.</summary>
    public static double? Parse(ReadOnlySpan<char> cell, char decimalMark)
    {
        if (cell.Length > MaxLength || !cell.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        // A number with an exponent has no thousands separator, so either mark is the decimal one.
        if (cell.ContainsAny('E', 'e'))
        {
            return cell.Contains(',') ? ParseFormatted(cell, ',') : ParseInvariant(cell);
        }

        // Most cells are plain, and are parsed without making a string.
        var plainCharacters = decimalMark == '.' ? PlainWithPoint : PlainWithComma;
        if (cell.ContainsAnyExcept(plainCharacters))
        {
            return ParseFormatted(cell, decimalMark);
        }

        return decimalMark == '.' ? ParseInvariant(cell) : ParsePlainWithComma(cell);
    }

    private static double? ParsePlainWithComma(ReadOnlySpan<char> cell)
    {
        Span<char> buffer = stackalloc char[MaxLength];
        var withPoint = buffer[..cell.Length];
        cell.Replace(withPoint, ',', '.');
        return ParseInvariant(withPoint);
    }

    /// <summary>Parses a cell such as <c>−1.234,5 €</c>.</summary>
    private static double? ParseFormatted(ReadOnlySpan<char> cell, char decimalMark)
    {
        var withoutCurrency = cell.Trim('€').Trim().ToString();
        var withHyphen = withoutCurrency.Replace(MinusSign, '-').Replace(EnDash, '-');
        var ungrouped = RemoveThousandsSeparators(withHyphen, decimalMark);

        var otherMark = decimalMark == '.' ? ',' : '.';
        return ungrouped.Contains(otherMark) ? null : ParseInvariant(ungrouped.Replace(decimalMark, '.'));
    }

    private static string RemoveThousandsSeparators(string text, char decimalMark)
    {
        var grouped = GroupedThousands().Match(text);
        if (!grouped.Success)
        {
            return text;
        }

        var separator = grouped.Groups["separator"].Value;
        return separator[0] == decimalMark ? text : grouped.Value.Replace(separator, "") + text[grouped.Length..];
    }

    private static double? ParseInvariant(ReadOnlySpan<char> text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && Math.Abs(number) <= MaxMagnitude ? number : null;
    }

    /// <summary>Matches the whole part of <c>1.234,5</c>, <c>-12'345'678</c> and <c>1 234.5</c>.</summary>
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<separator>[.,'’\s])[0-9]{3}(?:\k<separator>[0-9]{3})*(?![0-9])")]
    private static partial Regex GroupedThousands();
}
