using System.Globalization;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports.Times;
using HydroDaemon.Files.Imports.Times.Stamps;
using NodaTime;

namespace HydroDaemon.Files.Imports.Auctions;

/// <summary>
/// Swissgrid's list of bids. The name of a tender gives a week or a day, and the description gives the product and
/// any block of hours.
/// </summary>
internal sealed partial class SwissAuction(AuctionTable table) : IAuctionFormat
{
    // A tender's year may have only two digits.
    private const int FirstYearOfCentury = 2000;
    private const int YearsPerCentury = 100;

    private readonly int tenderColumn = table.FindColumn(TenderHeading());
    private readonly int descriptionColumn = table.FindColumn(DescriptionHeading());

    public int PriceColumn { get; } = FindPriceColumn(table);

    public char? DecimalMark => '.';

    /// <summary>Returns the format if a table has its columns, and otherwise null.</summary>
    public static SwissAuction? RecognizeFormat(AuctionTable table) =>
        table.FindColumn(TenderHeading()) >= 0 ? new SwissAuction(table) : null;

    public Delivery ReadDelivery(TableRow row)
    {
        var tender = TenderName().Match(row[tenderColumn]);
        if (FindFirstDay(tender) is not { } day)
        {
            throw table.Sheet.CreateError(
                row.Line,
                $"'{Excerpt.Shorten(row[tenderColumn])}' is no tender such as SRL_24_KW06 or TRL+_24_03_29."
            );
        }

        var description = row[descriptionColumn];
        if (tender.Groups["week"].Success)
        {
            return new Delivery(description, day, day.PlusWeeks(1));
        }

        var block = BlockHours().Match(description);
        if (!block.Success)
        {
            return new Delivery($"{description} days", day, day.PlusDays(1));
        }

        var start = day.PlusHours(ReadNumber(block, "startHour"));
        var endHour = ReadNumber(block, "endHour");
        var end = endHour == 0 ? day.PlusDays(1) : day.PlusHours(endHour);
        return new Delivery($"{description[..block.Index].Trim()} blocks", start, end);
    }

    /// <summary>Reads the cell to the right of the price, such as <c>CHF/MWh*</c>.</summary>
    public string ReadPriceUnit(TableRow row) => UnitText.FindInHeading(row[PriceColumn + 1].TrimEnd('*')) ?? "CHF/MW";

    private static int FindPriceColumn(AuctionTable table)
    {
        var hourlyPriceColumn = table.FindColumn(HourlyPriceHeading());
        return hourlyPriceColumn >= 0 ? hourlyPriceColumn : table.CapacityPriceColumn;
    }

    /// <summary>
    /// Returns the midnight at which a tender's week or day starts, or null if there is no such date.
    /// </summary>
    private static LocalDateTime? FindFirstDay(Match tender)
    {
        if (!tender.Success)
        {
            return null;
        }

        var year = FirstYearOfCentury + (ReadNumber(tender, "year") % YearsPerCentury);
        var seconds = tender.Groups["week"].Success
            ? Stamp.FindWeekStart(year, ReadNumber(tender, "week"))
            : Stamp.FindDate(year, ReadNumber(tender, "month"), ReadNumber(tender, "day"));
        return seconds is null ? null : Seconds.ToLocalDateTime(seconds.Value);
    }

    private static int ReadNumber(Match match, string groupName) =>
        int.Parse(match.Groups[groupName].ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>Matches <c>Ausschreibung</c>.</summary>
    [GeneratedRegex("^Ausschreibung$", RegexOptions.IgnoreCase)]
    private static partial Regex TenderHeading();

    /// <summary>Matches <c>Beschreibung</c>.</summary>
    [GeneratedRegex("^Beschreibung$", RegexOptions.IgnoreCase)]
    private static partial Regex DescriptionHeading();

    /// <summary>Matches <c>Preis</c>, but not <c>Leistungspreis</c>, which is for the whole delivery.</summary>
    [GeneratedRegex("^Preis$", RegexOptions.IgnoreCase)]
    private static partial Regex HourlyPriceHeading();

    /// <summary>Matches the week <c>SRL_24_KW06</c> and the day <c>TRL-_15_03_29</c>.</summary>
    [GeneratedRegex(
        "^[^_]+_(?<year>[0-9]{2}|[0-9]{4})_(KW(?<week>[0-9]{1,2})|(?<month>[0-9]{2})_(?<day>[0-9]{2}))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TenderName();

    /// <summary>Matches <c>04:00 bis 08:00</c> and <c>20:00-00:00</c>.</summary>
    [GeneratedRegex("(?<startHour>[0-2][0-9]):00 ?(?:bis|-|to) ?(?<endHour>[0-2][0-9]):00", RegexOptions.IgnoreCase)]
    private static partial Regex BlockHours();
}
