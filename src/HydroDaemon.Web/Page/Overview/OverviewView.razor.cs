using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using Microsoft.AspNetCore.Components;

namespace HydroDaemon.Web.Page.Overview;

/// <summary>A card for each case. Those that need someone come first.</summary>
public sealed partial class OverviewView
{
    private readonly List<CaseStatus> statuses = [];

    [Inject]
    private JournalProjector Projector { get; set; } = null!;

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        foreach (var planningCase in Projector.Catalogue.Cases)
        {
            var state = await Plans.GetStateAsync(planningCase.Name, cancellation);
            var plan = await Plans.FindLatestAsync(planningCase.Name, state, cancellation);
            var verdict = CaseVerdict.JudgePlan(planningCase, plan, state.Alerts, Now);
            statuses.Add(new CaseStatus(planningCase, plan, state.Alerts, verdict));
        }
    }
}
