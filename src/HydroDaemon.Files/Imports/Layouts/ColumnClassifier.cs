using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports.Times;

namespace HydroDaemon.Files.Imports.Layouts;

/// <summary>
/// Gives each column beside the times its role: by its heading if that is known, or else by its cells.
/// </summary>
internal static partial class ColumnClassifier
{
    public static ColumnRoles AssignRoles(TableHeader header, TimeCells time, List<TableRow> dataRows)
    {
        var columns = Enumerable.Range(0, header.Width).Except(time.Columns).ToList();
        var keyColumns = columns.FindAll(column => KeyHeading().IsMatch(header.GetHeading(column)));
        var unitColumns = columns.FindAll(column => UnitHeading().IsMatch(header.GetHeading(column)));
        var candidates = columns.Except(keyColumns).Except(unitColumns).ToList();
        candidates.RemoveAll(column => IsUnnamedRowLabel(column, header, time));

        // A table's only column is its values, whatever it is called and whatever it holds.
        if (columns.Count > 1)
        {
            candidates.RemoveAll(column => IgnoredHeading().IsMatch(header.GetHeading(column)));
        }

        var textColumns = candidates.Count > 1 ? candidates.FindAll(column => HoldsText(column, time, dataRows)) : [];

        var names = new ColumnNames(header, candidates);
        var titleUnit = UnitText.FindOnlyUnit(header.Titles);
        var valueColumns = candidates
            .Except(textColumns)
            .Select(column => DescribeValueColumn(column, names.ChooseName(column), header, titleUnit));
        int? unitColumn = unitColumns.Count > 0 ? unitColumns[0] : null;
        return new ColumnRoles([.. valueColumns], keyColumns, textColumns, unitColumn);
    }

    /// <summary>
    /// Whether a column stands left of the times and lacks a heading, as the index of a data frame does.
    /// </summary>
    private static bool IsUnnamedRowLabel(int column, TableHeader header, TimeCells time) =>
        column < time.Date && header.Rows.Count > 0 && header.GetHeading(column).Length == 0;

    /// <summary>Whether fewer than half of a column's cells are numbers. Gaps and rows of notes do not count.</summary>
    private static bool HoldsText(int column, TimeCells time, List<TableRow> dataRows)
    {
        var cells = dataRows
            .Where(row => row[time.Date].AsSpan().ContainsAnyInRange('0', '9'))
            .Select(row => row[column])
            .Where(cell => !NumberCell.IsGap(cell))
            .ToList();
        return 2 * cells.Count(IsMeantAsNumber) < cells.Count;
    }

    // A cell such as "5 MW" counts as a number, so that its column is refused later instead of being left out.
    private static bool IsMeantAsNumber(string cell) =>
        NumberCell.IsNumber(cell)
        || (cell.Split(' ', 2) is [var number, var unit] && NumberCell.IsNumber(number) && UnitText.IsUnit(unit));

    private static ValueColumn DescribeValueColumn(int column, string name, TableHeader header, string? titleUnit)
    {
        var headings = header.ListCells(column).Where(cell => cell.Length > 0).ToArray();
        var ownUnit = headings.Select(UnitText.FindInHeading).FirstOrDefault(unit => unit is not null);
        return new ValueColumn(column, name, ownUnit ?? titleUnit, headings);
    }

    /// <summary>Matches <c>Area</c>, <c>Production Type</c>, <c>Produkt</c> and <c>Stationsnummer</c>.</summary>
    [GeneratedRegex(
        "^(sequence|area|area.?name|map.?code|bidding.?zone|price.?area|(production|generation).?type"
            + "|product|produkt|direction|tender.number"
            + "|station(s?.?(name|id|nummer|number))?|parameter|zeitreihe|series|variable)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex KeyHeading();

    /// <summary>Matches <c>Unit</c>, <c>Parametereinheit</c> and <c>Currency</c>.</summary>
    [GeneratedRegex("^(units?|(parameter)?einheit|enhet|currency|währung)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitHeading();

    /// <summary>
    /// Matches flags, row numbers and parts of the time, such as <c>Quality</c>, <c>Nr</c> and <c>KW</c>.
    /// </summary>
    [GeneratedRegex(
        "^(korrigert|kontrollert|quality|flag|status|freigabestatus|zeitpunkt_des_auftretens"
            + "|id|index|nr"
            + "|year|jahr|month|monat|week|kw|weekday|hour|stunde)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex IgnoredHeading();
}
