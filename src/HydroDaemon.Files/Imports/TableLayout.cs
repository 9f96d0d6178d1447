using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <param name="Aliases">The headings as they are written.</param>
internal sealed record ValueColumn(int Index, string Name, string? Unit, string[] Aliases);

/// <summary>What the top of a table tells: where the data start, and what each column is.</summary>
internal sealed partial class TableLayout
{
    public const string Examples = "2024-03-31T22:00:00Z or 2024-03-31";

    private readonly List<TableRow> headers;
    private readonly List<TableRow> data;

    private TableLayout(List<TableRow> above, List<TableRow> data, TimeCells time)
    {
        (this.data, Time) = (data, time);
        var wide = above.FindAll(row => row.Filled > 1 || (row[0].Length == 0 && row[time.Date].Length == 0));
        var named = wide.FindLastIndex(row => row[time.Date].Length > 0 && !IsUnitRow(row));
        named = named >= 0 ? named : Math.Max(0, wide.FindLastIndex(row => !IsUnitRow(row)));
        headers = [.. wide.Skip(named), .. wide.Take(named).Reverse().TakeWhile(row => row[time.Date].Length == 0)];
        Width = (headers.Count > 0 ? headers : data[..1]).Max(row =>
            Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1
        );
        Width = Math.Max(Width, time.Columns.Max() + 1);
        Titles = string.Join('\n', above.Except(headers).SelectMany(row => row.Cells));

        var others = Enumerable.Range(0, Width).Except(time.Columns).ToList();
        Keys = others.FindAll(i => KeyName().IsMatch(Heading(i)));
        UnitColumn = others.Where(i => UnitName().IsMatch(Heading(i))).Select(i => (int?)i).FirstOrDefault();
        others.RemoveAll(i =>
            Keys.Contains(i)
            || UnitName().IsMatch(Heading(i))
            || (Ignored().IsMatch(Heading(i)) && others.Count > 1)
            || (i < time.Date && headers.Count > 0 && Heading(i).Length == 0)
        );
        Texts = others.Count > 1 ? others.FindAll(IsText) : [];
        var titleUnit = UnitText.OnlyOneIn(Titles);
        Values =
        [
            .. others
                .Except(Texts)
                .Select(i => new ValueColumn(
                    i,
                    NameOf(i, others),
                    headers.Select(row => UnitText.In(row[i])).FirstOrDefault(unit => unit is not null) ?? titleUnit,
                    [.. headers.Select(row => row[i]).Where(cell => cell.Length > 0)]
                )),
        ];
    }

    public TimeCells Time { get; set; }

    public int FirstLine => data[0].Line;

    public int HeaderLine => headers.Count > 0 ? headers[0].Line : FirstLine;

    public bool IsDaily =>
        data.TrueForAll(row =>
            StampScanner.Read(row[Time.Date], null, out var stamp) == Reading.NoTime || !(stamp.Clock > 0)
        ) && Time.Clock is null;

    public int Width { get; }

    /// <summary>The text above the header.</summary>
    public string Titles { get; }

    public List<ValueColumn> Values { get; }

    /// <summary>Columns that tell series apart, as in a table with a row for each area and time.</summary>
    public List<int> Keys { get; }

    /// <summary>Other columns of text. They become keys where the times would otherwise repeat.</summary>
    public List<int> Texts { get; }

    public int? UnitColumn { get; }

    /// <summary>Null if no row has a time.</summary>
    public static TableLayout? Of(List<TableRow> head)
    {
        foreach (var (i, row) in head.Index())
        {
            var (above, next) = (head[..i], head.ElementAtOrDefault(i + 1));
            var named = above.TakeLast(3).Where(one => one.Filled > 1).ToList();
            if (TimeCells.Find(row, HeadingOf, next) is not { } time)
            {
                continue;
            }

            // A title such as "Exported;2025-01-01" has a time too, but no value beside it and no such row below.
            var rest = row.Cells.Where((cell, column) => cell.Length > 0 && !time.Columns.Contains(column)).ToList();
            var isFollowed = next is null || TimeCells.Find(next, HeadingOf, row)?.Date == time.Date;
            var isFirst = row.Cells.Take(time.Date).All(cell => cell.Length == 0);
            if (
                rest.Exists(cell => NumberColumn.IsNumber(cell))
                || (isFollowed && (isFirst || named.Any(one => TimeCells.NamesATime(one[time.Date]))))
            )
            {
                return new TableLayout(above, head[i..], time);
            }

            string HeadingOf(int column) =>
                named
                    .Select(one => one[column])
                    .LastOrDefault(cell => cell.Length > 0 && cell[0] is not ('[' or '('), "");
        }

        return null;
    }

    public string Heading(int column) => headers.Count > 0 ? headers[0][column] : "";

    /// <summary>The zone that the heading of the times names.</summary>
    public DateTimeZone? Zone()
    {
        var text = string.Join(' ', headers.SelectMany(row => Time.Columns.Select(i => row[i])));
        var column = Enumerable.Range(0, Width).FirstOrDefault(i => ZoneName().IsMatch(Heading(i)), -1);
        text = column < 0 ? text : data[0][column];
        return column >= 0 && text.Contains('/') && FileHints.FindZone(text) is { } named ? named
            : WinterTime().IsMatch(text) ? FileHints.FindZone("UTC+1")
            : Offset().Match(text) is { Success: true } utc
                ? FileHints.FindZone(utc.Groups[1].Success ? utc.Groups[1].Value.Replace(" ", "") : "UTC")
            : StampScanner.ZoneIn(text.Split(' ', '(', ')', '/', '_', '[', ']')) is { } id
                ? DateTimeZoneProviders.Tzdb[id]
            : TitleInUtc().IsMatch(Titles) ? DateTimeZone.Utc
            : null;
    }

    public bool IsHeaderAgain(Rows row) =>
        headers.Exists(header => Enumerable.Range(0, Width).All(i => row[i].SequenceEqual(header[i])));

    private bool IsUnitRow(TableRow row) =>
        row.Cells.Where((cell, i) => cell.Length > 0 && !Time.Columns.Contains(i)).ToList() is [_, ..] cells
        && cells.TrueForAll(UnitText.IsUnit)
        && !TimeCells.NamesATime(row[Time.Date]);

    private bool IsText(int column) =>
        data.Where(row => row[Time.Date].AsSpan().ContainsAnyInRange('0', '9'))
            .Select(row => row[column])
            .Where(cell => !NumberColumn.IsGap(cell))
            .ToList()
            is [_, ..] cells
        && 2 * cells.Count(IsMeantAsNumber) < cells.Count;

    // One with its unit beside it is refused later, and not left out.
    private static bool IsMeantAsNumber(string cell) =>
        NumberColumn.IsNumber(cell)
        || (cell.Split(' ', 2) is [var number, var unit] && NumberColumn.IsNumber(number) && UnitText.IsUnit(unit));

    private string NameOf(int column, List<int> among)
    {
        var name = Plain(column);
        return name.Length == 0
            ? among.Count == 1
                ? "value"
                : $"column {column + 1}"
            : among.Count(other => Plain(other) == name) == 1
                ? name
                : among.Count(other => Full(other) == Full(column)) == 1
                    ? Full(column)
                    : $"{name} (column {column + 1})";

        string Plain(int i) => Boilerplate().Replace(UnitText.Without(Heading(i)), "").Trim(' ', '_', '-').Normalize();

        string Full(int i) => string.Join(' ', headers.Select(row => row[i])).Trim();
    }

    [GeneratedRegex(
        @"^(sequence|area|area.?name|map.?code|bidding.?zone|price.?area|(production|generation).?type|product|produkt|direction|tender.number|"
            + @"station(s?.?(name|id|nummer|number))?|parameter|zeitreihe|series|variable)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex KeyName();

    [GeneratedRegex("^(units?|(parameter)?einheit|enhet|currency|währung)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitName();

    [GeneratedRegex(
        "^(korrigert|kontrollert|quality|flag|status|freigabestatus|zeitpunkt_des_auftretens|id|index|nr|year|jahr|month|monat|week|kw|weekday|hour|stunde)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Ignored();

    [GeneratedRegex(
        @"\s*(Originalauflösungen|Berechnete Auflösungen|Original resolutions|Calculated resolutions|- Actual Aggregated)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Boilerplate();

    [GeneratedRegex(@"(?:UTC|GMT) ?([-+] ?\d\d?(?::00)?)?", RegexOptions.IgnoreCase)]
    private static partial Regex Offset();

    [GeneratedRegex(@"\b(times?|zeit\w*|zone)\b[^\n0-9]{0,20}\bUTC\b(?! ?[-+])", RegexOptions.IgnoreCase)]
    private static partial Regex TitleInUtc();

    [GeneratedRegex(@"^(zeitzone|time.?zone|tz)( von)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneName();

    [GeneratedRegex("winter|normalzeit|standard time", RegexOptions.IgnoreCase)]
    private static partial Regex WinterTime();
}
