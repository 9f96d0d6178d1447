using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>Something that an operator should know, from an instant on, for as long as it is listed.</summary>
internal sealed record AlertCondition(
    string Code,
    string Severity,
    string Subject,
    string Text,
    string Action,
    Instant? From = null
);

/// <summary>The alerts about inputs and plans.</summary>
internal static class AlertConditions
{
    public const string NoData = "no-data";
    public const string PlanFailed = "plan-failed";

    private const double LikelyBreach = 0.01;
    private static readonly Duration ResultExpectedWithin = Duration.FromDays(1);

    public static IEnumerable<AlertCondition> OfSeries(IEnumerable<(InputAge Age, Instant? StaleFrom)> inputs) =>
        inputs.Select(input => new AlertCondition(
            "series-stale",
            "warning",
            input.Age.Series,
            input.Age.MeasuredUntil is { } until
                ? $"The series '{input.Age.Series}' ends at {WireJson.FormatTime(until)}. The plan lets it fade into its seasonal pattern."
                : $"The series '{input.Age.Series}' has no measured values, and no forecast from now on.",
            "Check the feed, and send the missing values.",
            input.StaleFrom
        ));

    public static IEnumerable<AlertCondition> OfLevels(Case planningCase, IReadOnlyList<MeasuredLevel> levels) =>
        from reservoir in planningCase.Portfolio.Reservoirs
        where !reservoir.IsIntake
        let level = levels.FirstOrDefault(level => level.Reservoir == reservoir.Name)
        select new AlertCondition(
            level is null ? "level-missing" : "level-stale",
            "warning",
            reservoir.Name,
            level is null
                ? $"No level of '{reservoir.Name}' has been measured. Plans start from the case's initial {reservoir.InitialLevel} {reservoir.Unit.Name}."
                : $"The level of '{reservoir.Name}' was last measured at {WireJson.FormatTime(level.Time)}, and is only estimated since.",
            "Send a reservoir-level message.",
            level?.Time + MaterialChanges.LevelStaleAfter
        );

    public static IEnumerable<AlertCondition> ForPlan(PlanDocument plan)
    {
        foreach (var broken in plan.Live!.BrokenLimits.Where(broken => broken.Probability >= LikelyBreach))
        {
            yield return new AlertCondition(
                "limit-broken",
                broken.Probability >= 0.5 ? "critical" : "warning",
                broken.Limit,
                $"The plan breaks {broken.Limit} in {broken.Probability:P0} of its scenarios, first by {WireJson.FormatTime(broken.By)}, "
                    + $"and by up to {broken.Most:G4} {broken.Unit} in a stage.",
                "Check the level, the outages and the limit. If they are right, tell whoever relies on the limit."
            );
        }

        var offered = plan.Live.Offers.Where(offer => offer is { Status: OfferStatusJson.Offered, Mw: > 0 });
        foreach (var offer in offered.DistinctBy(offer => (offer.Product, offer.GateClosure)))
        {
            yield return new AlertCondition(
                "result-missing",
                "warning",
                $"{offer.Product} {WireJson.FormatTime(offer.GateClosure)}",
                $"No result has come for '{offer.Product}' from {WireJson.FormatTime(offer.Start)}. The plan holds the {offer.Mw} MW that were offered.",
                "Send a reserve-result message, with 0 MW if the bid lost or was not made.",
                Instant.Min(offer.GateClosure + ResultExpectedWithin, offer.Start + Duration.FromHours(1))
            );
        }

        if (plan.Status == "time-limit")
        {
            yield return new AlertCondition(
                "time-limit",
                "warning",
                plan.Case,
                "The solver ran out of time, so the plan may not be the best.",
                "Use fewer stages."
            );
        }
    }

    /// <summary>All that was amiss when a plan was made.</summary>
    public static IEnumerable<AlertCondition> ListAtPlanningTime(Case planningCase, PlanDocument plan) =>
        OfSeries(plan.Live!.Inputs.Where(input => input.Stale).Select(input => (input.ToPlanning(), (Instant?)null)))
            .Concat(
                OfLevels(
                    planningCase,
                    [
                        .. plan
                            .Live.Reservoirs.Where(lake => lake.MeasuredAt is not null)
                            .Select(lake => new MeasuredLevel(lake.Name, lake.MeasuredAt!.Value, lake.Level)),
                    ]
                )
            )
            .Concat(ForPlan(plan))
            .Concat(OfOverrides(plan.Live.Overrides.Select(order => order.ToPlanning())))
            .Where(concern => !(concern.From > plan.Live.At));

    public static IEnumerable<AlertCondition> OfHeld(Case planningCase, IEnumerable<HeldMessage> held, Instant now) =>
        from one in held
        where
            one.Entry.Time > now - Journal.Grace && new JournalChange(0, now, "", one.Message, []).Affects(planningCase)
        group one.Entry by one.Message switch
        {
            Contracts.SeriesMessage values => values.Series,
            Contracts.ForwardCurve curve => curve.Series,
            Contracts.ReservoirLevel level => level.Reservoir,
            _ => (one.Message as Contracts.ReserveResult)?.Product ?? planningCase.Name,
        } into source
        select new AlertCondition(
            "value-held",
            "warning",
            source.Key,
            $"The message '{source.First().Id}' for '{source.Key}' is held back: {source.First().Held}.",
            "If it is right, send a release for its id. If not, release it with discard, and send the right values."
        );

    public static IEnumerable<AlertCondition> OfOverrides(IEnumerable<Override> orders) =>
        orders.Select(order => new AlertCondition(
            "override",
            order.Kind == OverrideKind.Hold ? "warning" : "info",
            order.Id,
            OverrideMessages.Describe(order),
            "Lift it once its reason is gone."
        ));

    public static IEnumerable<AlertCondition> OfEdit(string name, string? mistake) =>
        mistake is null
            ? []
            :
            [
                new AlertCondition(
                    "case-invalid",
                    "warning",
                    name,
                    $"An edit was not taken, and the case runs as before: {mistake}",
                    "Correct the file."
                ),
            ];

    public static AlertCondition Of(FailedPlan failure, string name) =>
        new(
            failure.Code,
            "critical",
            name,
            $"No new plan could be made, so the last one stands: {failure.Cause}",
            failure.Code == NoData
                ? "Supply what is missing. The daemon plans again as soon as it comes."
                : "Keep the log. The daemon tries again by itself."
        );
}
