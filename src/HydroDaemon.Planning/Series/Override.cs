using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>These are the ways in which a planner can overrule the daemon.</summary>
internal enum OverrideKind
{
    /// <summary>No new plan is made, so the last one stands.</summary>
    Hold,

    /// <summary>The plan steers a reservoir to a given level at a given time.</summary>
    Pin,

    /// <summary>An amount is added to the published water values of a reservoir.</summary>
    Shift,
}

/// <summary>An override is a planner's order that takes precedence over the plan until it expires.</summary>
/// <param name="By">Who gave the order, if they said so.</param>
/// <param name="Until">When the order expires.</param>
/// <param name="Reservoir">The reservoir that a pin or a shift applies to.</param>
/// <param name="Time">For a pin, when the reservoir is to be at <paramref name="Value"/>.</param>
/// <param name="Value">For a pin, the level. For a shift, the money per unit of the reservoir.</param>
internal sealed record Override(
    string Id,
    OverrideKind Kind,
    string Reason,
    string? By,
    Instant Until,
    string? Reservoir,
    Instant? Time,
    double? Value
);

/// <summary>Answers questions about the overrides that are in force.</summary>
internal static class Overrides
{
    /// <summary>The sum of all shifts of a reservoir's water values, in money per unit of the reservoir.</summary>
    public static double WaterValueShiftFor(this IEnumerable<Override> overrides, string reservoir) =>
        overrides
            .Where(order => order.Kind == OverrideKind.Shift && order.Reservoir == reservoir)
            .Sum(shift => shift.Value ?? 0);
}
