using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>What is known at an instant. With the case, it decides the plan.</summary>
internal sealed record PlanningInputs(Instant At, IReadOnlyDictionary<string, KnownSeries> Series)
{
    /// <summary>The latest measurement of each reservoir that has one.</summary>
    public IReadOnlyList<MeasuredLevel> Levels { get; init; } = [];

    public IReadOnlyList<ReserveAward> Awards { get; init; } = [];

    /// <summary>Of a product that needs approval, past its gate, only those that have it.</summary>
    public IReadOnlyList<PendingBid> PendingBids { get; init; } = [];

    public IReadOnlyList<Outage> Outages { get; init; } = [];

    public IReadOnlyList<Override> Overrides { get; init; } = [];

    public LivePlan? PreviousPlan { get; init; }
}
