using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Adds a gate to a block.</summary>
/// <remarks>
/// The water through it is q − shortfall, with minFlow ≤ q ≤ maxFlow and 0 ≤ shortfall ≤ minFlow. The shortfall exists
/// only where limits are soft.
/// </remarks>
internal static class GateModel
{
    public static void Add(BlockModel block, int index)
    {
        var gate = block.Portfolio.Gates[index];
        var source = block.Portfolio.Reservoirs[gate.From];
        var entry = block.FlowLayout.GateEntry(index);
        var cost = block.ValueOf(gate.Cost);
        var maxVolume = block.MaxVolumeOf(gate.MaxFlow, source);
        var minVolume = Math.Clamp(block.VolumeOf(gate.MinFlow, source), 0, maxVolume);

        var flow = block.Program.AddColumn(minVolume, maxVolume, profit: -cost);
        block.AddWaterFlow(flow, entry, amount: 1);

        if (minVolume > 0 && block.HasSoftLimits)
        {
            // Water that does not flow is taken back out of the flow, and so is its cost.
            var shortfall = block.AddWaterViolationColumn(LimitKind.MinFlow, index, max: minVolume, profit: cost);
            block.AddWaterFlow(shortfall, entry, amount: -1);
        }
    }
}
