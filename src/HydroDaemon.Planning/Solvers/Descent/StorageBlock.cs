namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Holds the limits and costs of a storage in one block. Amounts are in the storage's own unit.</summary>
/// <param name="MinLevel">The lowest level at the end of the block.</param>
/// <param name="MaxLevel">The highest level at the end of the block.</param>
/// <param name="EndValue">What a unit that is left after the block earns. It is 0 except at the horizon.</param>
/// <param name="MaxTurbined">The water that the turbine takes at full load.</param>
/// <param name="MaxPumped">The water that the pump lifts at full load.</param>
/// <param name="SpillCost">The cost of spilling one unit.</param>
internal readonly record struct StorageBlock(
    double Inflow,
    double MinLevel,
    double MaxLevel,
    double EndValue,
    double Discount,
    double MaxTurbined,
    double TurbineCostPerMwh,
    double MaxPumped,
    double PumpCostPerMwh,
    double MinSpill,
    double MaxSpill,
    double SpillCost
)
{
    /// <summary>The smallest net release: the pump runs at full load, and only the required water is spilt.</summary>
    public double MinRelease => MinSpill - MaxPumped;

    /// <summary>The water that may be spilt beyond what must be.</summary>
    public double OptionalSpill => MaxSpill - MinSpill;
}

/// <summary>Says what a storage does in one node of the tree.</summary>
/// <param name="TurbineMwh">The energy that is generated, in MWh.</param>
/// <param name="PumpMwh">The energy that is consumed, in MWh.</param>
/// <param name="Spill">The water that is spilt, in the storage's unit.</param>
/// <param name="Inflow">The water that flows in, in the storage's unit.</param>
/// <param name="Profit">The node's profit with any end value, discounted but not weighted by its probability.</param>
internal readonly record struct StorageOperation(
    double TurbineMwh,
    double PumpMwh,
    double Spill,
    double Inflow,
    double Profit
);
