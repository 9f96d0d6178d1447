using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Files.Formats.Released.LivePlans;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>The alerts about a plan, or about the failure to make one.</summary>
internal static class PlanAlertConditions
{
    // A limit that breaks in fewer scenarios than this is within the noise of the simulation.
    private const double MinBreachProbability = 0.01;
    private const double CriticalBreachProbability = 0.5;

    // A result is overdue a day after the gate closure, or an hour into its delivery if that is sooner.
    private static readonly Duration ResultDueAfterGate = Duration.FromDays(1);
    private static readonly Duration ResultDueAfterStart = Duration.FromHours(1);

    public static List<AlertCondition> ForPlan(PlanDocument plan)
    {
        var live = plan.Live!;
        var likelyBreaches = live.BrokenLimits.Where(breach => breach.Probability >= MinBreachProbability);
        var offersWithoutResult = live
            .Offers.Where(offer => offer is { Status: OfferStatusJson.Offered, Mw: > 0 })
            .DistinctBy(offer => (offer.Product, offer.GateClosure));

        var conditions = likelyBreaches.Select(ForBrokenLimit).ToList();
        conditions.AddRange(offersWithoutResult.Select(ForMissingResult));
        if (plan.Status == "time-limit")
        {
            conditions.Add(ForTimeLimit(plan.Case));
        }

        return conditions;
    }

    /// <summary>All that was amiss with a plan and its inputs when it was made.</summary>
    public static List<AlertCondition> ListAtPlanningTime(Case planningCase, PlanDocument plan)
    {
        var live = plan.Live!;
        var staleSeries = live.Inputs.Where(input => input.Stale);
        var levels = live
            .Reservoirs.Where(lake => lake.MeasuredAt is not null)
            .Select(lake => new MeasuredLevel(lake.Name, lake.MeasuredAt!.Value, lake.Level));

        var conditions = new List<AlertCondition>();
        conditions.AddRange(
            staleSeries.Select(input => InputAlertConditions.ForSeries(new(input.ToPlanning(), StaleFrom: null)))
        );
        conditions.AddRange(InputAlertConditions.ForLevels(planningCase, [.. levels]));
        conditions.AddRange(ForPlan(plan));
        conditions.AddRange(live.Overrides.Select(json => InputAlertConditions.ForOverride(json.ToPlanning())));
        return conditions.FindAll(condition => condition.HoldsAt(live.At));
    }

    public static AlertCondition ForFailure(FailedPlan failure, string caseName)
    {
        var action =
            failure.Code == AlertCodes.NoData
                ? "Supply what is missing. The daemon plans again as soon as it comes."
                : "Keep the log. The daemon tries again by itself.";
        var text = $"No new plan could be made, so the last one stands: {failure.Cause}";
        return new AlertCondition(failure.Code, Severity.Critical, caseName, text, action);
    }

    private static AlertCondition ForBrokenLimit(BrokenLimitJson breach) =>
        new(
            AlertCodes.LimitBroken,
            breach.Probability >= CriticalBreachProbability ? Severity.Critical : Severity.Warning,
            breach.Limit,
            $"The plan breaks {breach.Limit} in {breach.Probability:P0} of its scenarios, "
                + $"first by {WireJson.FormatTime(breach.By)}, and by up to {breach.Most:G4} {breach.Unit} in a stage.",
            "Check the level, the outages and the limit. If they are right, tell whoever relies on the limit."
        );

    private static AlertCondition ForMissingResult(PlannedOfferJson offer)
    {
        var overdueFrom = Instant.Min(offer.GateClosure + ResultDueAfterGate, offer.Start + ResultDueAfterStart);
        return new AlertCondition(
            AlertCodes.ResultMissing,
            Severity.Warning,
            $"{offer.Product} {WireJson.FormatTime(offer.GateClosure)}",
            $"No result has come for '{offer.Product}' from {WireJson.FormatTime(offer.Start)}. "
                + $"The plan holds the {offer.Mw} MW that were offered.",
            "Send a reserve-result message, with 0 MW if the bid lost or was not made.",
            overdueFrom
        );
    }

    private static AlertCondition ForTimeLimit(string caseName) =>
        new(
            AlertCodes.TimeLimit,
            Severity.Warning,
            caseName,
            "The solver ran out of time, so the plan may not be the best.",
            "Use fewer stages."
        );
}
