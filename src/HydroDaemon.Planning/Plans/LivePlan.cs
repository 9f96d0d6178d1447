using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Plans;

/// <summary>The part of a plan that is set in calendar time: what is published, and what the next plan needs of this one.</summary>
/// <param name="StageEnds">By stage.</param>
/// <param name="Expectations">By series, the daily means that the plan counted on, from some days before it to two weeks after.</param>
internal sealed record LivePlan(
    Instant At,
    IReadOnlyList<Instant> StageEnds,
    IReadOnlyList<ReservoirPlan> Reservoirs,
    IReadOnlyList<TimedCut> Cuts,
    IReadOnlyList<PlannedOffer> Offers,
    IReadOnlyList<InputAge> Inputs,
    IReadOnlyList<BrokenLimit> BrokenLimits,
    IReadOnlyList<SeriesExpectation> Expectations,
    IReadOnlyList<Override> Overrides,
    CumulativePlannedFlows PlannedFlows
)
{
    /// <summary>Where the next plan starts its search.</summary>
    public IReadOnlyList<WarmStartStates>? WarmStartStates { get; init; }

    /// <summary>For each time that has cuts.</summary>
    public IReadOnlyList<CutGap> CutGaps { get; init; } = [];

    public IReadOnlyList<SeriesFan> Fans { get; init; } = [];

    /// <summary>The profit in the middle of each of 50 equal shares of the scenarios, from the worst up.</summary>
    public double[] ProfitPercentiles { get; init; } = [];

    /// <summary>The reservoirs that store water, and so have cuts.</summary>
    public List<ReservoirPlan> GetLakes() =>
        [.. Reservoirs.Where(lake => Cuts is [var cut, ..] && cut.Slopes.ContainsKey(lake.Name))];

    /// <summary>The cuts for any time. Those of the next time that has some value a level plus the change that the targets expect until then.</summary>
    public List<TimedCut> CutsAt(Instant time)
    {
        if (time <= At || time > Cuts[^1].Time)
        {
            throw new InputException(
                $"the plan has cuts for times after {At} and up to {Cuts[^1].Time}, but not for {time}."
            );
        }

        var next = Cuts.First(cut => cut.Time >= time).Time;
        var change = Reservoirs.ToDictionary(
            lake => lake.Name,
            lake => lake.TargetAt(next).Mean - lake.InterpolateTarget(At, time).Mean
        );
        return
        [
            .. Cuts.Where(cut => cut.Time == next)
                .Select(cut => new TimedCut(
                    time,
                    cut.Constant + cut.Slopes.Sum(slope => slope.Value * change[slope.Key]),
                    cut.Slopes
                )),
        ];
    }

    /// <summary>The same with slopes by reservoir.</summary>
    public List<Cut> IndexedCutsAt(Instant time) =>
        CutsAt(time)
            .ConvertAll(cut => new Cut(
                cut.Constant,
                [.. Reservoirs.Select(reservoir => cut.Slopes.GetValueOrDefault(reservoir.Name))]
            ));
}

/// <param name="Level">The level that the plan starts from.</param>
/// <param name="MeasuredAt">When the measurement behind that level was taken; null while the case's <c>initial</c> stands.</param>
internal sealed record ReservoirPlan(
    string Name,
    string Unit,
    double Level,
    double Capacity,
    Instant? MeasuredAt,
    IReadOnlyList<TimedTarget> Targets
)
{
    /// <summary>The first target that is not before a time, or the last of all.</summary>
    public TimedTarget TargetAt(Instant time) => Targets.FirstOrDefault(target => target.Time >= time, Targets[^1]);

    /// <summary>The levels on a straight line between the targets around a time.</summary>
    public TimedTarget InterpolateTarget(Instant planStart, Instant time)
    {
        var (before, after) = (
            Targets.LastOrDefault(target => target.Time < time, new(planStart, Level, Level, Level, Level, 0)),
            TargetAt(time)
        );
        var share = after.Time > before.Time ? Math.Clamp((time - before.Time) / (after.Time - before.Time), 0, 1) : 1;
        return new TimedTarget(
            time,
            At(one => one.Mean),
            At(one => one.P10),
            At(one => one.P50),
            At(one => one.P90),
            after.WaterValue
        );

        double At(Func<TimedTarget, double> level) => double.Lerp(level(before), level(after), share);
    }
}

internal sealed record TimedTarget(Instant Time, double Mean, double P10, double P50, double P90, double WaterValue);

internal sealed record TimedCut(Instant Time, double Constant, IReadOnlyDictionary<string, double> Slopes);

/// <param name="ValueAtMeanLevels">What the cuts give for the mean levels.</param>
/// <param name="MaxOverestimate">The most by which they exceed the plan's own value at the levels that it reaches.</param>
internal sealed record CutGap(Instant Time, double ValueAtMeanLevels, double MaxOverestimate);

internal enum OfferStatus
{
    Open,
    Offered,
    Awarded,
}

/// <param name="IsExpectation">Whether it is the mean of later decisions, and not yet one to bid.</param>
internal sealed record PlannedOffer(
    string Product,
    Instant Start,
    Instant End,
    double Mw,
    double? MinPrice,
    OfferStatus Status,
    Instant GateClosure,
    bool IsExpectation = false
);

/// <param name="Until">The end of the last measured value.</param>
internal sealed record InputAge(string Series, Instant? Until, bool IsStale)
{
    /// <summary>A series that is only ever forecast is fresh for as long as its forecast reaches.</summary>
    public static InputAge Create(
        Cases.SeriesDefinition series,
        Instant? measuredUntil,
        Instant? forecastUntil,
        Instant now
    ) => new(series.Name, measuredUntil, !(StaleFrom(series, measuredUntil, forecastUntil) > now));

    public static Instant? StaleFrom(Cases.SeriesDefinition series, Instant? measuredUntil, Instant? forecastUntil) =>
        measuredUntil + series.StaleAfter ?? forecastUntil;
}

/// <param name="FirstBrokenBy">The end of the first stage in which some scenario breaks it.</param>
/// <param name="Probability">The chance that it is broken at any time.</param>
/// <param name="MaxViolation">The greatest breach in one stage.</param>
internal sealed record BrokenLimit(
    string Limit,
    Instant FirstBrokenBy,
    double Probability,
    double MaxViolation,
    string Unit
);

/// <param name="Floor">Added to an expected value before a move is taken relative to it.</param>
internal sealed record SeriesExpectation(string Series, double Floor, Sample[] Days);

/// <summary>By stage, the mean of a series over its hours, in the series' own unit.</summary>
internal sealed record SeriesFan(string Series, double[] P10, double[] Mean, double[] P90);
