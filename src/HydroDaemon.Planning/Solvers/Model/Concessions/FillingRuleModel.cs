using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Limits;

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

        var allowedFlow = FindAllowedFlow(block.Portfolio, index, block.Context);
        var allowedVolume = block.VolumeOf(new ConstantParameter(allowedFlow), lake);
        var outflow = rows.AddLimit(index, CountedFlows.Outflow, allowedVolume);
        var discharge = rows.AddLimit(index, CountedFlows.Discharge, allowedVolume);
        rows.AddExemption(outflow, level);
        rows.AddExemption(discharge, level);
        rows.AllowViolation([outflow, discharge], LimitKind.FillingRule, index);

        var isOwnPeriod = block.Problem.IsOrdered(block.Context.Stage);
        var cannotFall = allowedFlow <= block.ValueOf(lake.Inflow) && BindsAllOutflow(block.Problem, index);
        outflow.KeepsLevel = isOwnPeriod && cannotFall;
    }

    /// <summary>The flow that may leave a lake below the level of its filling rule.</summary>
    public static double FindAllowedFlow(Portfolio portfolio, int index, in BlockContext at)
    {
        var lake = portfolio.Reservoirs[index];
        var bypassFlow = lake.MinSpill.ValueAt(at);
        foreach (var gate in portfolio.Gates.Where(gate => gate.From == index))
        {
            bypassFlow += gate.MinFlow.ValueAt(at);
        }

        var minOutflow = Math.Max(0, lake.MinOutflow?.ValueAt(at) ?? 0);
        var requiredFlow = Math.Max(bypassFlow, minOutflow);
        return lake.Rules.Filling!.PassesInflow ? Math.Max(requiredFlow, lake.Inflow.ValueAt(at)) : requiredFlow;
    }

    /// <summary>Whether a lake has a filling rule that cannot be bought off, and no pump that draws from it.</summary>
    public static bool BindsAllOutflow(Problem problem, int index)
    {
        if (problem.Portfolio.Reservoirs[index].Rules.Filling is null)
        {
            return false;
        }

        var limit = problem.FlowLayout.SoftLimitAt(problem.FlowLayout.ViolationEntry(LimitKind.FillingRule, index));
        var isPumpedFrom = problem.Portfolio.Pumps.Any(pump => pump.From?.Reservoir == index);
        return !limit.IsPriced && !isPumpedFrom;
    }
}
