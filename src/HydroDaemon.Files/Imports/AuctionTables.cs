using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports;

/// <summary>
/// Results of reserve auctions, whose delivery is in the name of a product or a tender.
/// A list of bids becomes the MW awarded, their mean price and the highest price accepted, per MW and hour.
/// </summary>
internal sealed partial class AuctionTables(Sheet sheet, TableRow header, FileHints hints)
{
    // The hours of a week's German peak and off-peak products, holidays aside.
    private const double PeakHours = 60;
    private const double OffPeakHours = 108;

    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["CET"];

    /// <summary>A table of plain series, or null for any other table.</summary>
    public static Sheet? AsSeries(Sheet sheet, List<TableRow> head, FileHints hints)
    {
        foreach (var tables in head.Take(20).Select(row => new AuctionTables(sheet, row, hints)))
        {
            var (isSwiss, awarded) = (
                tables.Column("^Ausschreibung$") >= 0,
                tables.Column("^(Zugesprochenes.Volumen|BEZUSCHLAGTE.LEISTUNG|ALLOCATED.CAPACITY)")
            );
            if (
                (isSwiss && awarded >= 0)
                || (tables.Column("^(DATE_FROM|DATUM.VON)$") >= 0 && tables.Column("^PRODU[CK]T(.?NAME)?$") >= 0)
            )
            {
                return Sheet.Of(
                    sheet.File,
                    sheet.Kind,
                    awarded < 0 ? tables.Overview() : tables.Bids(awarded, isSwiss)
                ) with
                {
                    Separator = sheet.Separator,
                };
            }
        }

        return null;
    }

    private static int Int(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static string Text(LocalDateTime time) => $"{time:uuuu-MM-dd HH:mm}";

    private int Column(string pattern) =>
        Array.FindIndex(header.Cells, cell => Regex.IsMatch(cell, pattern, RegexOptions.IgnoreCase));

    // A row of one cell without a digit at its start is a note.
    private List<TableRow> Rows() =>
        [.. sheet.All().Where(row => row.Line > header.Line && (row.Filled > 2 || row[0] is [>= '0' and <= '9', ..]))];

    private List<TableRow> Overview()
    {
        var columns = GermanColumns();
        int[] kept = [.. Enumerable.Range(0, header.Cells.Length).Except(columns)];
        return
        [
            new(header.Line, ["start", "end", "product", .. kept.Select(i => header[i])]),
            .. from row in Rows()
            let delivery = German(row, columns)
            select new TableRow(
                row.Line,
                [Text(delivery.Start), Text(delivery.End), delivery.Product, .. kept.Select(i => row[i])]
            ),
        ];
    }

    private int[] GermanColumns() =>
        [Column("^(DATE_FROM|DATUM.VON)$"), Column("^(DATE_TO|DATUM.BIS)$"), Column("^PRODU[CK]T(.?NAME)?$")];

    private List<TableRow> Bids(int awarded, bool isSwiss)
    {
        var (rows, columns) = (
            Rows(),
            isSwiss ? [Column("^Ausschreibung$"), Column("^Beschreibung$")] : GermanColumns()
        );
        var price =
            isSwiss && Column("^Preis$") is >= 0 and var hourly ? hourly : Column("LEISTUNGSPREIS|CAPACITY.PRICE");
        if (price < 0)
        {
            throw sheet.Error(header.Line, "the list of bids has no price for capacity.");
        }

        var (mws, prices) = (Numbers(rows, awarded), Numbers(rows, price));
        var lots = rows.Select(
            (row, i) =>
            {
                var (product, start, end) = isSwiss ? Swiss(row, columns) : German(row, columns);
                var unit = UnitText.In(isSwiss ? row[price + 1].TrimEnd('*') : header[price])
                    ?? (isSwiss ? "CHF/MW" : "EUR/MW");
                var hours =
                    unit.EndsWith('h') ? 1
                    : product.EndsWith("HT", StringComparison.Ordinal) ? PeakHours
                    : product.EndsWith("NT", StringComparison.Ordinal) ? OffPeakHours
                    : (Zone.AtLeniently(end) - Zone.AtLeniently(start)).TotalHours;
                return (
                    Lot: (Product: product, Start: start, End: end, Unit: $"{unit.Split('/')[0]}/MW/h"),
                    row.Line,
                    Mw: mws[i],
                    Price: prices[i] / hours
                );
            }
        );
        return
        [
            new(header.Line, ["start", "end", "product", "unit", "mean price", "marginal price", "awarded [MW]"]),
            .. from bid in lots
            where bid.Mw > 0
            group bid by bid.Lot into lot
            let mw = lot.Sum(bid => bid.Mw)
            select new TableRow(
                lot.First().Line,
                [
                    Text(lot.Key.Start),
                    Text(lot.Key.End),
                    lot.Key.Product,
                    lot.Key.Unit,
                    Sheet.Exact(lot.Sum(bid => bid.Mw * bid.Price) / mw),
                    Sheet.Exact(lot.Max(bid => bid.Price)),
                    Sheet.Exact(mw),
                ]
            ),
        ];
    }

    private List<double> Numbers(List<TableRow> rows, int index)
    {
        var column = new NumberColumn(hints.DecimalMark);
        rows.ForEach(row => column.Add(row[index], row.Line));
        column.Settle(
            Column("^Ausschreibung$") >= 0 ? '.'
                : sheet.Separator == ';' ? ','
                : null,
            false
        );
        return column.Fault is var (line, cause) ? throw sheet.Error(line, cause) : column.Values;
    }

    // POS_04_08 is a block of one day. Any other product lasts from the first day to the last.
    private (string Product, LocalDateTime Start, LocalDateTime End) German(TableRow row, int[] columns)
    {
        var (first, product) = (Day(row[columns[0]]), row[columns[2]].ToUpperInvariant());
        var last = columns[1] < 0 ? first : Day(row[columns[1]]);
        return Block().Match(product) is { Success: true, Groups: var block }
                ? (block[1].Value, first.PlusHours(Int(block[2])), last.PlusHours(Int(block[3])))
            : product.Any(char.IsAsciiDigit)
                ? throw sheet.Error(
                    row.Line,
                    $"'{Excerpt.Of(product)}' is no capacity product such as POS_04_08 or NEG_HT."
                )
            : (product, first, last.PlusDays(1));

        LocalDateTime Day(string cell) =>
            NumberColumn.Parse(cell, '.') is > 20_000 and < 80_000 and var serial
                ? new LocalDateTime(1899, 12, 30, 0, 0).PlusDays((int)serial)
            : StampScanner.Read(cell, hints.DateOrder, out var stamp) == Reading.Valid
            && !(stamp.IsOrderOpen && hints.DateOrder is null)
                ? Instant.FromUnixTimeSeconds(stamp.Start.Seconds).InUtc().LocalDateTime
            : throw sheet.Error(
                row.Line,
                $"'{Excerpt.Of(cell)}' is not a date such as 31.03.2024. {FileHints.DescribeHowToSpecify("dateOrder", "dmy or mdy")}"
            );
    }

    // SRL_24_KW06 is a week and TRL-_15_03_29 a day, whose block is in the description.
    private (string Product, LocalDateTime Start, LocalDateTime End) Swiss(TableRow row, int[] columns)
    {
        var (tender, description) = (Tender().Match(row[columns[0]]).Groups, row[columns[1]]);
        var (year, isWeek) = (tender[0].Success ? 2000 + (Int(tender["year"]) % 100) : 0, tender["week"].Success);
        var date = (
            year == 0 ? null
            : isWeek ? Stamp.WeekOf(year, Int(tender["week"]))
            : Stamp.DateOf(year, Int(tender["month"]), Int(tender["day"]))
        )
            ?? throw sheet.Error(
                row.Line,
                $"'{Excerpt.Of(row[columns[0]])}' is no tender such as SRL_24_KW06 or TRL+_24_03_29."
            );
        var day = Instant.FromUnixTimeSeconds(date).InUtc().LocalDateTime;
        return isWeek ? (description, day, day.PlusDays(7))
            : Hours().Match(description) is { Success: true, Groups: var block } match
                ? (
                    $"{description[..match.Index].Trim()} blocks",
                    day.PlusHours(Int(block[1])),
                    day.PlusHours(Int(block[2]) is 0 ? 24 : Int(block[2]))
                )
            : ($"{description} days", day, day.PlusDays(1));
    }

    [GeneratedRegex("^([A-Z]+)_([0-2][0-9])_([0-2][0-9])$")]
    private static partial Regex Block();

    [GeneratedRegex(
        "^[^_]+_(?<year>[0-9]{2}|[0-9]{4})_(KW(?<week>[0-9]{1,2})|(?<month>[0-9]{2})_(?<day>[0-9]{2}))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Tender();

    [GeneratedRegex("([0-2][0-9]):00 ?(?:bis|-|to) ?([0-2][0-9]):00", RegexOptions.IgnoreCase)]
    private static partial Regex Hours();
}
