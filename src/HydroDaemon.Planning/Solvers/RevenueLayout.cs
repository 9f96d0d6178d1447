using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Solvers;

/// <summary>Lays out the part of the flow vector that holds revenue, which is not discounted.</summary>
/// <remarks>
/// It holds only what depends on the operation of single blocks. The pay for offers and obligations follows from their
/// MW, so a product has an entry only where reserve can be called or sold block by block.
/// </remarks>
internal sealed class RevenueLayout
{
    private readonly int firstTurbine;
    private readonly int firstPump;
    private readonly int firstGenerator;
    private readonly int firstReserve;
    private readonly Parameter[] priceByZone;

    public RevenueLayout(Portfolio portfolio, int firstEntry)
    {
        HasReserveEntries = portfolio.Reserves.Any(product =>
            product.Period < CalendarStep.Day || product.Activation is not null
        );

        firstTurbine = firstEntry;
        firstPump = firstTurbine + portfolio.Turbines.Count;
        firstGenerator = firstPump + portfolio.Pumps.Count;
        firstReserve = firstGenerator + portfolio.Generators.Count;
        ContractsEntry = firstReserve + (HasReserveEntries ? portfolio.Reserves.Count : 0);
        End = ContractsEntry + (portfolio.Contracts.Count > 0 ? 1 : 0);

        var firstMarketPrice = portfolio.Zones.FirstOrDefault(zone => zone.Price is not null)?.Price;
        priceByZone = [.. portfolio.Zones.Select(zone => zone.Price ?? firstMarketPrice ?? Parameter.Zero)];
    }

    public bool HasReserveEntries { get; }

    /// <summary>The entry of what all contracts pay above the market's price, if the portfolio has any.</summary>
    public int ContractsEntry { get; }

    /// <summary>The first entry after this part.</summary>
    public int End { get; }

    /// <summary>The entry of what a machine's energy earns at the market's price. A pump's is negative.</summary>
    /// <param name="index">The machine's index among those of its kind.</param>
    public int MachineEntry(MachineKind kind, int index) =>
        kind switch
        {
            MachineKind.Turbine => firstTurbine + index,
            MachineKind.Pump => firstPump + index,
            _ => firstGenerator + index,
        };

    /// <summary>The entry of what a product earns by calls, and by the MW that are sold block by block.</summary>
    public int ReserveEntry(int product) => firstReserve + product;

    /// <summary>The price at which a zone's energy counts: its own, or else that of the first market, or else 0.</summary>
    public Parameter PriceIn(int zone) => priceByZone[zone];
}
