using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Plans.Deliveries;

/// <summary>A lot is one delivery period of one reserve product.</summary>
/// <param name="Product">The index into <see cref="Portfolio.Reserves"/>.</param>
internal sealed record Lot(int Product, Interval Delivery)
{
    public bool Overlaps(Lot other) => Delivery.OverlapHours(other.Delivery) > 0;
}
