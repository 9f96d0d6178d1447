using NodaTime;

namespace HydroDaemon.Planning.Series;

internal enum OverrideKind
{
    Hold,
    Pin,
    Shift,
}

/// <summary>A planner's override that is in force.</summary>
/// <param name="Time">For a pin, when the reservoir is to be at <paramref name="Value"/>.</param>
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

internal static class Overrides
{
    /// <summary>What is added to the water values of a reservoir.</summary>
    public static double WaterValueShiftFor(this IEnumerable<Override> orders, string reservoir) =>
        orders
            .Where(order => order.Kind == OverrideKind.Shift && order.Reservoir == reservoir)
            .Sum(order => order.Value ?? 0);
}
