using System.Text.Json.Serialization;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Formats.Released.LivePlans;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Schedules;
using NodaTime;

namespace HydroDaemon.Files.Formats;

/// <summary>A plan as JSON: what <c>plan --json</c> prints, and what the daemon stores.</summary>
/// <param name="Live">Only a stored plan has this. A printed plan has the published messages instead.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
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

    /// <summary>Null in a plan that release 0.1.0 stored.</summary>
    public Contracts.ProductionSchedule? Schedule { get; init; }

    /// <summary>Null where <see cref="Schedule"/> is.</summary>
    public IReadOnlyList<Contracts.BreakEvenPrice>? BreakEvenPrices { get; init; }

    public Instant? At { get; init; }

    public IReadOnlyList<BrokenLimitJson>? BrokenLimits { get; init; }

    /// <summary>The penalties in the objective, by limit. Null if there are none.</summary>
    public IReadOnlyList<ExpectedPenaltyJson>? Penalties { get; init; }

    public Contracts.ReservoirTargets? ReservoirTargets { get; init; }

    public Contracts.ReserveOffers? ReserveOffers { get; init; }

    /// <summary>Creates the whole document, with the schedule that the simulated paths give.</summary>
    public static PlanDocument FromSolvedPlan(SolvedPlan solved, string currency)
    {
        var breakEvenPrices = new BreakEvenFigures(solved.Plan, solved.Problem).ListPrices();
        return FromPlan(solved.Plan, currency) with
        {
            Schedule = ScheduleMapping.ToContract(new ScheduleFigures(solved).CreateSchedule()),
            BreakEvenPrices = breakEvenPrices.ConvertAll(ScheduleMapping.ToContract),
        };
    }

    /// <summary>Creates the document without the schedule and the break-even prices.</summary>
    public static PlanDocument FromPlan(Plan plan, string currency) =>
        new(
            Case: plan.Case,
            Currency: currency,
            Method: plan.Method,
            Status: plan.Status,
            Objective: plan.Objective,
            ObjectiveError: plan.ObjectiveError,
            Bound: plan.Bound,
            ExpectedProfit: plan.ExpectedProfit,
            SolveSeconds: null,
            Targets: CreateTargets(plan),
            Offers: [.. plan.Offers.Select(offer => new Offer(offer.Product, offer.Stage, offer.Mw))],
            WaterValues: [.. plan.WaterValues.Select(WaterValueCurveJson.Of)],
            Profit: ProfitDistributionJson.Of(plan.Profit),
            Notes: plan.Notes,
            Live: plan.Live is null ? null : LivePlanJson.Of(plan.Live)
        )
        {
            Penalties = plan.Penalties.Count > 0 ? [.. plan.Penalties.Select(ExpectedPenaltyJson.Of)] : null,
            Prices = plan.Prices.Count > 0 ? [.. plan.Prices.Select(ZonePriceJson.Of)] : null,
            Production = plan.Production is null ? null : ProductionJson.Of(plan.Production),
        };

    private static List<Target> CreateTargets(Plan plan)
    {
        var targets = plan.Targets.Select(target => new Target(
            target.Reservoir,
            target.Stage,
            Time: plan.Live?.StageEnds[target.Stage],
            target.Mean,
            target.P10,
            target.P50,
            target.P90,
            target.WaterValue.WithoutNegativeZero()
        ));
        return [.. targets];
    }

    /// <summary>The level that the plan expects in a reservoir at the end of a stage.</summary>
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

    /// <summary>The reserve that the plan sells for the delivery that starts with a stage.</summary>
    internal sealed record Offer(string Product, int Stage, double Mw);
}
