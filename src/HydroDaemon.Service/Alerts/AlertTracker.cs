using HydroDaemon.Contracts;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>
/// Raises an alert once when a condition appears or its severity changes, and clears it once when the condition is gone.
/// </summary>
internal static class AlertTracker
{
    /// <param name="conditions">All conditions of the case. Those that do not hold yet are ignored.</param>
    public static AlertUpdate Update(
        CaseState state,
        string caseName,
        IEnumerable<AlertCondition> conditions,
        Instant now
    )
    {
        var holding = conditions
            .Where(condition => condition.HoldsAt(now))
            .DistinctBy(condition => (condition.Code, condition.Subject))
            .ToList();

        var messages = new List<Alert>();
        foreach (var over in state.Alerts.Where(alert => !holding.Exists(condition => condition.Matches(alert))))
        {
            var end = new AlertCondition(
                over.Code,
                Severity.Info,
                over.Subject,
                $"This is over: {over.Text}",
                "Nothing."
            );
            messages.Add(CreateNextAlert(end) with { Cleared = true });
        }

        var openAlerts = new List<Alert>();
        foreach (var condition in holding)
        {
            var alert = state.Alerts.FirstOrDefault(open =>
                condition.Matches(open) && open.Severity == condition.Severity
            );
            if (alert is null)
            {
                alert = CreateNextAlert(condition);
                messages.Add(alert);
            }

            openAlerts.Add(alert);
        }

        if (messages.Count == 0)
        {
            return new AlertUpdate(state, messages);
        }

        var nextState = state with { Alerts = openAlerts, AlertsSent = state.AlertsSent + messages.Count };
        return new AlertUpdate(nextState, messages);

        Alert CreateNextAlert(AlertCondition condition) =>
            CreateAlert(condition, caseName, now, number: state.AlertsSent + messages.Count + 1);
    }

    private static Alert CreateAlert(AlertCondition condition, string caseName, Instant now, long number) =>
        new()
        {
            Id = $"{PublicationIds.Create(caseName, now, number)}/alert",
            Case = caseName,
            IssuedAt = now.ToDateTimeOffset(),
            Severity = condition.Severity,
            Code = condition.Code,
            Subject = condition.Subject,
            Text = condition.Text,
            Action = condition.Action,
            Cleared = false,
        };
}
