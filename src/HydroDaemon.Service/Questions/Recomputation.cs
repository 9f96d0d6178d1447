using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Service.Questions;

/// <summary>
/// A stored plan beside the same plan computed again. <c>recompute --json</c> prints it, so its names are a released format.
/// </summary>
/// <param name="Identical">Whether the two are the same, byte for byte.</param>
/// <param name="LevelDifference">The largest difference between the means of two targets.</param>
internal sealed record Recomputation(
    string PlanId,
    bool Identical,
    double StoredObjective,
    double Objective,
    double LevelDifference,
    double WaterValueDifference,
    double OfferDifferenceMw
)
{
    /// <summary>Solves a stored plan again, from the journal as it was then.</summary>
    public static async Task<Recomputation> ComputeAsync(
        PlanArchive archive,
        string planId,
        CancellationToken cancellation
    )
    {
        var stored = await archive.GetAsync(planId, cancellation);
        var (planningCase, inputs, _) = await archive.RecallAsync(stored, cancellation);
        var options = new SolveOptions { Cancellation = cancellation, TrainsTables = true };
        var solved = Planner.SolveWithPolicy(planningCase, inputs, options);

        // A plan that was stored without a schedule is compared without one.
        var computed = stored.Document.Schedule is null
            ? PlanDocument.FromPlan(solved.Plan, planningCase.Currency)
            : PlanDocument.FromSolvedPlan(solved, planningCase.Currency);
        return Compare(planId, stored.Document, computed);
    }

    private static Recomputation Compare(string planId, PlanDocument stored, PlanDocument computed) =>
        new(
            planId,
            Identical: WireJson.Write(stored) == WireJson.Write(computed),
            stored.Objective,
            computed.Objective,
            LevelDifference: GetMaxDifference(stored.Targets, computed.Targets, target => target.Mean),
            WaterValueDifference: GetMaxDifference(stored.Targets, computed.Targets, target => target.WaterValue),
            OfferDifferenceMw: GetMaxDifference(stored.Offers, computed.Offers, offer => offer.Mw)
        );

    private static double GetMaxDifference<T>(IEnumerable<T> stored, IEnumerable<T> computed, Func<T, double> figure) =>
        stored.Zip(computed, (then, now) => Math.Abs(figure(then) - figure(now))).DefaultIfEmpty(0).Max();
}
