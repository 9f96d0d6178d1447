using System.Text.Json.Serialization;

namespace HydroDaemon.Contracts;

[MessageType("reserve-offers")]
public sealed record ReserveOffers : PlanPublication
{
    public required IReadOnlyList<ReserveOffer> Offers { get; init; }
}

public sealed record ReserveOffer
{
    public required string Product { get; init; }

    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    public required double Mw { get; init; }

    /// <summary>Per MW and hour: the price at which the offer just pays, or the awarded one. Null where there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? MinPrice { get; init; }

    /// <summary><c>open</c>, <c>offered</c> or <c>awarded</c>.</summary>
    public required string Status { get; init; }

    public required DateTimeOffset GateClosure { get; init; }

    /// <summary>Whether this is the mean of decisions still to come, and not yet a figure to bid.</summary>
    public bool Expected { get; init; }
}
