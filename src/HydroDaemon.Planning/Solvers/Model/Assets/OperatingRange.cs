using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>
/// Holds the column of a machine's load in one block, and the range in which that load must leave
/// <see cref="Headroom"/> if the machine holds reserve.
/// </summary>
/// <param name="Column">The column of the load, in MW.</param>
/// <param name="FloorMw">The lowest load while spinning reserve is held. A machine that holds none may stand still.</param>
/// <param name="CeilingMw">The highest load.</param>
internal readonly record struct OperatingRange(int Column, double FloorMw, double CeilingMw)
{
    public double WidthMw => CeilingMw - FloorMw;

    /// <summary>Whether reserve that is already held takes up the machine throughout the block.</summary>
    public bool HoldsReserve { get; init; }

    /// <summary>The MW above the ceiling that are kept for reserve from standstill which is already held.</summary>
    public double HeldStandingMw { get; init; }

    /// <summary>The column of the load plus the room that short products need above it.</summary>
    public int TopColumn { get; init; } = Column;

    /// <summary>The column of the load less the room that short products need below it.</summary>
    public int BottomColumn { get; init; } = Column;

    /// <summary>
    /// The column of the share of the hours in which the machine holds short products, where that matters.
    /// </summary>
    public int? HoldingShareColumn { get; init; }

    /// <summary>The MW that a product can use. Reserve from standstill can use those below the floor too.</summary>
    public double WidthMwFor(ReserveProduct product) => product.FromStandstill ? CeilingMw : WidthMw;
}
