using HydroDaemon.Contracts;
using HydroDaemon.Service.Storage;
using Microsoft.AspNetCore.Components;

namespace HydroDaemon.Web.Page.Plans;

/// <summary>The latest plan of a case, below its alerts.</summary>
public sealed partial class PlanView
{
    private StoredPlan? plan;
    private IReadOnlyList<Alert> alerts = [];

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var state = await Plans.GetStateAsync(Case.Name, cancellation);
        alerts = state.Alerts;
        plan = await Plans.FindLatestAsync(Case.Name, state, cancellation);
    }
}
