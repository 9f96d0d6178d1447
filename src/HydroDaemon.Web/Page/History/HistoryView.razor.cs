using HydroDaemon.Service.Storage;
using HydroDaemon.Web.Api;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace HydroDaemon.Web.Page.History;

/// <summary>The plans that are kept, or the one of them that the address names.</summary>
public sealed partial class HistoryView
{
    private const int MaxPlans = 50;

    private StoredPlan? chosenPlan;
    private Instant? until;
    private List<ListedPlan> listedPlans = [];

    [Inject]
    private PlanStore Plans { get; set; } = null!;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        var planId = Query.GetText("plan");
        if (planId is not null)
        {
            chosenPlan = await GetPlanAsync(Case.Name, planId, cancellation);
            return;
        }

        until = Query.GetTime("until", Zone);
        var allPlans = await Plans.ListAsync(Case.Name, cancellation);
        listedPlans = [.. allPlans.Where(IsEarlyEnough).TakeLast(MaxPlans).Reverse()];
    }

    private async Task<StoredPlan> GetPlanAsync(string caseName, string planId, CancellationToken cancellation)
    {
        var plan = await Plans.FindAsync(planId, cancellation);
        if (plan is null || plan.Case != caseName)
        {
            throw NotFoundException.ForName("plan", planId, []);
        }

        return plan;
    }

    // The form takes no seconds, so the whole of its minute counts.
    private bool IsEarlyEnough(ListedPlan plan) => until is null || plan.Time < until + Duration.FromMinutes(1);
}
