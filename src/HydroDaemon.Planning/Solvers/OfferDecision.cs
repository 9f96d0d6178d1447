using NodaTime;

namespace HydroDaemon.Planning.Solvers;

/// <summary>
/// Stands for the decision how many MW of a reserve product to offer for one delivery. The offer holds in those blocks
/// of the stages from <see cref="FirstStage"/> to <see cref="LastStage"/> in which the product is still open.
/// </summary>
/// <param name="Product">The index of the product in the portfolio.</param>
/// <param name="DecidedAt">The stage at whose start the offer is made, before that stage's node is known.</param>
/// <param name="Delivery">The time that the offer covers, in a live case.</param>
internal sealed record OfferDecision(
    int Product,
    int DecidedAt,
    int FirstStage,
    int LastStage,
    Interval? Delivery = null
)
{
    public bool CoversStage(int stage) => FirstStage <= stage && stage <= LastStage;

    /// <summary>Whether this offer and another cover a common stage.</summary>
    public bool Overlaps(OfferDecision other) => FirstStage <= other.LastStage && other.FirstStage <= LastStage;

    /// <summary>Whether another offer is made at the same time as this one, and for the same stages.</summary>
    public bool HasSameTimingAs(OfferDecision other) =>
        DecidedAt == other.DecidedAt && FirstStage == other.FirstStage && LastStage == other.LastStage;
}
