using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Questions;

/// <summary>Splits the change between two plans of a case by its causes.</summary>
internal sealed class PlanChangeExplainer(PlanStore plans, PlanArchive archive, LowPrioritySolveQueue solveQueue)
{
    /// <param name="earlier">The plan to compare with. Without one it is the plan just before.</param>
    /// <exception cref="InputException">The two plans cannot be compared.</exception>
    public async Task<ChangeDocument> ExplainAsync(
        StoredPlan later,
        StoredPlan? earlier,
        CancellationToken cancellation
    )
    {
        earlier ??= await plans.FindAsync(later.Case, later.Previous, cancellation)
            ?? throw new InputException($"no plan before '{later.Id}' is kept.");
        RequireComparable(earlier, later);

        var recalled = await archive.RecallAllAsync([earlier, later], cancellation);
        var before = recalled[0];
        var after = recalled[1];
        var moves = await solveQueue.RunAsync(
            options => PlanChange.Explain(before, after, options).Select(MoveJson.Of).ToList(),
            cancellation
        );
        return new ChangeDocument(later.Case, after.Case.Live.TimeZone.Id, earlier.Id, later.Id, moves);
    }

    private static void RequireComparable(StoredPlan earlier, StoredPlan later)
    {
        if (earlier.Case != later.Case || earlier.Sequence >= later.Sequence)
        {
            throw new InputException($"'{earlier.Id}' is not an earlier plan of the case of '{later.Id}'.");
        }

        if (later.Time >= earlier.Live.StageEnds[^1])
        {
            throw new InputException($"'{earlier.Id}' ends before '{later.Id}' starts.");
        }
    }
}
