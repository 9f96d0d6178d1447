using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Questions;

/// <summary>Makes a stored plan again with changed inputs. Nothing is stored or published.</summary>
internal sealed class WhatIfPlanner(PlanArchive archive, LowPrioritySolveQueue queue) : IDisposable
{
    // Rebuilding what a plan knew reads the whole journal, and people ask several questions about one plan.
    // The last plan's inputs are therefore kept, and only one request at a time rebuilds any.
    private readonly SemaphoreSlim recallTurn = new(1);
    private RecalledPlan? lastRecalled;

    /// <summary>Answers a question about a plan. A faulty request throws an <see cref="Planning.InputException"/>.</summary>
    public async Task<WhatIfResult> SolveAsync(
        Case planningCase,
        StoredPlan livePlan,
        WhatIfRequest request,
        CancellationToken cancellation
    )
    {
        var changes = WhatIfValidator.Validate(request, planningCase, livePlan.Live);
        var original = await RecallAsync(livePlan, cancellation);
        var plan = await queue.RunAsync(options => changes.Solve(original, options), cancellation);

        var document = PlanDocument.FromPlan(plan, planningCase.Currency);
        var figures = WhatIfComparison.Compare(planningCase, livePlan.Document, document);
        var immediateAlerts = PlanAlertConditions.ForPlan(document).Where(condition => condition.From is null);
        return new WhatIfResult(document, figures, [.. immediateAlerts.Select(condition => condition.Text)]);
    }

    public void Dispose() => recallTurn.Dispose();

    private async Task<PlanWithInputs> RecallAsync(StoredPlan plan, CancellationToken cancellation)
    {
        await recallTurn.WaitAsync(cancellation);
        try
        {
            if (lastRecalled?.PlanId != plan.Id)
            {
                lastRecalled = new RecalledPlan(plan.Id, await archive.RecallAsync(plan, cancellation));
            }

            return lastRecalled.Plan;
        }
        finally
        {
            recallTurn.Release();
        }
    }

    private sealed record RecalledPlan(string PlanId, PlanWithInputs Plan);
}
