using NodaTime;

namespace HydroDaemon.Planning.Cases;

internal enum ReserveDirection
{
    Symmetric,
    Up,
    Down,
}

/// <summary>The mean shares of an offer that are called, and what their energy is sold and bought back at: the zone's price unless given.</summary>
internal sealed record Activation(Value Up, Value Down, Value? UpPrice, Value? DownPrice);

/// <param name="Period">The delivery period, in a live case.</param>
internal sealed record ReserveProduct(
    string Name,
    ReserveDirection Direction,
    IReadOnlyList<int> Turbines,
    Value Price,
    double MinMw,
    double? MaxMw,
    double? StepMw,
    CalendarStep? Period,
    GateClosure GateClosure
)
{
    public IReadOnlyList<int> Pumps { get; init; } = [];

    /// <summary>How long a full call must be possible, with the water and the room that the lakes have.</summary>
    public double SustainHours { get; init; }

    public Activation? Activation { get; init; }

    public BidRules Bid { get; init; } = BidRules.Usual(Period);

    /// <summary>The highest price that an auction accepts.</summary>
    public Value MarginalPrice => Bid.MarginalPrice ?? Price;

    /// <summary>MW of room above the output that one MW of offer needs.</summary>
    public double Up => Direction == ReserveDirection.Down ? 0 : 1;

    /// <summary>MW of room below the output that one MW of offer needs.</summary>
    public double Down => Direction == ReserveDirection.Up ? 0 : 1;

    public Interval DeliveryAround(Instant time, DateTimeZone zone) =>
        (Period ?? throw new InvalidOperationException("Only live cases have delivery periods.")).Around(time, zone);

    /// <summary>The auctions that close after the start of a span, with their deliveries as far as the span reaches.</summary>
    public IEnumerable<(Interval Delivery, Instant Gate)> Auctions(Interval span, DateTimeZone zone) =>
        Period!
            .Value.Over(span, zone)
            .Select(period =>
                (
                    Delivery: new Interval(period.Start, Instant.Min(period.End, span.End)),
                    Gate: GateClosure.For(period.Start, zone)
                )
            )
            .Where(auction => auction.Gate > span.Start);
}
