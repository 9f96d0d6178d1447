using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>Writes the messages of a plan: its reservoir targets, its reserve offers and its schedule.</summary>
internal sealed class PlanPublications(Case planningCase, LivePlan plan, long sequence)
{
    // The next scheduled plan may be this late before the last one runs out.
    private static readonly Duration ValidityMargin = Duration.FromHours(6);

    public string PlanId { get; } = PublicationIds.Create(planningCase.Name, plan.At, sequence);

    public static Instant GetValidUntil(Case planningCase, Instant plannedAt) =>
        ReplanSchedule.GetNextScheduledTime(planningCase.Live, plannedAt) + ValidityMargin;

    /// <summary>How fresh each series and each lake's level was when the plan was made.</summary>
    public static InputFreshness[] ListInputFreshness(LivePlan plan)
    {
        var lakes = plan.ListLakes();
        return [.. plan.InputAges.Select(ToFreshness), .. lakes.Select(lake => ToFreshness(lake, plan.At))];
    }

    public ReservoirTargets CreateTargets() =>
        new()
        {
            Id = $"{PlanId}/targets",
            Case = planningCase.Name,
            IssuedAt = plan.At.ToDateTimeOffset(),
            PlanId = PlanId,
            Sequence = sequence,
            ValidUntil = GetValidUntil(planningCase, plan.At).ToDateTimeOffset(),
            Currency = planningCase.Currency,
            OwnerShare = planningCase.Portfolio.PartialShare,
            Inputs = ListInputFreshness(plan),
            Overrides = ListOverrides(),
            Reservoirs = [.. plan.Reservoirs.Select(ToCourse)],
            Cuts = [.. plan.Cuts.Select(ToCut)],
            PriceResponses = plan.PriceResponses.Count > 0 ? [.. plan.PriceResponses.Select(ToResponse)] : null,
            ReleaseLimits = plan.ReleaseLimits.Count > 0 ? [.. plan.ReleaseLimits.Select(ToReleaseLimit)] : null,
        };

    public ReserveOffers CreateOffers() =>
        new()
        {
            Id = $"{PlanId}/offers",
            Case = planningCase.Name,
            IssuedAt = plan.At.ToDateTimeOffset(),
            PlanId = PlanId,
            Sequence = sequence,
            ValidUntil = GetValidUntil(planningCase, plan.At).ToDateTimeOffset(),
            Currency = planningCase.Currency,
            OwnerShare = planningCase.Portfolio.PartialShare,
            Inputs = ListInputFreshness(plan),
            Overrides = ListOverrides(),
            Offers = [.. plan.Offers.Select(ToOffer)],
        };

    /// <param name="document">The plan's document, which must have a schedule.</param>
    public PlanSchedule CreateSchedule(PlanDocument document) =>
        new()
        {
            Id = $"{PlanId}/schedule",
            Case = planningCase.Name,
            IssuedAt = plan.At.ToDateTimeOffset(),
            PlanId = PlanId,
            Sequence = sequence,
            ValidUntil = GetValidUntil(planningCase, plan.At).ToDateTimeOffset(),
            Currency = planningCase.Currency,
            OwnerShare = planningCase.Portfolio.PartialShare,
            Inputs = ListInputFreshness(plan),
            Overrides = ListOverrides(),
            Schedule = document.Schedule!,
            BreakEvenPrices = document.BreakEvenPrices!,
        };

    private static double Round(double number) => WireJson.RoundToTenDigits(number);

    private static InputFreshness ToFreshness(InputAge input) =>
        new()
        {
            Kind = "series",
            Name = input.Series,
            Until = input.MeasuredUntil?.ToDateTimeOffset(),
            Stale = input.IsStale,
        };

    private static InputFreshness ToFreshness(ReservoirPlan lake, Instant now) =>
        new()
        {
            Kind = "level",
            Name = lake.Name,
            Until = lake.MeasuredAt?.ToDateTimeOffset(),
            Stale = lake.MeasuredAt is null || now - lake.MeasuredAt >= CaseProjection.LevelStaleAfter,
        };

    private static WaterValueCut ToCut(TimedCut cut) =>
        new()
        {
            Time = cut.Time.ToDateTimeOffset(),
            Constant = Round(cut.Constant),
            Slopes = cut.Slopes.ToDictionary(slope => slope.Key, slope => Round(slope.Value)),
        };

    private static CutPriceResponse ToResponse(PriceResponse response) =>
        new()
        {
            Time = response.Time.ToDateTimeOffset(),
            Series = response.Series,
            ExpectedPrice = Round(response.ExpectedPrice),
            SlopeChanges = response.SlopeChanges.ToDictionary(change => change.Key, change => Round(change.Value)),
        };

    private static ReservoirReleaseLimit ToReleaseLimit(ReleaseLimit limit) =>
        new()
        {
            From = limit.From?.ToDateTimeOffset(),
            Time = limit.Time.ToDateTimeOffset(),
            Reservoir = limit.Reservoir,
            Kind = DisplayText.GetWireName(limit.Kind.ToJson()),
            Level = Round(limit.Level),
            Limit = limit.Limit,
            MustReach = limit.MustReach,
        };

    private static ReserveOffer ToOffer(PlannedOffer offer) =>
        new()
        {
            Product = offer.Product,
            Start = offer.Start.ToDateTimeOffset(),
            End = offer.End.ToDateTimeOffset(),
            Mw = Round(offer.Mw),
            MinPrice = offer.MinPrice is { } price ? Round(price) : null,
            Status = DisplayText.GetWireName(offer.Status.ToJson()),
            GateClosure = offer.GateClosure.ToDateTimeOffset(),
            Expected = offer.IsExpectation,
        };

    private static LevelTarget ToTarget(TimedTarget target, LevelCurve? levelCurve) =>
        new()
        {
            Time = target.Time.ToDateTimeOffset(),
            Mean = Round(target.Mean),
            MeanM = levelCurve is null ? null : Round(levelCurve.MetresAt(target.Mean)),
            P10 = Round(target.P10),
            P50 = Round(target.P50),
            P90 = Round(target.P90),
            WaterValue = Round(target.WaterValue),
        };

    private ReservoirCourse ToCourse(ReservoirPlan reservoir)
    {
        var levelCurve = planningCase
            .Portfolio.Reservoirs.FirstOrDefault(lake => lake.Name == reservoir.Name)
            ?.LevelCurve;
        return new ReservoirCourse
        {
            Name = reservoir.Name,
            Unit = reservoir.Unit,
            Level = Round(reservoir.Level),
            Targets = [.. reservoir.Targets.Select(target => ToTarget(target, levelCurve))],
        };
    }

    private PlanOverride[] ListOverrides() =>
        [.. plan.Overrides.Select(inForce => OverrideMessages.ToMessage(inForce, planningCase.Name))];
}
