using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Adds a pump to a block. Its load lies from 0 to the available MW.</summary>
/// <remarks>A reversible machine does not pump while its turbine holds reserve.</remarks>
internal static class PumpModel
{
    public static OperatingRange Add(BlockModel block, int index)
    {
        var pump = block.Portfolio.Pumps[index];
        var isStopped = pump.ReversibleTurbine is { } otherHalf && block.Turbines[otherHalf].HoldsReserve;
        var availableMw = isStopped ? 0 : block.AvailableMw(pump.Name, pump.MaxMw);
        var load = block.AddWithdrawalColumn(pump.Zone, minMw: 0, availableMw);
        AddConsumption(block, index, load, mwh: block.Hours);

        var range = new OperatingRange(load, FloorMw: 0, availableMw);
        range = block.ShortReserve.AddShares(PoolMachine.Pump(index), range);
        if (pump.ReversibleTurbine is { } turbine)
        {
            AddSharedHoursRow(block, block.Turbines[turbine], range);
            StopWhileOtherHalfHolds(block, stopped: range, holding: block.Turbines[turbine]);
            StopWhileOtherHalfHolds(block, stopped: block.Turbines[turbine], holding: range);
        }

        return range;
    }

    /// <summary>Lets each unit of a column use so many MWh, with their costs and the water that they lift.</summary>
    public static void AddConsumption(BlockModel block, int index, int column, double mwh)
    {
        var pump = block.Portfolio.Pumps[index];
        var costPerMwh = RunningCosts.PerMwh(pump, block.Context);
        block.Program.AddProfit(column, -mwh * costPerMwh);
        block.AddWaterFlow(column, block.FlowLayout.PumpEntry(index), mwh);
    }

    /// <summary>Lets each unit of a column waste so many of the MWh that the pump uses: they lift nothing.</summary>
    public static void AddLoss(BlockModel block, int index, int column, double mwh) =>
        block.AddWaterFlow(column, block.FlowLayout.PumpLossEntry(index), mwh);

    /// <summary>Makes the two halves of a reversible machine share the hours of the block.</summary>
    /// <remarks>
    /// The shares of the hours in which it generates and pumps add up to at most one:
    /// output/turbineCeiling + load/pumpCeiling ≤ 1. The row is that, multiplied by the turbine's ceiling.
    /// </remarks>
    private static void AddSharedHoursRow(BlockModel block, OperatingRange turbine, OperatingRange pump)
    {
        if (turbine.CeilingMw > 0 && pump.CeilingMw > 0)
        {
            var turbineMwPerPumpMw = turbine.CeilingMw / pump.CeilingMw;
            block.Program.AddBetween(
                0,
                [(turbine.TopColumn, 1), (pump.TopColumn, turbineMwPerPumpMw)],
                turbine.CeilingMw
            );
        }
    }

    /// <summary>Leaves one half only the hours in which the other holds no short product.</summary>
    /// <remarks>
    /// With u the share of the hours in which a half holds any: top/ceiling + u[other] ≤ 1, and Σ u ≤ 1.
    /// </remarks>
    private static void StopWhileOtherHalfHolds(BlockModel block, OperatingRange stopped, OperatingRange holding)
    {
        if (holding.HoldingShareColumn is not { } holds || stopped.CeilingMw <= 0)
        {
            return;
        }

        block.Program.AddBetween(0, [(stopped.TopColumn, 1), (holds, stopped.CeilingMw)], stopped.CeilingMw);

        // The second row is the same for both halves, so it is added for one order of them only.
        if (stopped.HoldingShareColumn is { } otherHolds && holds < otherHolds)
        {
            block.Program.AddBetween(0, [(holds, 1), (otherHolds, 1)], 1);
        }
    }
}
