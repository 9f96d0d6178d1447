using NodaTime;

namespace HydroDaemon.Planning.Series;

/// <summary>A forward quote is today's market price for power that is delivered in a later period.</summary>
/// <param name="IsPeak">Whether the product delivers only in the peak hours of the period, or in all of them.</param>
/// <param name="Price">The mean price of the hours that are delivered.</param>
internal sealed record ForwardQuote(Interval Delivery, bool IsPeak, double Price);
