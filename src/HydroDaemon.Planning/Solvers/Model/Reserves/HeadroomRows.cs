using HydroDaemon.Planning.Solvers.Model.Assets;

namespace HydroDaemon.Planning.Solvers.Model.Reserves;

/// <summary>Pairs a column of reserve on one machine, in MW, with the headroom that each of its MW needs.</summary>
internal readonly record struct ReserveColumn(int Column, Headroom PerMw);

/// <summary>Writes the rule of <see cref="Headroom"/> as rows, for reserve whose MW r are columns.</summary>
/// <remarks>The load is g, and u is a binary that is 1 if the machine holds any reserve.</remarks>
internal static class HeadroomRows
{
    /// <summary>Keeps room above the load: Σ up·r + g ≤ ceiling.</summary>
    public static void AddCeilingRow(ILinearModel model, IEnumerable<ReserveColumn> reserves, OperatingRange range)
    {
        var roomAbove = reserves.Select(reserve => (reserve.Column, reserve.PerMw.UpMw));
        model.AddAtMost([.. roomAbove, (range.TopColumn, 1)], range.CeilingMw);
    }

    /// <summary>Keeps room below the load: (g − floor·u) − Σ down·r ≥ 0. Returns the row.</summary>
    /// <param name="loadAboveFloor">The terms of g − floor·u.</param>
    public static int AddFloorRow(
        ILinearModel model,
        IEnumerable<ReserveColumn> reserves,
        IEnumerable<Term> loadAboveFloor
    )
    {
        var roomBelow = reserves.Select(reserve => (reserve.Column, -reserve.PerMw.DownMw));
        return model.AddAtLeast([.. roomBelow, .. loadAboveFloor], 0);
    }

    /// <summary>Makes the products share the range: (ceiling − floor)·u − Σ (up + down)·r ≥ 0.</summary>
    /// <remarks>Once u is a whole number the other rows imply this one, which only tightens the relaxation.</remarks>
    public static void AddSharedRangeRow(
        ILinearModel model,
        IEnumerable<ReserveColumn> reserves,
        OperatingRange range,
        int holdsReserve
    )
    {
        var rangeTaken = reserves.Select(reserve => (reserve.Column, -reserve.PerMw.TotalMw));
        model.AddAtLeast([.. rangeTaken, (holdsReserve, range.WidthMw)], 0);
    }
}
