using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Page.Shared;
using NodaTime;

namespace HydroDaemon.Web.Page.Overview;

/// <summary>Whether the plan of a case can be trusted, in a few words.</summary>
internal sealed record CaseVerdict(Severity Severity, string Text)
{
    public static CaseVerdict JudgePlan(Case planningCase, StoredPlan? plan, IReadOnlyList<Alert> alerts, Instant now)
    {
        if (plan is null)
        {
            return new CaseVerdict(Severity.Critical, "No plan yet");
        }

        if (now > PlanPublications.GetValidUntil(planningCase, plan.Time))
        {
            return new CaseVerdict(Severity.Critical, "The plan has run out");
        }

        if (alerts.Any(alert => alert.GetSeverity() == Severity.Critical))
        {
            return new CaseVerdict(Severity.Critical, "Act now");
        }

        if (alerts.Any(alert => alert.GetSeverity() == Severity.Warning))
        {
            return new CaseVerdict(Severity.Warning, "Check the alerts");
        }

        return new CaseVerdict(Severity.Good, "The plan is current");
    }
}
