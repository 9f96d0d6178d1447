using NodaTime;

namespace HydroDaemon.Planning.Series;

internal enum InterventionKind { Hold, Pin, Shift }

/// <summary>A planner's override that is in force.</summary>
/// <param name="Time">For a pin, when the reservoir is to be at <paramref name="Value"/>.</param>
internal sealed record Intervention(
    string Id, InterventionKind Kind, string Reason, string? By, Instant Until, string? Reservoir, Instant? Time, double? Value);

internal static class Interventions
{
    /// <summary>What is added to the water values of a reservoir.</summary>
    public static double ShiftOf(this IEnumerable<Intervention> orders, string reservoir) =>
        orders.Where(order => order.Kind == InterventionKind.Shift && order.Reservoir == reservoir).Sum(order => order.Value ?? 0);
}
