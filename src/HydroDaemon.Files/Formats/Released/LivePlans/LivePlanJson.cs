using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats.Released.LivePlans;

/// <summary>The part of a stored plan that is set in calendar time.</summary>
/// <param name="StageEnds">By stage.</param>
/// <param name="Expectations">By series, the daily means that the plan counted on, from some days before it to two weeks after.</param>
/// <remarks>The property names of the types in this folder, and their order, are a released format.</remarks>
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
