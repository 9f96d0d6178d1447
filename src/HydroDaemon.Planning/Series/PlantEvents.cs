using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <param name="Value">In the reservoir's own unit.</param>
internal sealed record MeasuredLevel(string Reservoir, Instant Time, double Value);

/// <summary>The result of an auction. A lost one is an award of 0 MW.</summary>
internal sealed record ReserveAward(string Product, Interval Delivery, double Mw, double Price);

internal sealed record Outage(string Machine, Interval Time, double AvailableMw);

/// <summary>A bid that has no result yet.</summary>
/// <param name="ExpectedMw">What it is expected to win, up to a step that asks <paramref name="Price"/>.</param>
/// <param name="MaxMw">What it can win.</param>
internal sealed record PendingBid(string Product, Interval Delivery, double ExpectedMw, double MaxMw, double? Price);
