using System.Runtime.InteropServices;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Columns;

/// <summary>Collects the cells of one column as numbers, and learns the column's decimal mark from them.</summary>
/// <remarks>
/// A cell such as 1,234 is valid with either mark. It is first read as 1.234, and <see cref="SettleValues"/> makes it 1234
/// if its mark has turned out to separate thousands.
/// </remarks>
/// <param name="givenMark">The decimal mark that the user has named, if any.</param>
internal sealed class NumberCollector(Sheet sheet, char? givenMark)
{
    private const int DigitsPerGroup = 3;
    private const double Thousand = 1000;

    private readonly List<AmbiguousCell> ambiguousCells = [];
    private int firstAmbiguousLine;
    private string firstAmbiguousText = "";

    // 987 beside 1.234 suggests that the latter is 1234.
    private bool hasThreeDigitInteger;

    /// <summary>A value for each cell, with NaN for a gap. They are final after <see cref="SettleValues"/>.</summary>
    public List<double> Values { get; } = [];

    public bool HasNumbers { get; private set; }

    /// <summary>The decimal mark, once the user or a cell has shown it.</summary>
    public char? DecimalMark { get; private set; } = givenMark;

    /// <summary>The error for the first cell that cannot be read. It counts only if the column is used.</summary>
    public InputException? Fault { get; private set; }

    public void Add(ReadOnlySpan<char> cell, int line)
    {
        var value = DecimalMark is { } mark ? NumberCell.Parse(cell, mark) : ParseAndLearnMark(cell, line);
        if (value is not null)
        {
            HasNumbers = true;
        }
        else if (!NumberCell.IsGap(cell))
        {
            Fault ??= CreateNotANumberError(cell, line);
        }

        Values.Add(value ?? double.NaN);
    }

    /// <summary>Settles the ambiguous cells, and turns codes such as -9999 into gaps.</summary>
    /// <param name="tableMark">The decimal mark of the table's other columns, or of its publisher.</param>
    /// <param name="looksContinental">Whether the file is of a kind in which a point may well mark thousands.</param>
    public void SettleValues(char? tableMark, bool looksContinental)
    {
        var mark = DecimalMark ?? tableMark ?? AssumeMark(looksContinental);
        if (mark is null && ambiguousCells.Count > 0)
        {
            Fault ??= CreateAmbiguityError();
        }

        foreach (var cell in ambiguousCells.Where(cell => cell.Mark != mark))
        {
            Values[cell.Row] = Math.Round(Thousand * Values[cell.Row]);
        }

        foreach (ref var value in CollectionsMarshal.AsSpan(Values))
        {
            if (IsGapCode(value))
            {
                value = double.NaN;
            }
        }
    }

    private static bool IsGapCode(double value) =>
        value is -999 or -999.9 or -999.99 or -9999 or -9999.9 or -9999.99 or -99_999 or -999_999;

    private double? ParseAndLearnMark(ReadOnlySpan<char> cell, int line)
    {
        var markPosition = cell.IndexOfAny('.', ',');
        if (markPosition < 0)
        {
            hasThreeDigitInteger |= cell.Length == DigitsPerGroup && char.IsAsciiDigit(cell[0]);
            return NumberCell.Parse(cell, '.');
        }

        // A number with an exponent is read with either mark, so it tells nothing about the others.
        if (cell.ContainsAny('E', 'e'))
        {
            return NumberCell.Parse(cell, '.');
        }

        var withPoint = NumberCell.Parse(cell, '.');
        var withComma = NumberCell.Parse(cell, ',');
        if (withPoint is not null && withComma is not null)
        {
            RememberAmbiguousCell(cell, cell[markPosition], line);
            return cell[markPosition] == '.' ? withPoint : withComma;
        }

        var value = withPoint ?? withComma;
        if (value is not null)
        {
            DecimalMark = withPoint is not null ? '.' : ',';
        }

        return value;
    }

    private void RememberAmbiguousCell(ReadOnlySpan<char> cell, char mark, int line)
    {
        if (ambiguousCells.Count == 0)
        {
            firstAmbiguousLine = line;
            firstAmbiguousText = cell.ToString();
        }

        ambiguousCells.Add(new AmbiguousCell(Values.Count, mark));
    }

    /// <summary>
    /// Takes a point for the decimal mark unless something speaks against it. A comma is never assumed.
    /// </summary>
    private char? AssumeMark(bool looksContinental)
    {
        var hasOnlyPoints = ambiguousCells.TrueForAll(cell => cell.Mark == '.');
        return hasOnlyPoints && !looksContinental && !hasThreeDigitInteger ? '.' : null;
    }

    private InputException CreateNotANumberError(ReadOnlySpan<char> cell, int line) =>
        sheet.CreateError(
            line,
            $"'{Excerpt.Shorten(cell)}' is not a number like the others in its column. Leave a gap empty."
        );

    private InputException CreateAmbiguityError()
    {
        var markName = ambiguousCells[0].Mark == ',' ? "comma" : "point";
        return sheet.CreateError(
            firstAmbiguousLine,
            $"the {markName} in '{firstAmbiguousText}' may mark decimals or thousands. "
                + FileHints.DescribeHowToSpecify("decimalMark", "point or comma")
        );
    }

    /// <summary>A cell whose one point or comma has three digits after it.</summary>
    /// <param name="Row">Its position in <see cref="Values"/>.</param>
    private readonly record struct AmbiguousCell(int Row, char Mark);
}
