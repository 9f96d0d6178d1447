using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Adds a reservoir's inflow, spill and minimum outflow to a block.</summary>
internal static class ReservoirModel
{
    /// <summary>Adds the inflow, which is given, and the spill, which is a decision.</summary>
    public static void Add(BlockModel block, int index)
    {
        var reservoir = block.Portfolio.Reservoirs[index];
        var inflowVolume = block.VolumeOf(reservoir.Inflow, reservoir);
        var inflow = block.Program.AddFixedColumn(inflowVolume);
        block.AddWaterFlow(inflow, block.FlowLayout.InflowEntry(index), amount: 1);

        AddSpill(block, index, reservoir);

        if (inflowVolume < 0 && block.HasSoftLimits)
        {
            // A negative inflow may take more than the reservoir holds. What is missing violates the minimum level.
            var missing = block.AddWaterViolationColumn(LimitKind.MinLevel, index, max: -inflowVolume);
            block.AddToWaterBalance(index, missing, units: 1);
        }
    }

    /// <summary>
    /// Adds the row that keeps up the flow in the river below: turbines + gates + spill ≥ minOutflow. Each release
    /// adds its own term later.
    /// </summary>
    /// <returns>The row, or null if no outflow is required in this block.</returns>
    public static int? AddMinOutflowRow(BlockModel block, int index)
    {
        var reservoir = block.Portfolio.Reservoirs[index];
        var minVolume = reservoir.MinOutflow is null ? 0 : block.VolumeOf(reservoir.MinOutflow, reservoir);
        if (minVolume <= 0)
        {
            return null;
        }

        var row = block.Program.AddAtLeast([], minVolume);
        block.AllowWaterShortfall(row, LimitKind.MinOutflow, index);
        return row;
    }

    /// <remarks>
    /// The water over the spillway is s − shortfall + excess, with minSpill ≤ s ≤ maxSpill and shortfall ≤ minSpill.
    /// Shortfall and excess exist only where limits are soft. The spill cost is charged on what really flows.
    /// </remarks>
    private static void AddSpill(BlockModel block, int index, Reservoir reservoir)
    {
        var entry = block.FlowLayout.SpillEntry(index);
        var maxVolume = block.MaxVolumeOf(reservoir.MaxSpill, reservoir);
        var minVolume = Math.Clamp(block.VolumeOf(reservoir.MinSpill, reservoir), 0, maxVolume);
        var cost = block.ValueOf(reservoir.SpillCost);

        var maxOverCrest = block.Concessions.MaxSpillVolumeOf(index);
        var spill = block.Program.AddColumn(minVolume, Math.Min(maxVolume, maxOverCrest), profit: -cost);
        block.AddWaterFlow(spill, entry, amount: 1);
        if (!block.HasSoftLimits)
        {
            return;
        }

        if (minVolume > 0)
        {
            var shortfall = block.AddWaterViolationColumn(LimitKind.MinSpill, index, max: minVolume, profit: cost);
            block.AddWaterFlow(shortfall, entry, amount: -1);
        }

        if (double.IsFinite(maxVolume))
        {
            var excess = block.AddWaterViolationColumn(LimitKind.MaxSpill, index, profit: -cost);
            block.AddWaterFlow(excess, entry, amount: 1);
        }
    }
}
