using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Questions;

/// <summary>Rebuilds what stored plans knew, from the journal as it was then.</summary>
internal static class PastPlans
{
    public static StoredPlan Find(PlanStore store, string id) =>
        store.Get(id)
        ?? throw new InputException(
            $"there is no plan '{Excerpt.Of(id)}'. The command 'plans' lists those that are kept."
        );

    /// <param name="plans">The earliest first.</param>
    public static List<PlanWithInputs> Recall(Database database, params StoredPlan[] plans)
    {
        var (site, store) = (new JournalProjection(new HistoryStore(database).Get), new PlanStore(database));
        return
        [
            .. plans.Select(stored =>
            {
                var previous =
                    stored.Sequence == 1
                        ? null
                        : store.Get(stored.Case, stored.Sequence - 1)
                            ?? throw new InputException(
                                $"'{stored.Id}' cannot be computed again: retention has removed the plan before it."
                            );
                foreach (
                    var entry in new Journal(database)
                        .After(site.Position)
                        .TakeWhile(entry => entry.Position <= stored.Position)
                )
                {
                    site.Apply(entry);
                }

                var planningCase = site.Catalogue.Find(stored.Case)!;
                var bids = new BidStore(database).Running(
                    planningCase,
                    stored.Time,
                    stored.Sequence - 1,
                    stored.Position
                );
                return new PlanWithInputs(
                    planningCase,
                    site.KnownAt(planningCase, stored.Time).Known.WithPreviousPlanAndBids(previous, planningCase, bids),
                    stored.Live
                );
            }),
        ];
    }
}
