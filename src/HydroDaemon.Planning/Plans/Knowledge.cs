using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>What is known at an instant. With the case, it decides the plan.</summary>
internal sealed record Knowledge(Instant At, IReadOnlyDictionary<string, KnownSeries> Series)
{
    /// <summary>The latest measurement of each reservoir that has one.</summary>
    public IReadOnlyList<MeasuredLevel> Levels { get; init; } = [];

    public IReadOnlyList<Award> Awards { get; init; } = [];

    /// <summary>Of a product that needs approval, past its gate, only those that have it.</summary>
    public IReadOnlyList<StandingBid> Bids { get; init; } = [];

    public IReadOnlyList<Outage> Outages { get; init; } = [];

    public IReadOnlyList<Override> Overrides { get; init; } = [];

    public LivePlan? Previous { get; init; }
}
