using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Adds a lake's filling rule to a block.</summary>
/// <remarks>
/// With the discharge d through turbines and gates, the spill s, and an <see cref="Exemption"/> for each row:
/// <code>
/// d + s − x ≤ allowed
/// d − y ≤ allowed
/// </code>
/// Allowed are the required minimum flows, or the inflow if that may pass and is greater. The second row follows from
/// the first. It tightens the relaxation, since the discharge has a close bound and the spill may have none.
/// </remarks>
internal static class FillingRuleModel
{
    /// <summary>Adds the rows, if the reservoir has a rule and the block lies in its season.</summary>
    public static void Add(BlockModel block, ReleaseRows rows, int index)
    {
        var lake = block.Portfolio.Reservoirs[index];
        if (lake.Rules.Filling is not { } rule || rows.FindThreshold(lake, rule.Level) is not { } level)
        {
            return;
        }

        var allowedVolume = ComputeRequiredOutflow(block, index);
        if (rule.PassesInflow)
        {
            allowedVolume = Math.Max(allowedVolume, block.VolumeOf(lake.Inflow, lake));
        }

        var outflow = rows.AddLimit(index, CountedFlows.Outflow, allowedVolume);
        var discharge = rows.AddLimit(index, CountedFlows.Discharge, allowedVolume);
        outflow.KeepsLevel = KeepsLevel(block, index, allowedVolume);
        rows.AddExemption(outflow, level);
        rows.AddExemption(discharge, level);
        rows.AllowViolation([outflow, discharge], LimitKind.FillingRule, index);
    }

    /// <summary>Whether the block is a balance period of its own, in which no more may leave the lake than flows in.</summary>
    private static bool KeepsLevel(BlockModel block, int index, double allowedVolume)
    {
        var lake = block.Portfolio.Reservoirs[index];
        var limit = block.FlowLayout.SoftLimitAt(block.FlowLayout.ViolationEntry(LimitKind.FillingRule, index));
        var isPumpedFrom = block.Portfolio.Pumps.Any(pump => pump.From?.Reservoir == index);
        return block.Problem.IsOrdered(block.Context.Stage)
            && allowedVolume <= block.VolumeOf(lake.Inflow, lake)
            && !isPumpedFrom
            && !limit.IsPriced;
    }

    /// <summary>The least outflow that meets the minimum spill, the gates' minimum flows and the minimum outflow.</summary>
    private static double ComputeRequiredOutflow(BlockModel block, int index)
    {
        var lake = block.Portfolio.Reservoirs[index];
        var bypassVolume = block.VolumeOf(lake.MinSpill, lake);
        foreach (var gate in block.Portfolio.Gates.Where(gate => gate.From == index))
        {
            bypassVolume += block.VolumeOf(gate.MinFlow, lake);
        }

        var minOutflowVolume = block.MaxVolumeOf(lake.MinOutflow ?? Parameter.Zero, lake);
        return Math.Max(bypassVolume, minOutflowVolume);
    }
}
