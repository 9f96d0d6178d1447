using HydroDaemon.Bids;
using HydroDaemon.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Storage;

namespace HydroDaemon.Daemon;

/// <summary>A stored plan beside the same plan computed again, from the journal as it was then.</summary>
/// <param name="Identical">Byte for byte.</param>
/// <param name="LevelDifference">The greatest between two targets' means.</param>
internal sealed record Recomputation(
    string PlanId, bool Identical, double StoredObjective, double Objective, double LevelDifference, double WaterValueDifference, double OfferDifferenceMw)
{
    public static Recomputation Of(string id, Database database, SolveOptions options)
    {
        var store = new PlanStore(database);
        var stored = store.Get(id) ?? throw new InputException($"there is no plan '{id}'. The command 'plans' lists those that are kept.");
        var previous = stored.Sequence == 1 ? null : store.Get(stored.Case, stored.Sequence - 1)
            ?? throw new InputException($"'{id}' cannot be computed again: retention has removed the plan before it.");
        var site = new Site(new Histories(database).Get);
        foreach (var entry in new Journal(database).After(0).TakeWhile(entry => entry.Position <= stored.Position))
        {
            site.Apply(entry);
        }

        var planned = site.Catalogue.Find(stored.Case)!;
        var known = site.KnownAt(planned, stored.Time).Known
            .After(previous, planned, new BidStore(database).Running(planned, stored.Time, stored.Sequence - 1, stored.Position));
        var (then, now) = (stored.Document, PlanDocument.Of(Planner.Solve(planned, known, options), planned.Currency));
        return new Recomputation(
            id,
            Wire.Write(then) == Wire.Write(now),
            then.Objective,
            now.Objective,
            Most(then.Targets.Zip(now.Targets, (a, b) => a.Mean - b.Mean)),
            Most(then.Targets.Zip(now.Targets, (a, b) => a.WaterValue - b.WaterValue)),
            Most(then.Offers.Zip(now.Offers, (a, b) => a.Mw - b.Mw)));
    }

    private static double Most(IEnumerable<double> differences) => differences.Select(Math.Abs).Append(0).Max();
}
