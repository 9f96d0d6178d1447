namespace HydroDaemon.Files.Imports.Auctions;

/// <summary>How one grid operator writes its list of bids.</summary>
internal interface IAuctionFormat
{
    /// <summary>The column of the price for capacity, or -1 if there is none.</summary>
    int PriceColumn { get; }

    /// <summary>The decimal mark to assume where the numbers leave it open.</summary>
    char? DecimalMark { get; }

    Delivery ReadDelivery(TableRow row);

    /// <summary>Returns the unit of a bid's price, such as EUR/MW or CHF/MWh.</summary>
    string ReadPriceUnit(TableRow row);
}
