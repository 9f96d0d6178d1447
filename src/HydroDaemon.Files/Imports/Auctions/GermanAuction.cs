using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Files.Imports.Times.Stamps;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Files.Imports.Auctions;

/// <summary>The results of regelleistung.net, which give a first day, a last day and a product in each row.</summary>
internal sealed partial class GermanAuction(AuctionTable table, FileHints hints) : IAuctionFormat
{
    // A spreadsheet may keep a date as the days since its day 0. These bounds are in the years 1954 and 2119.
    private const double MinSerialDate = 20_000;
    private const double MaxSerialDate = 80_000;
    private static readonly LocalDateTime SerialDateZero = new(1899, 12, 30, 0, 0);

    private readonly int firstDayColumn = table.FindColumn(FirstDayHeading());
    private readonly int lastDayColumn = table.FindColumn(LastDayHeading());
    private readonly int productColumn = table.FindColumn(ProductHeading());

    public int PriceColumn { get; } = table.CapacityPriceColumn;

    public char? DecimalMark => table.Sheet.Separator == ';' ? ',' : null;

    /// <summary>Returns the format if a table has its columns, and otherwise null.</summary>
    public static GermanAuction? RecognizeFormat(AuctionTable table, FileHints hints)
    {
        var hasColumns = table.FindColumn(FirstDayHeading()) >= 0 && table.FindColumn(ProductHeading()) >= 0;
        return hasColumns ? new GermanAuction(table, hints) : null;
    }

    /// <summary>
    /// Reads a table with a row for each lot. Its days and product become a delivery, and the rest stays.
    /// </summary>
    public List<TableRow> ReadOverview()
    {
        var header = table.Header;
        int[] deliveryColumns = [firstDayColumn, lastDayColumn, productColumn];
        var keptColumns = Enumerable.Range(0, header.Cells.Length).Except(deliveryColumns).ToList();

        TableRow ReplaceDelivery(TableRow row, string[] deliveryCells) =>
            new(row.Line, [.. deliveryCells, .. keptColumns.Select(column => row[column])]);

        var dataRows = table.ReadDataRows().Select(row => ReplaceDelivery(row, ReadDelivery(row).FormatCells()));
        return [ReplaceDelivery(header, Delivery.Headings), .. dataRows];
    }

    /// <summary>Reads a block of hours such as POS_04_08, or a product such as NEG_HT that lasts whole days.</summary>
    public Delivery ReadDelivery(TableRow row)
    {
        var firstDay = ReadDay(row, firstDayColumn);
        var lastDay = lastDayColumn < 0 ? firstDay : ReadDay(row, lastDayColumn);
        var product = row[productColumn].ToUpperInvariant();

        var block = BlockProduct().Match(product);
        if (block.Success)
        {
            var startHour = int.Parse(block.Groups["startHour"].ValueSpan, CultureInfo.InvariantCulture);
            var endHour = int.Parse(block.Groups["endHour"].ValueSpan, CultureInfo.InvariantCulture);
            var direction = block.Groups["direction"].Value;
            return new Delivery(direction, firstDay.PlusHours(startHour), lastDay.PlusHours(endHour));
        }

        if (product.Any(char.IsAsciiDigit))
        {
            throw table.Sheet.CreateError(
                row.Line,
                $"'{Excerpt.Shorten(product)}' is no capacity product such as POS_04_08 or NEG_HT."
            );
        }

        return new Delivery(product, firstDay, lastDay.PlusDays(1));
    }

    public string ReadPriceUnit(TableRow row) => UnitText.FindInHeading(table.Header[PriceColumn]) ?? "EUR/MW";

    private LocalDateTime ReadDay(TableRow row, int column)
    {
        var cell = row[column];
        var number = NumberCell.Parse(cell, '.');
        if (number is > MinSerialDate and < MaxSerialDate)
        {
            return SerialDateZero.PlusDays((int)number);
        }

        var reading = StampScanner.Read(cell, hints.DateOrder, out var stamp);
        var isAmbiguous = stamp.IsDateOrderAmbiguous && hints.DateOrder is null;
        if (reading != Reading.Valid || isAmbiguous)
        {
            var howToSpecify = FileHints.DescribeHowToSpecify("dateOrder", "dmy or mdy");
            throw table.Sheet.CreateError(
                row.Line,
                $"'{Excerpt.Shorten(cell)}' is not a date such as 31.03.2024. {howToSpecify}"
            );
        }

        return Seconds.ToLocalDateTime(stamp.Start.Seconds);
    }

    /// <summary>Matches <c>DATE_FROM</c> and <c>DATUM VON</c>.</summary>
    [GeneratedRegex("^(DATE_FROM|DATUM.VON)$", RegexOptions.IgnoreCase)]
    private static partial Regex FirstDayHeading();

    /// <summary>Matches <c>DATE_TO</c> and <c>DATUM BIS</c>.</summary>
    [GeneratedRegex("^(DATE_TO|DATUM.BIS)$", RegexOptions.IgnoreCase)]
    private static partial Regex LastDayHeading();

    /// <summary>Matches <c>PRODUCT</c> and <c>PRODUKTNAME</c>.</summary>
    [GeneratedRegex("^PRODU[CK]T(.?NAME)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ProductHeading();

    /// <summary>Matches <c>POS_04_08</c> and <c>NEGPOS_20_24</c>.</summary>
    [GeneratedRegex("^(?<direction>[A-Z]+)_(?<startHour>[0-2][0-9])_(?<endHour>[0-2][0-9])$")]
    private static partial Regex BlockProduct();
}
