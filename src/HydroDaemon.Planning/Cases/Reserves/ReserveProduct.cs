using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Cases.Reserves;

/// <summary>Tells which way the grid operator may move the power of machines that hold a reserve.</summary>
internal enum ReserveDirection
{
    /// <summary>Both ways, by the same amount.</summary>
    Symmetric,

    /// <summary>Towards more output, or less pumping.</summary>
    Up,

    /// <summary>Towards less output, or more pumping.</summary>
    Down,
}

/// <summary>A reserve product is capacity that the grid operator pays to have ready.</summary>
/// <param name="Turbines">The indexes of the turbines that may hold it.</param>
/// <param name="Price">The expected pay for holding one MW for one hour.</param>
/// <param name="MinMw">The smallest offer other than 0.</param>
/// <param name="MaxMw">The largest offer, or null if only the machines limit it.</param>
/// <param name="StepMw">The step in which offers rise from <paramref name="MinMw"/>, or null for any size.</param>
/// <param name="Period">The length of a delivery. It is null in an explicit case, where each stage is one.</param>
/// <param name="GateClosure">When the bids for a delivery must be in.</param>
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
    /// <summary>The indexes of the pumps that may hold it.</summary>
    public IReadOnlyList<int> Pumps { get; init; } = [];

    /// <summary>
    /// For how long it must be possible to deliver the whole offer. The lakes keep the water, or the room, for that.
    /// </summary>
    public double SustainHours { get; init; }

    /// <summary>
    /// Whether a call leaves the time to start a turbine, as for mFRR, so that it need not run to hold the product.
    /// Only an upward product can have this.
    /// </summary>
    public bool FromStandstill { get; init; }

    /// <summary>How much of the reserve is called as energy, or null if the plan ignores calls.</summary>
    public ReserveActivation? Activation { get; init; }

    public BidRules Bid { get; init; } = BidRules.DefaultFor(Period);

    /// <summary>The clearing price: the highest price per MW and hour that an auction accepts.</summary>
    public Parameter MarginalPrice => Bid.MarginalPrice ?? Price;

    /// <summary>The MW of headroom above the output that one MW of offer needs: 1 or 0.</summary>
    public double UpFactor => Direction == ReserveDirection.Down ? 0 : 1;

    /// <summary>The MW of headroom below the output that one MW of offer needs: 1 or 0.</summary>
    public double DownFactor => Direction == ReserveDirection.Up ? 0 : 1;

    public bool HasSeveralMachines => Turbines.Count + Pumps.Count > 1;

    private CalendarStep DeliveryStep =>
        Period ?? throw new InvalidOperationException("Only live cases have delivery periods.");

    /// <summary>The load at which a turbine must at least run to hold any of the product.</summary>
    public double MinLoadMwOf(Turbine turbine) => FromStandstill ? 0 : turbine.MinMw;

    public Interval DeliveryContaining(Instant time, DateTimeZone zone) => DeliveryStep.PeriodContaining(time, zone);

    /// <summary>
    /// Lists the auctions for deliveries in a span of time whose gate closes after the span has begun. The last
    /// delivery is cut off at the end of the span.
    /// </summary>
    public IEnumerable<ScheduledAuction> AuctionsWithin(Interval span, DateTimeZone zone)
    {
        foreach (var period in DeliveryStep.PeriodsOverlapping(span, zone))
        {
            var gate = GateClosure.TimeFor(period.Start, zone);
            if (gate > span.Start)
            {
                var delivery = new Interval(period.Start, Instant.Min(period.End, span.End));
                yield return new ScheduledAuction(delivery, gate);
            }
        }
    }
}

/// <summary>The reserve for one <paramref name="Delivery"/> is sold when its <paramref name="Gate"/> closes.</summary>
internal readonly record struct ScheduledAuction(Interval Delivery, Instant Gate);
