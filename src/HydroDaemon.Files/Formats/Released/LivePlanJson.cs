using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>The part of a stored plan that is set in calendar time.</summary>
/// <param name="StageEnds">By stage.</param>
/// <param name="Expectations">By series, the daily means that the plan counted on, from some days before it to two weeks after.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record LivePlanJson(
    Instant At,
    IReadOnlyList<Instant> StageEnds,
    IReadOnlyList<ReservoirPlanJson> Reservoirs,
    IReadOnlyList<TimedCutJson> Cuts,
    IReadOnlyList<PlannedOfferJson> Offers,
    IReadOnlyList<InputAgeJson> Inputs,
    IReadOnlyList<BrokenLimitJson> BrokenLimits,
    IReadOnlyList<ExpectationJson> Expectations,
    IReadOnlyList<OverrideJson> Overrides,
    CourseJson Course
)
{
    /// <summary>Where the next plan starts its search.</summary>
    public IReadOnlyList<TrialStatesJson>? Trials { get; init; }

    /// <summary>For each time that has cuts.</summary>
    public IReadOnlyList<EnvelopeGapJson> Envelopes { get; init; } = [];

    public IReadOnlyList<SeriesFanJson> Fans { get; init; } = [];

    /// <summary>The profit in the middle of each of 50 equal shares of the scenarios, from the worst up.</summary>
    public double[] Percentiles { get; init; } = [];

    /// <summary>Null if the plan has none.</summary>
    public IReadOnlyList<PriceResponseJson>? PriceResponses { get; init; }

    /// <summary>Null if the plan has none.</summary>
    public IReadOnlyList<ReleaseLimitJson>? ReleaseLimits { get; init; }

    public static LivePlanJson Of(LivePlan plan) =>
        new(
            plan.At,
            plan.StageEnds,
            [.. plan.Reservoirs.Select(ReservoirPlanJson.Of)],
            [.. plan.Cuts.Select(TimedCutJson.Of)],
            [.. plan.Offers.Select(PlannedOfferJson.Of)],
            [.. plan.InputAges.Select(InputAgeJson.Of)],
            [.. plan.BrokenLimits.Select(BrokenLimitJson.Of)],
            [.. plan.Expectations.Select(ExpectationJson.Of)],
            [.. plan.Overrides.Select(OverrideJson.Of)],
            CourseJson.Of(plan.PlannedFlows)
        )
        {
            Trials = plan.WarmStartStates?.Select(TrialStatesJson.Of).ToList(),
            Envelopes = [.. plan.CutGaps.Select(EnvelopeGapJson.Of)],
            Fans = [.. plan.Fans.Select(SeriesFanJson.Of)],
            Percentiles = plan.ProfitPercentiles,
            ReleaseLimits = plan.ReleaseLimits.Count > 0 ? [.. plan.ReleaseLimits.Select(ReleaseLimitJson.Of)] : null,
            PriceResponses =
                plan.PriceResponses.Count > 0 ? [.. plan.PriceResponses.Select(PriceResponseJson.Of)] : null,
        };

    public LivePlan ToPlanning() =>
        new(
            At: At,
            StageEnds: StageEnds,
            Reservoirs: [.. Reservoirs.Select(plan => plan.ToPlanning())],
            Cuts: [.. Cuts.Select(cut => cut.ToPlanning())],
            Offers: [.. Offers.Select(offer => offer.ToPlanning())],
            InputAges: [.. Inputs.Select(input => input.ToPlanning())],
            BrokenLimits: [.. BrokenLimits.Select(limit => limit.ToPlanning())],
            Expectations: [.. Expectations.Select(expectation => expectation.ToPlanning())],
            Overrides: [.. Overrides.Select(order => order.ToPlanning())],
            PlannedFlows: Course.ToPlanning()
        )
        {
            WarmStartStates = Trials?.Select(states => states.ToPlanning()).ToList(),
            CutGaps = [.. Envelopes.Select(gap => gap.ToPlanning())],
            Fans = [.. Fans.Select(fan => fan.ToPlanning())],
            ProfitPercentiles = Percentiles,
            ReleaseLimits = ReleaseLimits?.Select(limit => limit.ToPlanning()).ToList() ?? [],
            PriceResponses = PriceResponses?.Select(response => response.ToPlanning()).ToList() ?? [],
        };
}

/// <summary>One reservoir's starting level and targets.</summary>
/// <param name="Level">The level that the plan starts from.</param>
/// <param name="MeasuredAt">When the measurement behind that level was taken; null while the case's <c>initial</c> stands.</param>
internal sealed record ReservoirPlanJson(
    string Name,
    string Unit,
    double Level,
    double Capacity,
    Instant? MeasuredAt,
    IReadOnlyList<TimedTargetJson> Targets
)
{
    public static ReservoirPlanJson Of(ReservoirPlan plan) =>
        new(
            plan.Name,
            plan.Unit,
            plan.Level,
            plan.Capacity,
            plan.MeasuredAt,
            [.. plan.Targets.Select(TimedTargetJson.Of)]
        );

    public ReservoirPlan ToPlanning() =>
        new(
            Name: Name,
            Unit: Unit,
            Level: Level,
            Capacity: Capacity,
            MeasuredAt: MeasuredAt,
            Targets: [.. Targets.Select(target => target.ToPlanning())]
        );
}

/// <summary>The distribution of a level at one time, and the value of water there.</summary>
internal sealed record TimedTargetJson(Instant Time, double Mean, double P10, double P50, double P90, double WaterValue)
{
    public static TimedTargetJson Of(TimedTarget target) =>
        new(target.Time, target.Mean, target.P10, target.P50, target.P90, target.WaterValue);

    public TimedTarget ToPlanning() =>
        new(Time: Time, Mean: Mean, P10: P10, P50: P50, P90: P90, WaterValue: WaterValue);
}

/// <summary>A linear upper bound on the value of stored water, with slopes by reservoir.</summary>
internal sealed record TimedCutJson(Instant Time, double Constant, IReadOnlyDictionary<string, double> Slopes)
{
    public static TimedCutJson Of(TimedCut cut) => new(cut.Time, cut.Constant, cut.Slopes);

    public TimedCut ToPlanning() => new(Time: Time, Constant: Constant, Slopes: Slopes);
}

/// <summary>How the slopes of a midnight's cuts move with the mean price of the day before it.</summary>
internal sealed record PriceResponseJson(
    Instant Time,
    string Series,
    double ExpectedPrice,
    IReadOnlyDictionary<string, double> SlopeChanges
)
{
    public static PriceResponseJson Of(PriceResponse response) =>
        new(response.Time, response.Series, response.ExpectedPrice, response.SlopeChanges);

    public PriceResponse ToPlanning() =>
        new(Time: Time, Series: Series, ExpectedPrice: ExpectedPrice, SlopeChanges: SlopeChanges);
}

/// <summary>A level beyond which a limit, and not the price, decides what a lake releases.</summary>
internal sealed record ReleaseLimitJson(
    Instant Time,
    string Reservoir,
    ReleaseLimitKindJson Kind,
    double Level,
    string Limit,
    bool MustReach
)
{
    /// <summary>Null if the level counts only at <see cref="Time"/>.</summary>
    public Instant? From { get; init; }

    public static ReleaseLimitJson Of(ReleaseLimit limit) =>
        new(limit.Time, limit.Reservoir, limit.Kind.ToJson(), limit.Level, limit.Limit, limit.MustReach)
        {
            From = limit.From,
        };

    public ReleaseLimit ToPlanning() =>
        new(Time, Reservoir, Kind.ToPlanning(), Level, Limit, MustReach) { From = From };
}

/// <summary>How closely the cuts of one time follow the plan's own value.</summary>
/// <param name="Worth">What the cuts give for the mean levels.</param>
/// <param name="Excess">The most by which they exceed the plan's own value at the levels that it reaches.</param>
internal sealed record EnvelopeGapJson(Instant Time, double Worth, double Excess)
{
    public static EnvelopeGapJson Of(CutGap gap) => new(gap.Time, gap.ValueAtMeanLevels, gap.MaxOverestimate);

    public CutGap ToPlanning() => new(Time: Time, ValueAtMeanLevels: Worth, MaxOverestimate: Excess);
}

/// <summary>The reserve that a plan offers for one delivery.</summary>
/// <param name="Expected">Whether it is the mean of later decisions, and not yet one to bid.</param>
internal sealed record PlannedOfferJson(
    string Product,
    Instant Start,
    Instant End,
    double Mw,
    double? MinPrice,
    OfferStatusJson Status,
    Instant GateClosure,
    bool Expected = false
)
{
    public static PlannedOfferJson Of(PlannedOffer offer) =>
        new(
            offer.Product,
            offer.Start,
            offer.End,
            offer.Mw,
            offer.MinPrice,
            offer.Status.ToJson(),
            offer.GateClosure,
            offer.IsExpectation
        );

    public PlannedOffer ToPlanning() =>
        new(
            Product: Product,
            Start: Start,
            End: End,
            Mw: Mw,
            MinPrice: MinPrice,
            Status: Status.ToPlanning(),
            GateClosure: GateClosure,
            IsExpectation: Expected
        );
}

/// <summary>A limit that some scenarios of a plan break.</summary>
/// <param name="By">The end of the first stage in which some scenario breaks it.</param>
/// <param name="Probability">The chance that it is broken at any time.</param>
/// <param name="Most">The greatest breach in one stage.</param>
internal sealed record BrokenLimitJson(string Limit, Instant By, double Probability, double Most, string Unit)
{
    public static BrokenLimitJson Of(BrokenLimit limit) =>
        new(limit.Limit, limit.FirstBrokenBy, limit.Probability, limit.MaxViolation, limit.Unit);

    public BrokenLimit ToPlanning() =>
        new(Limit: Limit, FirstBrokenBy: By, Probability: Probability, MaxViolation: Most, Unit: Unit);
}

/// <summary>The running totals of planned flows, by the name of each flow.</summary>
internal sealed record CourseJson(IReadOnlyList<Instant> Times, IReadOnlyDictionary<string, double[]> Totals)
{
    public static CourseJson Of(CumulativePlannedFlows course) => new(course.Times, course.Totals);

    public CumulativePlannedFlows ToPlanning() => new(Times: Times, Totals: Totals);
}

/// <summary>States that a policy reached at the end of a stage: by the name of each part, its value on several paths.</summary>
internal sealed record TrialStatesJson(Instant Time, IReadOnlyDictionary<string, double[]> Values)
{
    public static TrialStatesJson Of(WarmStartStates states) => new(states.Time, states.Values);

    public WarmStartStates ToPlanning() => new(Time: Time, Values: Values);
}
