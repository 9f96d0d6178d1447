using HydroDaemon.Contracts;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Web.Page.Overview;

/// <summary>A case with its latest plan and its alerts. It cascades to the parts of the case's card.</summary>
internal sealed record CaseStatus(Case Case, StoredPlan? Plan, IReadOnlyList<Alert> Alerts, CaseVerdict Verdict);
