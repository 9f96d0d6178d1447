using HydroDaemon.Contracts;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning.Jumps;

/// <summary>The last guard against a fault that has passed every check: a plan or a bid that moves far.</summary>
/// <remarks>It compares stored figures and solves nothing, so it delays no plan.</remarks>
internal static class JumpGuard
{
    // The next plan may follow within a minute and rest on the same fault, so it does not end the alert.
    private static readonly Duration AlertDuration = Duration.FromDays(1);

    private const string SuspectsHeading = "Behind it, the likeliest first: ";

    /// <summary>The conditions of the new plan's jump, if it is one, and of the jumps before it.</summary>
    public static List<AlertCondition> ListConditions(CaseSnapshot snapshot, StoredCase stored, CaseUpdate update)
    {
        var conditions = stored
            .State.Alerts.Where(alert => alert.Code == AlertCodes.PlanJump)
            .Where(alert => alert.IssuedAt.ToInstant() <= snapshot.Now)
            .Select(Continue)
            .ToList();
        if (update.Plan is not { } plan || stored.LastPlan is not { } before || IsMeantToDiffer(before.Live, plan.Live))
        {
            return conditions;
        }

        var moves = DescribeLargeMoves(new PlanComparison(snapshot.Case, before.Live, plan.Live), stored, update);
        if (moves.Count == 0)
        {
            return conditions;
        }

        // The same input has moved the plan again, as its correction does, so the earlier alert is outdated.
        var suspects = new JumpSuspects(snapshot.Case, before.Live, plan.Live).Rank(snapshot.Changes);
        if (suspects is [var likeliest, ..])
        {
            conditions.RemoveAll(old => old.Text.Contains(SuspectsHeading + likeliest.Input, StringComparison.Ordinal));
        }

        conditions.Add(CreateCondition(plan, moves, suspects));
        return conditions;
    }

    private static AlertCondition Continue(Alert alert) =>
        new(alert.Code, alert.Severity, alert.Subject, alert.Text, alert.Action)
        {
            Until = alert.IssuedAt.ToInstant() + AlertDuration,
        };

    private static List<string> DescribeLargeMoves(PlanComparison comparison, StoredCase stored, CaseUpdate update)
    {
        var moves = comparison.DescribeLargeMoves();
        foreach (var revision in update.BidRevisions)
        {
            if (stored.Bids.Find(bid => bid.Latest.Id == revision.Id) is { } earlier)
            {
                moves.AddRange(comparison.DescribeLargeMoves(earlier.Latest, revision));
            }
        }

        return moves;
    }

    private static AlertCondition CreateCondition(StoredPlan plan, List<string> moves, List<JumpSuspect> suspects)
    {
        var cause =
            suspects.Count > 0
                ? $"{SuspectsHeading}{string.Join("; ", suspects.Select(suspect => suspect.Describe()))}."
                : $"No message explains it. The plan was set off by this: {plan.Reason}.";
        return new AlertCondition(
            AlertCodes.PlanJump,
            Severity.Warning,
            plan.Id,
            $"The plan has moved far from the one before: {string.Join("; ", moves)}. {cause}",
            "Check that input, and correct it if it is wrong. The command 'why' splits the change by its causes."
        )
        {
            Until = plan.Time + AlertDuration,
        };
    }

    // A first level replaces a guess, and an override has an alert of its own.
    private static bool IsMeantToDiffer(LivePlan before, LivePlan after)
    {
        var guessedLakes = before.Reservoirs.Where(lake => lake.MeasuredAt is null).Select(lake => lake.Name);
        var measuredLakes = after.ListLakes().Where(lake => lake.MeasuredAt is not null).Select(lake => lake.Name);
        return guessedLakes.Intersect(measuredLakes).Any() || !before.Overrides.SequenceEqual(after.Overrides);
    }
}
