using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Questions;

/// <summary>Finds stored plans, and rebuilds what they knew from the journal as it was then.</summary>
internal sealed class PlanArchive(PlanStore plans, BidStore bids, ProjectionBuilder builder, HistoryStore histories)
{
    /// <exception cref="InputException">No such plan is kept.</exception>
    public async Task<StoredPlan> GetAsync(string planId, CancellationToken cancellation) =>
        await plans.FindAsync(planId, cancellation)
        ?? throw new InputException(
            $"there is no plan '{Excerpt.Shorten(planId)}'. The command 'plans' lists those that are kept."
        );

    /// <summary>Rebuilds the case and the inputs that a plan was made from.</summary>
    public async Task<PlanWithInputs> RecallAsync(StoredPlan plan, CancellationToken cancellation)
    {
        var recalled = await RecallAllAsync([plan], cancellation);
        return recalled[0];
    }

    /// <summary>Does the same for several plans, in one pass through the journal.</summary>
    /// <param name="earliestFirst">The plans, in the order in which they were made.</param>
    public async Task<List<PlanWithInputs>> RecallAllAsync(
        IEnumerable<StoredPlan> earliestFirst,
        CancellationToken cancellation
    )
    {
        var projection = new JournalProjection();
        var recalled = new List<PlanWithInputs>();
        foreach (var plan in earliestFirst)
        {
            var previous = await GetPreviousAsync(plan, cancellation);
            projection = await AdvanceAsync(projection, plan, cancellation);

            var planningCase = projection.Catalogue.GetByName(plan.Case);
            await projection.LoadHistoriesAsync(planningCase, histories, cancellation);
            var runningBids = await bids.ListRunningAsync(
                planningCase,
                plan.Time,
                plan.Previous,
                plan.Position,
                cancellation
            );
            var fromJournal = projection.GetInputsAt(planningCase, plan.Time).Inputs;
            var inputs = fromJournal.WithPreviousPlanAndBids(previous, planningCase, runningBids);
            recalled.Add(new PlanWithInputs(planningCase, inputs, plan.Live));
        }

        return recalled;
    }

    private async Task<StoredPlan?> GetPreviousAsync(StoredPlan plan, CancellationToken cancellation)
    {
        if (plan.Previous == 0)
        {
            return null;
        }

        return await plans.FindAsync(plan.Case, plan.Previous, cancellation)
            ?? throw new InputException(
                $"'{plan.Id}' cannot be computed again: retention has removed the plan before it."
            );
    }

    private Task<JournalProjection> AdvanceAsync(
        JournalProjection projection,
        StoredPlan plan,
        CancellationToken cancellation
    )
    {
        // Only release 0.1.0 stored plans without a schedule, and it took every issue time as it came.
        var trustsIssueTimes = plan.Document.Schedule is null;
        if (projection.TrustsIssueTimes != trustsIssueTimes)
        {
            projection = new JournalProjection { TrustsIssueTimes = trustsIssueTimes };
        }

        return builder.AdvanceAsync(projection, plan.Position, cancellation);
    }
}
