using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <param name="Value">In the reservoir's own unit.</param>
internal sealed record MeasuredLevel(string Reservoir, Instant Time, double Value);

/// <summary>The result of an auction. A lost one is an award of 0 MW.</summary>
internal sealed record Award(string Product, Interval Time, double Mw, double Price);

internal sealed record Outage(string Machine, Interval Time, double AvailableMw);
