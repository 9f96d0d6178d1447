using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Alerts;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Questions;

/// <summary>Makes a stored plan again, with changed inputs or with its own. Nothing is stored or published.</summary>
internal sealed class WhatIfPlanner(PlanArchive archive, LowPrioritySolveQueue queue) : IDisposable
{
    // The last digits of a plan differ between processors, which may move its objective by this share.
    private const double ObjectiveTolerance = 1e-6;

    // Rebuilding what a plan knew reads the whole journal, and people ask several questions about one plan.
    // The last plan's inputs are therefore kept, and only one request at a time rebuilds any.
    private readonly SemaphoreSlim recallTurn = new(1);
    private RecalledPlan? lastRecalled;

    /// <summary>Answers a question about a plan. A faulty request throws an <see cref="InputException"/>.</summary>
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

    /// <summary>Makes a plan again as it was, for the simulated paths, which are not stored.</summary>
    /// <exception cref="InputException">It comes out differently, so that its paths would belong to another plan.</exception>
    public async Task<SolvedPlan> SolveUnchangedAsync(StoredPlan stored, CancellationToken cancellation)
    {
        var (planningCase, inputs, _) = await RecallAsync(stored, cancellation);
        var solved = await queue.RunAsync(
            options => Planner.SolveWithPolicy(planningCase, inputs, options),
            cancellation
        );

        var storedObjective = stored.Document.Objective;
        if (Math.Abs(solved.Plan.Objective - storedObjective) > ObjectiveTolerance * (1 + Math.Abs(storedObjective)))
        {
            throw new InputException(
                $"'{stored.Id}' comes out differently when it is computed again, so its paths cannot be given. "
                    + "Another release may have made it, or it hit its time limit. Send a replan-request."
            );
        }

        return solved;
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
