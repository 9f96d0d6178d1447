using HydroDaemon.Files.Imports.Columns;
using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Auctions;

/// <summary>
/// Sums up a list of bids by lot: the MW awarded, their mean price and the highest price accepted, per MW and hour.
/// </summary>
internal static class BidList
{
    /// <summary>Returns a header and a row for each lot in which something was awarded.</summary>
    public static List<TableRow> SummarizeByLot(AuctionTable table, IAuctionFormat format, FileHints hints)
    {
        string[] headings = [.. Delivery.Headings, "unit", "mean price", "marginal price", "awarded [MW]"];
        var lots = ReadBids(table, format, hints).Where(bid => bid.AwardedMw > 0).GroupBy(bid => bid.Lot);
        return [new TableRow(table.Header.Line, headings), .. lots.Select(SummarizeLot)];
    }

    private static List<Bid> ReadBids(AuctionTable table, IAuctionFormat format, FileHints hints)
    {
        var rows = table.ReadDataRows();
        if (format.PriceColumn < 0)
        {
            throw table.Sheet.CreateError(table.Header.Line, "the list of bids has no price for capacity.");
        }

        var awardedMw = ReadNumbers(table.Sheet, rows, table.AwardedColumn, format, hints);
        var prices = ReadNumbers(table.Sheet, rows, format.PriceColumn, format, hints);
        return [.. rows.Select((row, index) => CreateBid(row, awardedMw[index], prices[index], format))];
    }

    private static List<double> ReadNumbers(
        Sheet sheet,
        List<TableRow> rows,
        int column,
        IAuctionFormat format,
        FileHints hints
    )
    {
        var numbers = new NumberCollector(sheet, hints.DecimalMark);
        foreach (var row in rows)
        {
            numbers.Add(row[column], row.Line);
        }

        numbers.SettleValues(format.DecimalMark, looksContinental: false);
        if (numbers.Fault is not null)
        {
            throw numbers.Fault;
        }

        return numbers.Values;
    }

    private static Bid CreateBid(TableRow row, double awardedMw, double price, IAuctionFormat format)
    {
        var delivery = format.ReadDelivery(row);
        var unit = format.ReadPriceUnit(row);
        var isPerHour = unit.EndsWith('h');
        var hourlyPrice = isPerHour ? price : price / delivery.CountHours();

        var currency = unit.Split('/')[0];
        return new Bid(row.Line, new Lot(delivery, $"{currency}/MW/h"), awardedMw, hourlyPrice);
    }

    private static TableRow SummarizeLot(IGrouping<Lot, Bid> bids)
    {
        var awardedMw = bids.Sum(bid => bid.AwardedMw);
        var meanPrice = bids.Sum(bid => bid.AwardedMw * bid.HourlyPrice) / awardedMw;
        var marginalPrice = bids.Max(bid => bid.HourlyPrice);
        string[] cells =
        [
            .. bids.Key.Delivery.FormatCells(),
            bids.Key.PriceUnit,
            Sheet.FormatNumber(meanPrice),
            Sheet.FormatNumber(marginalPrice),
            Sheet.FormatNumber(awardedMw),
        ];
        return new TableRow(bids.First().Line, cells);
    }

    private sealed record Lot(Delivery Delivery, string PriceUnit);

    private sealed record Bid(int Line, Lot Lot, double AwardedMw, double HourlyPrice);
}
