using HydroDaemon.Contracts;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Alerts;

/// <summary>Raises an alert once when a concern appears or its severity changes, and clears it once when it is gone.</summary>
internal static class AlertTracker
{
    public static CaseState Update(
        CaseState state,
        string name,
        List<AlertCondition> concerns,
        Instant now,
        List<Publication> messages
    )
    {
        var (sent, open) = (state.AlertsSent, new List<Alert>());
        foreach (var gone in state.Alerts.Where(alert => !concerns.Exists(concern => IsAbout(alert, concern))))
        {
            Send(
                new AlertCondition(gone.Code, "info", gone.Subject, $"This is over: {gone.Text}", "Nothing."),
                cleared: true
            );
        }

        foreach (var concern in concerns)
        {
            open.Add(
                state.Alerts.FirstOrDefault(alert => IsAbout(alert, concern) && alert.Severity == concern.Severity)
                    ?? Send(concern, cleared: false)
            );
        }

        return sent == state.AlertsSent ? state : state with { Alerts = open, AlertsSent = sent };

        Alert Send(AlertCondition concern, bool cleared)
        {
            var alert = new Alert
            {
                Id = $"{PlanPublications.CreateId(name, now, ++sent)}/alert",
                Case = name,
                IssuedAt = now.ToDateTimeOffset(),
                Severity = concern.Severity,
                Code = concern.Code,
                Subject = concern.Subject,
                Text = concern.Text,
                Action = concern.Action,
                Cleared = cleared,
            };
            messages.Add(alert);
            return alert;
        }
    }

    private static bool IsAbout(Alert alert, AlertCondition concern) =>
        (alert.Code, alert.Subject) == (concern.Code, concern.Subject);
}
