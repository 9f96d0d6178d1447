using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>The planning inputs are all that is known at one instant. With the case, they decide the plan.</summary>
/// <param name="At">The instant at which the plan starts.</param>
/// <param name="Series">By series name, its measurements and forecasts.</param>
internal sealed record PlanningInputs(Instant At, IReadOnlyDictionary<string, KnownSeries> Series)
{
    /// <summary>The latest measurement of each reservoir that has one.</summary>
    public IReadOnlyList<MeasuredLevel> Levels { get; init; } = [];

    public IReadOnlyList<ReserveAward> Awards { get; init; } = [];

    /// <summary>
    /// The bids that have no result yet. If a product's bids need approval, only approved ones are listed after its
    /// gate.
    /// </summary>
    public IReadOnlyList<PendingBid> PendingBids { get; init; } = [];

    public IReadOnlyList<Outage> Outages { get; init; } = [];

    public IReadOnlyList<Override> Overrides { get; init; } = [];

    /// <summary>
    /// The plan before, which tells what was offered and what was to be released since the last measurement.
    /// </summary>
    public LivePlan? PreviousPlan { get; init; }

    /// <summary>The latest measurement of the reservoir with a name, or null if it has none.</summary>
    public MeasuredLevel? FindLevel(string reservoir) => Levels.FirstOrDefault(level => level.Reservoir == reservoir);

    /// <summary>The measured values of the series with a name. They are empty if nothing is known of it.</summary>
    public TimeSeries MeasurementsOf(string series) => Series.GetValueOrDefault(series, KnownSeries.Empty).Measured;
}
