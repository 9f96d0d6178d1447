using System.Diagnostics;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning.Jumps;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace HydroDaemon.Service.Replanning;

/// <summary>
/// Does for one case whatever is due: it plans, raises and clears alerts, and stores the outcome with its messages.
/// It may be called at any time and any number of times, so a timer only has to be early enough.
/// </summary>
internal sealed partial class ReplanService(
    JournalProjector projector,
    PlanStore planStore,
    BidStore bidStore,
    CasePlanner planner,
    OutboxSignal outboxSignal,
    IClock clock,
    DaemonTracing tracing,
    ILogger<ReplanService> logger
)
{
    /// <returns>When the case must be processed again, or null if it is no longer served.</returns>
    public async Task<Instant?> ProcessCaseAsync(string caseName, CancellationToken cancellation)
    {
        var state = await planStore.GetStateAsync(caseName, cancellation);
        var lastPlan = await planStore.FindLatestAsync(caseName, state, cancellation);
        var snapshot = await projector.ReadAsync(
            projection => CaseSnapshot.Take(projection, caseName, state, lastPlan, clock.GetCurrentInstant()),
            cancellation
        );
        if (snapshot is null)
        {
            return null;
        }

        var bids = await bidStore.ListRunningAsync(
            snapshot.Case,
            snapshot.Now,
            state.Sequence,
            snapshot.Position,
            cancellation
        );
        var stored = new StoredCase(state, lastPlan, bids);
        if (!snapshot.IsPlanDue)
        {
            return await UpdateAlertsAndSaveAsync(snapshot, stored, new CaseUpdate(state), cancellation);
        }

        await ReplanAsync(snapshot, stored, cancellation);

        // Processing it again at once finds what came during the solve, and what is due next.
        return snapshot.Now;
    }

    private static List<AlertCondition> ListAlertConditions(CaseSnapshot snapshot, StoredCase stored, CaseUpdate update)
    {
        var plan = update.Plan ?? stored.LastPlan;
        var conditions = snapshot.InputConditions.ToList();
        if (plan is not null)
        {
            conditions.AddRange(PlanAlertConditions.ForPlan(plan.Document));
        }

        conditions.AddRange(JumpGuard.ListConditions(snapshot, stored, update));

        var bids = BidRecord.AddRevisions(stored.Bids, [.. update.BidRevisions]);
        var bidAlerts = new BidAlertConditions(snapshot.Case, bids, snapshot.Now);
        conditions.AddRange(bidAlerts.ForUnpreparedBids(plan?.Live));
        conditions.AddRange(bidAlerts.ForOpenBids());
        conditions.AddRange(new AwardAlertConditions(snapshot.Case, bids, snapshot.Now).ForResults(snapshot.Results));
        conditions.AddRange(bidAlerts.ForMissedGates(stored.LastPlan?.Live, plan?.Live, stored.State.Alerts));
        if (update.State.Failure is { } failure)
        {
            conditions.Add(PlanAlertConditions.ForFailure(failure, snapshot.Case.Name));
        }

        return conditions;
    }

    private async Task ReplanAsync(CaseSnapshot snapshot, StoredCase stored, CancellationToken cancellation)
    {
        var caseName = snapshot.Case.Name;
        var due = snapshot.NextPlan;
        using var span = tracing.StartPlan(
            caseName,
            due.Reason,
            due.MessageId,
            snapshot.Changes.Select(change => change.Id)
        );

        var update = await planner.PlanAsync(snapshot, stored, cancellation);
        span?.SetTag("hydrodaemon.plan.id", update.Plan?.Id);
        if (update.State.Failure is { } failure)
        {
            span?.SetStatus(ActivityStatusCode.Error, failure.Cause);
        }

        // A hold that came during the solve still stops its plan.
        var holdEnd = await projector.ReadAsync(
            projection => CaseSnapshot.FindEndOfHold(projection, caseName, stored.State, snapshot.Now),
            cancellation
        );
        if (holdEnd is null)
        {
            await UpdateAlertsAndSaveAsync(snapshot, stored, update, cancellation);
        }
    }

    /// <returns>When the next plan or alert is due.</returns>
    private async Task<Instant> UpdateAlertsAndSaveAsync(
        CaseSnapshot snapshot,
        StoredCase stored,
        CaseUpdate update,
        CancellationToken cancellation
    )
    {
        var conditions = ListAlertConditions(snapshot, stored, update);
        var alerts = AlertTracker.Update(update.State, snapshot.Case.Name, conditions, snapshot.Now);
        if (alerts.State != stored.State)
        {
            var withAlerts = update with { State = alerts.State, Messages = [.. update.Messages, .. alerts.Messages] };
            var isSaved = await TrySaveAsync(snapshot, withAlerts, cancellation);
            if (!isSaved)
            {
                return snapshot.Now;
            }
        }

        var alertTimes = conditions.Select(condition => condition.FindNextChange(snapshot.Now)).OfType<Instant>();
        return alertTimes.Append(snapshot.NextPlan.Time).Min();
    }

    private async Task<bool> TrySaveAsync(CaseSnapshot snapshot, CaseUpdate update, CancellationToken cancellation)
    {
        foreach (var message in update.Messages)
        {
            tracing.Remember(message.Id, Activity.Current);
        }

        var caseName = snapshot.Case.Name;
        var isSaved = await planStore.TrySaveAsync(
            caseName,
            update.State,
            update.Plan,
            update.Messages,
            update.BidRevisions,
            cancellation
        );
        if (!isSaved)
        {
            LogOvertaken(caseName);
            return false;
        }

        LogUpdate(snapshot, update);
        outboxSignal.Raise();
        return true;
    }

    private void LogUpdate(CaseSnapshot snapshot, CaseUpdate update)
    {
        if (update.Plan is { } plan)
        {
            var messageIds = snapshot.Changes.Select(change => change.Id).ToList();
            using var scope = logger.BeginScope(new Dictionary<string, object> { ["MessageIds"] = messageIds });
            LogPlanned(plan.Id);
        }

        foreach (var alert in update.Messages.OfType<Alert>())
        {
            var level = alert.Cleared ? LogLevel.Information : LogLevel.Warning;
            LogAlert(level, alert.Code, alert.Case, alert.Text);
        }
    }

    [LoggerMessage(LogLevel.Information, "Dropped work on {Case}: another instance was quicker")]
    private partial void LogOvertaken(string Case);

    [LoggerMessage(LogLevel.Information, "Planned {PlanId}")]
    private partial void LogPlanned(string planId);

    [LoggerMessage(Message = "Alert {Code} for {Case}: {Text}")]
    private partial void LogAlert(LogLevel level, string code, string Case, string text);
}
