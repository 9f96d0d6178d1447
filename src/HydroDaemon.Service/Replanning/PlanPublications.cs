using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Tables;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Projection;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>The messages of a plan.</summary>
internal sealed class PlanPublications(Case planningCase, LivePlan plan, long sequence)
{
    private readonly DateTimeOffset validUntil = GetValidUntil(planningCase, plan.At).ToDateTimeOffset();
    private readonly PlanOverride[] overrides =
    [
        .. plan.Overrides.Select(order => OverrideMessages.ToMessage(order, planningCase.Name)),
    ];

    public string PlanId { get; } = CreateId(planningCase.Name, plan.At, sequence);

    public static string CreateId(string name, Instant time, long number) =>
        $"{name}-{WireJson.FormatTimeForId(time)}-{number}";

    /// <summary>The next plan may be a little late without this one running out.</summary>
    public static Instant GetValidUntil(Case planningCase, Instant made) =>
        ReplanSchedule.Scheduled(planningCase.Live, made) + Duration.FromHours(6);

    public ReservoirTargets CreateTargets() =>
        new()
        {
            Id = $"{PlanId}/targets",
            Case = planningCase.Name,
            IssuedAt = plan.At.ToDateTimeOffset(),
            PlanId = PlanId,
            Sequence = sequence,
            ValidUntil = validUntil,
            Currency = planningCase.Currency,
            Inputs = GetInputFreshness(),
            Overrides = overrides,
            Reservoirs =
            [
                .. plan.Reservoirs.Select(reservoir => new ReservoirCourse
                {
                    Name = reservoir.Name,
                    Unit = reservoir.Unit,
                    Level = WireJson.RoundToTenDigits(reservoir.Level),
                    Targets = [.. reservoir.Targets.Select(target => Target(target, reservoir.Name))],
                }),
            ],
            Cuts =
            [
                .. plan.Cuts.Select(cut => new WaterValueCut
                {
                    Time = cut.Time.ToDateTimeOffset(),
                    Constant = WireJson.RoundToTenDigits(cut.Constant),
                    Slopes = cut.Slopes.ToDictionary(
                        slope => slope.Key,
                        slope => WireJson.RoundToTenDigits(slope.Value)
                    ),
                }),
            ],
        };

    public ReserveOffers CreateOffers() =>
        new()
        {
            Id = $"{PlanId}/offers",
            Case = planningCase.Name,
            IssuedAt = plan.At.ToDateTimeOffset(),
            PlanId = PlanId,
            Sequence = sequence,
            ValidUntil = validUntil,
            Currency = planningCase.Currency,
            Inputs = GetInputFreshness(),
            Overrides = overrides,
            Offers =
            [
                .. plan.Offers.Select(offer => new ReserveOffer
                {
                    Product = offer.Product,
                    Start = offer.Start.ToDateTimeOffset(),
                    End = offer.End.ToDateTimeOffset(),
                    Mw = WireJson.RoundToTenDigits(offer.Mw),
                    MinPrice = offer.MinPrice is { } price ? WireJson.RoundToTenDigits(price) : null,
                    Status = DisplayText.GetWireName(offer.Status.ToJson()),
                    GateClosure = offer.GateClosure.ToDateTimeOffset(),
                    Expected = offer.IsExpectation,
                }),
            ],
        };

    private LevelTarget Target(TimedTarget target, string reservoir) =>
        new()
        {
            Time = target.Time.ToDateTimeOffset(),
            Mean = WireJson.RoundToTenDigits(target.Mean),
            MeanM = planningCase.Portfolio.Reservoirs.FirstOrDefault(one => one.Name == reservoir)?.LevelCurve
                is { } curve
                ? WireJson.RoundToTenDigits(curve.MetresAt(target.Mean))
                : null,
            P10 = WireJson.RoundToTenDigits(target.P10),
            P50 = WireJson.RoundToTenDigits(target.P50),
            P90 = WireJson.RoundToTenDigits(target.P90),
            WaterValue = WireJson.RoundToTenDigits(target.WaterValue),
        };

    public InputFreshness[] GetInputFreshness() =>
        [
            .. plan.InputAges.Select(input => new InputFreshness
            {
                Kind = "series",
                Name = input.Series,
                Until = input.MeasuredUntil?.ToDateTimeOffset(),
                Stale = input.IsStale,
            }),
            .. plan
                .Reservoirs.Where(reservoir => reservoir.Capacity > 0)
                .Select(reservoir => new InputFreshness
                {
                    Kind = "level",
                    Name = reservoir.Name,
                    Until = reservoir.MeasuredAt?.ToDateTimeOffset(),
                    Stale = !(plan.At - reservoir.MeasuredAt < MaterialChanges.LevelStaleAfter),
                }),
        ];
}
