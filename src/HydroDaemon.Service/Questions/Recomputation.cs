using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Questions;

/// <summary>A stored plan beside the same plan computed again, from the journal as it was then.</summary>
/// <param name="Identical">Byte for byte.</param>
/// <param name="LevelDifference">The greatest between two targets' means.</param>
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
    public static Recomputation Of(string id, Database database, SolveOptions options)
    {
        var stored = PastPlans.Find(new PlanStore(database), id);
        var (planningCase, inputs, _) = PastPlans.Recall(database, stored)[0];
        var (then, now) = (
            stored.Document,
            PlanDocument.Of(Planner.Solve(planningCase, inputs, options), planningCase.Currency)
        );
        return new Recomputation(
            id,
            WireJson.Write(then) == WireJson.Write(now),
            then.Objective,
            now.Objective,
            Most(then.Targets.Zip(now.Targets, (a, b) => a.Mean - b.Mean)),
            Most(then.Targets.Zip(now.Targets, (a, b) => a.WaterValue - b.WaterValue)),
            Most(then.Offers.Zip(now.Offers, (a, b) => a.Mw - b.Mw))
        );
    }

    private static double Most(IEnumerable<double> differences) => differences.Select(Math.Abs).Append(0).Max();
}
