namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A zone is a part of the grid with one power balance, and perhaps a market.</summary>
/// <param name="Price">The market price per MWh, or null if the zone has no market.</param>
/// <param name="MaxSellMw">The most that can be sold on the market, or null for no limit.</param>
/// <param name="MaxBuyMw">The most that can be bought on the market, or null for no limit.</param>
/// <param name="DemandMw">The load that is to be served. Serving it earns nothing.</param>
/// <param name="UnservedCost">The cost of each MWh of demand that is not served, or null if all must be.</param>
internal sealed record Zone(
    string Name,
    Parameter? Price,
    Parameter? MaxSellMw,
    Parameter? MaxBuyMw,
    Parameter DemandMw,
    Parameter? UnservedCost
)
{
    /// <summary>The capacity that the zone's thermal plants that are on must have to spare, together.</summary>
    public Parameter? SpinningReserveMw { get; init; }

    /// <summary>The fee on each MWh that is bought from the market, on top of its price.</summary>
    public Parameter? GridFee { get; init; }

    /// <summary>Whether any amount can be traded without a fee, so that power is always worth the price.</summary>
    public bool IsOpenMarket => Price is not null && MaxSellMw is null && MaxBuyMw is null && GridFee is null;

    /// <summary>Whether the market supplies whatever the zone lacks.</summary>
    public bool CanBuyAnyAmount => Price is not null && MaxBuyMw is null;
}
