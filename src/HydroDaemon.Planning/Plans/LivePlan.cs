using HydroDaemon.Planning.Plans.Estimates;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// This is the part of a plan that is set in calendar time. It holds what is published, and what the next plan needs to
/// know of this one.
/// </summary>
/// <param name="At">The instant at which the plan starts.</param>
/// <param name="Cuts">The cuts for the first midnights and stage ends, in the order of time.</param>
/// <param name="InputAges">For each series, how fresh its data was.</param>
/// <param name="Expectations">
/// For each uncertain series, the daily means that the plan counted on, from a week before it to two weeks after.
/// </param>
/// <param name="Overrides">The operator's overrides that shaped the plan.</param>
internal sealed record LivePlan(
    Instant At,
    IReadOnlyList<Instant> StageEnds,
    IReadOnlyList<ReservoirPlan> Reservoirs,
    IReadOnlyList<TimedCut> Cuts,
    IReadOnlyList<PlannedOffer> Offers,
    IReadOnlyList<InputAge> InputAges,
    IReadOnlyList<BrokenLimit> BrokenLimits,
    IReadOnlyList<SeriesExpectation> Expectations,
    IReadOnlyList<Override> Overrides,
    CumulativePlannedFlows PlannedFlows
)
{
    /// <summary>The states from which the next plan starts its search, or null if the method leaves none.</summary>
    public IReadOnlyList<WarmStartStates>? WarmStartStates { get; init; }

    /// <summary>For each time that has cuts, how far they may lie above the true value.</summary>
    public IReadOnlyList<CutGap> CutGaps { get; init; } = [];

    /// <summary>For the midnights after days whose prices are unknown, how the water values move with those.</summary>
    public IReadOnlyList<PriceResponse> PriceResponses { get; init; } = [];

    /// <summary>Where a limit decides the release: by lake and kind, and then in the order of time.</summary>
    public IReadOnlyList<ReleaseLimit> ReleaseLimits { get; init; } = [];

    /// <summary>
    /// The cuts with the penalties of later violations, which keep short offers from taking water that a limit needs.
    /// They are neither published nor stored, and are null where <see cref="Cuts"/> are the same.
    /// </summary>
    public IReadOnlyList<TimedCut>? CutsWithPenalties { get; init; }

    public IReadOnlyList<SeriesFan> Fans { get; init; } = [];

    /// <summary>The profit in the middle of each of 50 equal shares of the scenarios, from the worst up.</summary>
    public double[] ProfitPercentiles { get; init; } = [];

    /// <summary>The reservoirs that store water, which are those that the cuts have a slope for.</summary>
    public List<ReservoirPlan> GetLakes()
    {
        if (Cuts.Count == 0)
        {
            return [];
        }

        return [.. Reservoirs.Where(reservoir => Cuts[0].Slopes.ContainsKey(reservoir.Name))];
    }

    /// <summary>The cuts for any time after the plan's start, up to the last time that has cuts of its own.</summary>
    /// <remarks>
    /// For a time between two that have cuts, the plan takes those of the later one, and
    /// evaluates them at the level plus the change that the targets expect until then. That only moves their constants.
    /// </remarks>
    /// <exception cref="InputException">The time lies outside that range.</exception>
    public List<TimedCut> CutsAt(Instant time)
    {
        if (time <= At || time > Cuts[^1].Time)
        {
            throw new InputException(
                $"the plan has cuts for times after {At} and up to {Cuts[^1].Time}, but not for {time}."
            );
        }

        var nextCutTime = Cuts.First(cut => cut.Time >= time).Time;
        var levelChanges = Reservoirs.ToDictionary(
            reservoir => reservoir.Name,
            reservoir => reservoir.TargetAt(nextCutTime).Mean - reservoir.InterpolateTarget(At, time).Mean
        );

        var movedCuts = new List<TimedCut>();
        foreach (var cut in Cuts.Where(cut => cut.Time == nextCutTime))
        {
            var valueOfChange = cut.Slopes.Sum(slope => slope.Value * levelChanges[slope.Key]);
            movedCuts.Add(new TimedCut(time, cut.Constant + valueOfChange, cut.Slopes));
        }

        return movedCuts;
    }

    /// <summary>The release limits for any time after the plan's start.</summary>
    /// <remarks>
    /// They are those of the next target. A level that counts only then moves like the cuts, by the change expected
    /// until then.
    /// </remarks>
    public List<ReleaseLimit> ReleaseLimitsAt(Instant time)
    {
        var limits = new List<ReleaseLimit>();
        foreach (var reservoir in Reservoirs)
        {
            var next = reservoir.TargetAt(time);
            var change = next.Mean - reservoir.InterpolateTarget(At, time).Mean;
            foreach (
                var limit in ReleaseLimits.Where(limit => limit.Reservoir == reservoir.Name && limit.Time == next.Time)
            )
            {
                var level = limit.From is null ? Math.Clamp(limit.Level - change, 0, reservoir.Capacity) : limit.Level;
                limits.Add(limit with { Time = time, Level = level });
            }
        }

        return limits;
    }

    /// <summary>
    /// The cuts of <see cref="CutsAt"/>, with their slopes by reservoir index. An intake has the slope 0.
    /// </summary>
    public List<Cut> IndexedCutsAt(Instant time) => CutsAt(time).ConvertAll(ToIndexedCut);

    /// <summary>Lists the reservoirs that can store water.</summary>
    public List<ReservoirPlan> ListLakes() => [.. Reservoirs.Where(reservoir => reservoir.Capacity > 0)];

    /// <summary>A cut with its slopes by reservoir index.</summary>
    public Cut ToIndexedCut(TimedCut cut)
    {
        double[] slopes = [.. Reservoirs.Select(reservoir => cut.Slopes.GetValueOrDefault(reservoir.Name))];
        return new Cut(cut.Constant, slopes);
    }
}
