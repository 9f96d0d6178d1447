using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Files.Imports.Auctions;

/// <summary>
/// Rewrites the results of reserve auctions as plain tables. They have no column of times, since a delivery is part
/// of the name of a product or a tender.
/// </summary>
internal static class AuctionTables
{
    // Only a few titles stand above a header.
    private const int RowsSearchedForHeader = 20;

    /// <summary>
    /// Returns a sheet with a start and an end in each row, or null if this one is not of an auction.
    /// </summary>
    public static Sheet? ReshapeAsPlainTable(Sheet sheet, List<TableRow> head, FileHints hints)
    {
        foreach (var header in head.Take(RowsSearchedForHeader))
        {
            var table = new AuctionTable(sheet, header);
            if (table.ListsBids && SwissAuction.RecognizeFormat(table) is { } swiss)
            {
                return sheet.WithRows(BidList.SummarizeByLot(table, swiss, hints));
            }

            if (GermanAuction.RecognizeFormat(table, hints) is { } german)
            {
                return sheet.WithRows(
                    table.ListsBids ? BidList.SummarizeByLot(table, german, hints) : german.ReadOverview()
                );
            }
        }

        return null;
    }
}
