using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Adds to a block the limits on a lake's discharge d, through turbines and gates, that depend on its level.</summary>
internal static class DischargeLimitModel
{
    private static readonly Parameter UnitFlow = new ConstantParameter(1);

    /// <summary>Adds d − x ≤ maxDischarge for each step in its season, with an <see cref="Exemption"/> x.</summary>
    public static void AddSteps(BlockModel block, ReleaseRows rows, int index)
    {
        var lake = block.Portfolio.Reservoirs[index];
        foreach (var step in lake.Rules.DischargeSteps)
        {
            if (rows.FindThreshold(lake, step.BelowLevel) is { } level)
            {
                var limit = rows.AddLimit(index, CountedFlows.Discharge, block.MaxVolumeOf(step.MaxFlow, lake));
                rows.AddExemption(limit, level);
                block.AllowWaterShortfall(limit.Row, LimitKind.Discharge, index);
            }
        }
    }

    /// <summary>Adds d ≤ a + b·v for each line of the table, where v is the mean of the period's first and last level.</summary>
    public static void AddTable(BlockModel block, ReleaseRows rows, int index)
    {
        var lake = block.Portfolio.Reservoirs[index];
        if (lake.Rules.DischargeByLevel.Count == 0)
        {
            return;
        }

        var volumePerFlow = block.VolumeOf(UnitFlow, lake);
        List<ReleaseRow> limits = [];
        foreach (var line in lake.Rules.DischargeByLevel)
        {
            var limit = rows.AddLimit(index, CountedFlows.Discharge, line.FlowWhenEmpty * volumePerFlow);
            limits.Add(limit);
            if (line.FlowPerUnit > 0)
            {
                rows.SlopedLimits.Add(new SlopedLimit(limit, line.FlowPerUnit * volumePerFlow));
            }
        }

        rows.AllowViolation(limits, LimitKind.Discharge, index);
    }
}
