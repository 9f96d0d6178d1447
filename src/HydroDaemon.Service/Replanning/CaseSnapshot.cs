using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>How a case stands at one instant. It is copied out of the projection, so that a solve holds no lock.</summary>
/// <param name="Now">The time of a plan that is made from this snapshot.</param>
/// <param name="Position">The last entry of the journal that it knows.</param>
/// <param name="Changes">What has come since the last plan or failed attempt, as far as that is known.</param>
/// <param name="FromJournal">What a plan needs. They are gathered only if one is due.</param>
internal sealed record CaseSnapshot(
    Case Case,
    Instant Now,
    long Position,
    DuePlan NextPlan,
    IReadOnlyList<JournalChange> Changes,
    IReadOnlyList<AlertCondition> InputConditions,
    JournalInputs? FromJournal
)
{
    /// <summary>The auction results in force.</summary>
    public IReadOnlyList<ReserveResult> Results { get; init; } = [];

    public bool IsPlanDue => FromJournal is not null;

    /// <summary>Returns null if the case is not served.</summary>
    public static CaseSnapshot? Take(
        JournalProjection projection,
        string caseName,
        CaseState state,
        StoredPlan? lastPlan,
        Instant clockTime
    )
    {
        if (projection.Catalogue.Find(caseName) is not { } planningCase)
        {
            return null;
        }

        var failure = state.Failure;
        var now = GetPlanningTime(clockTime, lastPlan);
        var lastSeenPosition = failure?.Position ?? lastPlan?.Position ?? 0;
        var changes = projection.RecentChanges.FindAfter(lastSeenPosition, planningCase);
        var inputAges = projection.GetInputAges(planningCase, now);

        var schedule = new ReplanSchedule(planningCase, changes, now);
        var nextPlan = FindEndOfHold(projection, caseName, state, now) is { } holdEnd
            ? new DuePlan(holdEnd + Duration.FromSeconds(1), "a hold ended")
            : schedule.FindNextPlan(lastPlan?.Live, failure, inputAges.Select(input => input.Age));

        var conditions = ListInputConditions(projection, planningCase, inputAges, now);
        conditions.AddRange(ClockAlertConditions.List(lastPlan, projection.Clock.LastCorrection, clockTime));
        conditions.AddRange(new SensorAlertConditions(projection, planningCase, now).List(lastPlan?.Live));
        var isDue = nextPlan.Time <= Instant.Max(now, clockTime);
        var inputs = isDue ? projection.GetInputsAt(planningCase, now) : null;
        return new CaseSnapshot(planningCase, now, projection.Position, nextPlan, changes ?? [], conditions, inputs)
        {
            Results = [.. projection.GetCase(caseName).GetMessagesInForce(now).OfType<ReserveResult>()],
        };
    }

    /// <summary>When the first of the holds in force ends, or null if there is none. A hold stops all plans.</summary>
    /// <remarks>A hold is meant to let the last plan stand, so it does not keep a withdrawn one from being replaced.</remarks>
    public static Instant? FindEndOfHold(JournalProjection projection, string caseName, CaseState state, Instant now)
    {
        if (state.AwaitsReplacement())
        {
            return null;
        }

        var holds = projection.GetOverrides(caseName, now).Where(inForce => inForce.Kind == OverrideKind.Hold);
        return holds.Min(hold => (Instant?)hold.Until);
    }

    // Plans are made for whole seconds, and never for a time before the last one, even if the clock was set back.
    private static Instant GetPlanningTime(Instant clockTime, StoredPlan? lastPlan)
    {
        var wholeSeconds = clockTime.TruncateToSeconds();
        return lastPlan is null ? wholeSeconds : Instant.Max(wholeSeconds, lastPlan.Time);
    }

    private static List<AlertCondition> ListInputConditions(
        JournalProjection projection,
        Case planningCase,
        List<SeriesAge> inputAges,
        Instant now
    )
    {
        var caseProjection = projection.GetCase(planningCase.Name);
        var messages = caseProjection.GetMessagesInForce(now);
        var levels = CaseProjection.ToMeasuredLevels(planningCase, messages).ToList();

        var conditions = inputAges.ConvertAll(InputAlertConditions.ForSeries);
        conditions.AddRange(InputAlertConditions.ForLevels(planningCase, levels));
        conditions.AddRange(InputAlertConditions.ForHeldMessages(planningCase, projection.HeldMessages, now));
        conditions.AddRange(OverrideMessages.ToOverrides(messages).Select(InputAlertConditions.ForOverride));
        if (caseProjection.EditError is { } error)
        {
            conditions.Add(InputAlertConditions.ForEditError(planningCase.Name, error));
        }

        return conditions;
    }
}
