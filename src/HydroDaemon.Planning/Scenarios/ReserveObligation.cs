using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>An obligation is reserve that must be held, because it was awarded or its gate has closed.</summary>
/// <param name="Product">The index of the product in the portfolio.</param>
internal sealed record ReserveObligation(int Product, Interval Delivery, HeldReserve Held);

/// <summary>Held reserve is an amount that the plan can no longer decide.</summary>
/// <param name="Price">What it is paid per MW and hour, or null until the auction's result is known.</param>
internal readonly record struct HeldReserve(double Mw, double? Price);
