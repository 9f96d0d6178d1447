using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Remembers which turbines of a pool one path has chosen to run in one delivery.</summary>
/// <remarks>
/// The choice hardly depends on the awards in other hours. Keeping it spares a dive through every delivery for each
/// award, and keeps the noise of those dives out of the differences between awards.
/// </remarks>
/// <param name="lots">The lots that overlap the delivery.</param>
/// <param name="columns">The binaries that say whether each turbine runs.</param>
internal sealed class RunningTurbines(int[] lots, int[] columns)
{
    private readonly Dictionary<double[], Term[]> choiceBySizes = new(ArrayComparer<double>.Instance);

    /// <summary>Creates one for each delivery that has such binaries.</summary>
    /// <param name="firstState">The columns of the state in which the offers are made.</param>
    public static List<RunningTurbines> CreateAll(Problem problem, Dictionary<StateKey, int> firstState)
    {
        var all = new List<RunningTurbines>();
        var binaries = firstState.Where(state => state.Key.Kind == StateKind.RunsForOffer);
        foreach (var delivery in binaries.GroupBy(state => state.Key.Owner, state => state.Value))
        {
            var lots = problem.FirstOffers.Where(lot => problem.Offers[lot].Overlaps(problem.Offers[delivery.Key]));
            all.Add(new RunningTurbines([.. lots], [.. delivery]));
        }

        return all;
    }

    /// <summary>The value of each binary under an award, or nothing if the delivery's sizes are new.</summary>
    public Term[] Recall(double[] award) => choiceBySizes.GetValueOrDefault(SizesIn(award), []);

    /// <param name="values">By column, a whole solution under the award.</param>
    public void Remember(double[] award, double[] values) =>
        choiceBySizes.TryAdd(
            SizesIn(award),
            Array.ConvertAll(columns, Term (column) => (column, Math.Round(values[column])))
        );

    private double[] SizesIn(double[] award) => Array.ConvertAll(lots, lot => award[lot]);
}
