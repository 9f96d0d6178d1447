using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>Records a reservoir's level at one instant.</summary>
/// <param name="Value">The level, in the reservoir's own unit.</param>
internal sealed record MeasuredLevel(string Reservoir, Instant Time, double Value);

/// <summary>Records the result of a reserve auction. A lost auction is an award of 0 MW.</summary>
/// <param name="Price">The price per MW and hour.</param>
internal sealed record ReserveAward(string Product, Interval Delivery, double Mw, double Price);

/// <summary>An outage limits a machine to <paramref name="AvailableMw"/> for some time.</summary>
internal sealed record Outage(string Machine, Interval Time, double AvailableMw);

/// <summary>Stands for a reserve bid whose auction has no result yet.</summary>
/// <param name="ExpectedMw">What the bid is expected to win.</param>
/// <param name="MaxMw">What it wins if all of its steps are accepted.</param>
/// <param name="Price">What the last step within <paramref name="ExpectedMw"/> asks, per MW and hour.</param>
internal sealed record PendingBid(string Product, Interval Delivery, double ExpectedMw, double MaxMw, double? Price);
