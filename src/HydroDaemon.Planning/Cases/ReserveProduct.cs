using NodaTime;

namespace HydroDaemon.Planning.Cases;

internal enum ReserveDirection
{
    Symmetric,
    Up,
    Down,
}

/// <summary>The mean shares of an offer that are called, and what their energy is sold and bought back at: the zone's price unless given.</summary>
internal sealed record ReserveActivation(
    Parameter UpShare,
    Parameter DownShare,
    Parameter? UpPrice,
    Parameter? DownPrice
);

/// <param name="Period">The delivery period, in a live case.</param>
internal sealed record ReserveProduct(
    string Name,
    ReserveDirection Direction,
    IReadOnlyList<int> Turbines,
    Parameter Price,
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

    public ReserveActivation? Activation { get; init; }

    public BidRules Bid { get; init; } = BidRules.DefaultFor(Period);

    /// <summary>The highest price that an auction accepts.</summary>
    public Parameter MarginalPrice => Bid.MarginalPrice ?? Price;

    /// <summary>MW of room above the output that one MW of offer needs.</summary>
    public double UpFactor => Direction == ReserveDirection.Down ? 0 : 1;

    /// <summary>MW of room below the output that one MW of offer needs.</summary>
    public double DownFactor => Direction == ReserveDirection.Up ? 0 : 1;

    public Interval DeliveryContaining(Instant time, DateTimeZone zone) =>
        (Period ?? throw new InvalidOperationException("Only live cases have delivery periods.")).PeriodContaining(
            time,
            zone
        );

    /// <summary>The auctions that close after the start of a span, with their deliveries as far as the span reaches.</summary>
    public IEnumerable<(Interval Delivery, Instant Gate)> AuctionsWithin(Interval span, DateTimeZone zone) =>
        Period!
            .Value.PeriodsOverlapping(span, zone)
            .Select(period =>
                (
                    Delivery: new Interval(period.Start, Instant.Min(period.End, span.End)),
                    Gate: GateClosure.TimeFor(period.Start, zone)
                )
            )
            .Where(auction => auction.Gate > span.Start);
}
