using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Names a turbine or a pump that may hold pooled reserve.</summary>
/// <param name="Index">The index among the portfolio's turbines, or among its pumps.</param>
internal readonly record struct PoolMachine(bool IsPump, int Index)
{
    public static PoolMachine Turbine(int index) => new(IsPump: false, index);

    public static PoolMachine Pump(int index) => new(IsPump: true, index);

    /// <summary>Lists the machines that may hold a product, turbines first.</summary>
    public static IEnumerable<PoolMachine> AllOf(ReserveProduct product) =>
        product.Turbines.Select(Turbine).Concat(product.Pumps.Select(Pump));

    /// <summary>The machine's load and range in the block just built.</summary>
    public OperatingRange RangeIn(BlockModel block) => IsPump ? block.Pumps[Index] : block.Turbines[Index];

    public int ZoneIn(Portfolio portfolio) => IsPump ? portfolio.Pumps[Index].Zone : portfolio.Turbines[Index].Zone;

    /// <summary>Finds the other half of a reversible machine. Returns null if the machine is not reversible.</summary>
    public PoolMachine? FindOtherHalf(Portfolio portfolio)
    {
        if (IsPump)
        {
            return portfolio.Pumps[Index].ReversibleTurbine is { } turbine ? Turbine(turbine) : null;
        }

        for (var pump = 0; pump < portfolio.Pumps.Count; pump++)
        {
            if (portfolio.Pumps[pump].ReversibleTurbine == Index)
            {
                return Pump(pump);
            }
        }

        return null;
    }
}

/// <summary>Holds the column of the MW of one product that one machine holds.</summary>
internal sealed record ReserveShare(PoolMachine Machine, ReserveProduct Product, int Column)
{
    /// <summary>Whether the machine may stand still while it holds the share. A pump never may.</summary>
    public bool IsStanding => Product.FromStandstill && !Machine.IsPump;

    /// <summary>The column, with the room that each of its MW needs above and below the machine's load.</summary>
    public ReserveColumn ToReserveColumn()
    {
        var perMw = Headroom.PerMwOf(Product);
        return new ReserveColumn(Column, Machine.IsPump ? perMw.OnPump() : perMw);
    }
}
