using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases.Concessions;

/// <summary>
/// Concession rules limit from above what a reservoir releases. Its <i>discharge</i> is what passes its turbines and
/// gates, and its <i>outflow</i> is that plus the spill. Flows are counted like those of the <see cref="Reservoir"/>.
/// </summary>
/// <param name="MaxOutflow">The highest outflow in every block, or null for no limit.</param>
/// <param name="Filling">The rule that keeps the water while the lake is low, if there is one.</param>
/// <param name="DischargeByLevel">Lines that the discharge must all stay below.</param>
/// <param name="DischargeSteps">Limits on the discharge that each hold only below a level.</param>
internal sealed record ConcessionRules(
    Parameter? MaxOutflow,
    FillingRule? Filling,
    IReadOnlyList<DischargeLine> DischargeByLevel,
    IReadOnlyList<DischargeStep> DischargeSteps
)
{
    public static readonly ConcessionRules None = new(MaxOutflow: null, Filling: null, [], []);

    /// <summary>Whether a limit on the discharge depends on the level, along lines or in steps.</summary>
    public bool LimitsDischarge => DischargeByLevel.Count > 0 || DischargeSteps.Count > 0;

    /// <summary>Whether a limit holds only below a level.</summary>
    public bool HasThresholds => Filling is not null || DischargeSteps.Count > 0;

    public bool IsEmpty => MaxOutflow is null && Filling is null && !LimitsDischarge;

    /// <summary>The numbers that may vary, with null for those that are left out.</summary>
    public IEnumerable<Parameter?> Parameters =>
        [MaxOutflow, Filling?.Level, .. DischargeSteps.SelectMany(step => new[] { step.BelowLevel, step.MaxFlow })];
}

/// <summary>
/// Under a filling rule, a lake releases more than its required minimum flows only if that leaves it at or above a
/// level. It is no minimum level: the lake may lie below it.
/// </summary>
/// <param name="Level">That level. It is 0 outside the rule's season.</param>
/// <param name="PassesInflow">Whether the natural inflow may be released below the level too.</param>
internal sealed record FillingRule(Parameter Level, bool PassesInflow);

/// <summary>One straight piece of a concave table: discharge ≤ FlowWhenEmpty + FlowPerUnit · level.</summary>
internal readonly record struct DischargeLine(double FlowWhenEmpty, double FlowPerUnit);

/// <summary>The discharge may exceed <paramref name="MaxFlow"/> only if that leaves the lake at a level.</summary>
/// <param name="BelowLevel">That level, below which the limit holds. It is 0 outside the limit's season.</param>
internal sealed record DischargeStep(Parameter BelowLevel, Parameter MaxFlow);
