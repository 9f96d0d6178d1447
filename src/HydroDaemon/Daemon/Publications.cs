using HydroDaemon.Contracts;
using HydroDaemon.Formats;
using HydroDaemon.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Reports;
using HydroDaemon.Sites;
using NodaTime;

namespace HydroDaemon.Daemon;

/// <summary>The messages of a plan.</summary>
internal sealed class Publications(Case planningCase, LivePlan plan, long sequence)
{
    private readonly DateTimeOffset validUntil = ValidUntil(planningCase, plan.At).ToDateTimeOffset();
    private readonly PlanOverride[] overrides =
    [
        .. plan.Overrides.Select(order => OverrideMessages.ToMessage(order, planningCase.Name)),
    ];

    public string PlanId { get; } = IdOf(planningCase.Name, plan.At, sequence);

    public static string IdOf(string name, Instant time, long number) => $"{name}-{Wire.ShowInId(time)}-{number}";

    /// <summary>The next plan may be a little late without this one running out.</summary>
    public static Instant ValidUntil(Case planningCase, Instant made) =>
        Agenda.Scheduled(planningCase.Live, made) + Duration.FromHours(6);

    public ReservoirTargets Targets() =>
        new()
        {
            Id = $"{PlanId}/targets",
            Case = planningCase.Name,
            IssuedAt = plan.At.ToDateTimeOffset(),
            PlanId = PlanId,
            Sequence = sequence,
            ValidUntil = validUntil,
            Currency = planningCase.Currency,
            Inputs = Inputs(),
            Overrides = overrides,
            Reservoirs =
            [
                .. plan.Reservoirs.Select(reservoir => new ReservoirCourse
                {
                    Name = reservoir.Name,
                    Unit = reservoir.Unit,
                    Level = Wire.Round(reservoir.Level),
                    Targets = [.. reservoir.Targets.Select(target => Target(target, reservoir.Name))],
                }),
            ],
            Cuts =
            [
                .. plan.Cuts.Select(cut => new WaterValueCut
                {
                    Time = cut.Time.ToDateTimeOffset(),
                    Constant = Wire.Round(cut.Constant),
                    Slopes = cut.Slopes.ToDictionary(slope => slope.Key, slope => Wire.Round(slope.Value)),
                }),
            ],
        };

    public ReserveOffers Offers() =>
        new()
        {
            Id = $"{PlanId}/offers",
            Case = planningCase.Name,
            IssuedAt = plan.At.ToDateTimeOffset(),
            PlanId = PlanId,
            Sequence = sequence,
            ValidUntil = validUntil,
            Currency = planningCase.Currency,
            Inputs = Inputs(),
            Overrides = overrides,
            Offers =
            [
                .. plan.Offers.Select(offer => new ReserveOffer
                {
                    Product = offer.Product,
                    Start = offer.Start.ToDateTimeOffset(),
                    End = offer.End.ToDateTimeOffset(),
                    Mw = Wire.Round(offer.Mw),
                    MinPrice = offer.MinPrice is { } price ? Wire.Round(price) : null,
                    Status = Words.Name(offer.Status.ToJson()),
                    GateClosure = offer.GateClosure.ToDateTimeOffset(),
                    Expected = offer.IsExpectation,
                }),
            ],
        };

    private LevelTarget Target(TimedTarget target, string reservoir) =>
        new()
        {
            Time = target.Time.ToDateTimeOffset(),
            Mean = Wire.Round(target.Mean),
            MeanM = planningCase.Portfolio.Reservoirs.FirstOrDefault(one => one.Name == reservoir)?.LevelCurve
                is { } curve
                ? Wire.Round(curve.MetresAt(target.Mean))
                : null,
            P10 = Wire.Round(target.P10),
            P50 = Wire.Round(target.P50),
            P90 = Wire.Round(target.P90),
            WaterValue = Wire.Round(target.WaterValue),
        };

    public InputFreshness[] Inputs() =>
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
