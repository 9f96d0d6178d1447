using System.Text.Json.Serialization;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Plans;
using NodaTime;

namespace HydroDaemon.Files.Formats;

/// <summary>A plan as JSON: what <c>plan --json</c> prints, and what the daemon stores. Its names are a released format.</summary>
/// <param name="Live">Only in a stored plan. The printed one has the published messages instead.</param>
internal sealed record PlanDocument(
    string Case,
    string Currency,
    string Method,
    string Status,
    double Objective,
    double ObjectiveError,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Bound,
    double ExpectedProfit,
    double? SolveSeconds,
    IReadOnlyList<PlanDocument.Target> Targets,
    IReadOnlyList<PlanDocument.Offer> Offers,
    IReadOnlyList<WaterValueCurveJson> WaterValues,
    ProfitDistributionJson Profit,
    IReadOnlyList<string> Notes,
    LivePlanJson? Live
)
{
    public IReadOnlyList<ZonePriceJson>? Prices { get; init; }

    public ProductionJson? Production { get; init; }

    public Instant? At { get; init; }

    public IReadOnlyList<BrokenLimitJson>? BrokenLimits { get; init; }

    public Contracts.ReservoirTargets? ReservoirTargets { get; init; }

    public Contracts.ReserveOffers? ReserveOffers { get; init; }

    public static PlanDocument Of(Plan plan, string currency) =>
        new(
            plan.Case,
            currency,
            plan.Method,
            plan.Status,
            plan.Objective,
            plan.ObjectiveError,
            plan.Bound,
            plan.ExpectedProfit,
            null,
            [
                .. plan.Targets.Select(t => new Target(
                    t.Reservoir,
                    t.Stage,
                    plan.Live?.StageEnds[t.Stage],
                    t.Mean,
                    t.P10,
                    t.P50,
                    t.P90,
                    t.WaterValue + 0.0
                )),
            ],
            [.. plan.Offers.Select(offer => new Offer(offer.Product, offer.Stage, offer.Mw))],
            [.. plan.WaterValues.Select(WaterValueCurveJson.Of)],
            ProfitDistributionJson.Of(plan.Profit),
            plan.Notes,
            plan.Live is null ? null : LivePlanJson.Of(plan.Live)
        )
        {
            Prices = plan.Prices.Count > 0 ? [.. plan.Prices.Select(ZonePriceJson.Of)] : null,
            Production = plan.Production is null ? null : ProductionJson.Of(plan.Production),
        };

    /// <param name="Time">The end of the stage, in a live case.</param>
    internal sealed record Target(
        string Reservoir,
        int Stage,
        Instant? Time,
        double Mean,
        double P10,
        double P50,
        double P90,
        double WaterValue
    );

    internal sealed record Offer(string Product, int Stage, double Mw);
}
