using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Shares the machines' range among offers, so that all can be delivered whichever of them win.</summary>
/// <param name="offers">Offer decisions of the problem.</param>
/// <param name="elsewhere">By product, the MW that other bids may yet win in the same hours.</param>
internal sealed class RangeAllocator(
    Problem problem,
    IReadOnlyList<int> offers,
    IReadOnlyList<OfferRange> sizes,
    double[] elsewhere
)
{
    private const int Halvings = 24;

    private readonly Portfolio portfolio = problem.Portfolio;

    /// <summary>Each offer first gets what the plan would sell of it. What is left is dealt out in proportion.</summary>
    public double[] Allocate(double[] planned)
    {
        var most = Furthest(share =>
            [
                .. sizes.Select(
                    (size, i) =>
                        size.RoundDown(
                            share < 0.5 ? 2 * share * planned[i] : double.Lerp(planned[i], size.MaxMw, (2 * share) - 1)
                        )
                ),
            ]
        );
        foreach (var (i, size) in sizes.Index())
        {
            var before = most;
            most = Furthest(share =>
                [.. before[..i], size.RoundDown(double.Lerp(before[i], size.MaxMw, share)), .. before[(i + 1)..]]
            );
        }

        return most;
    }

    // The last point that fits, on a way from 0 to 1.
    private double[] Furthest(Func<double, double[]> way)
    {
        var (low, high) = (Fits(way(1)) ? 1.0 : 0, 1.0);
        for (var i = 0; i < Halvings && low < high; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Fits(way(middle)) ? (middle, high) : (low, middle);
        }

        return way(low);
    }

    private bool Fits(double[] mw) =>
        problem
            .Stages.Index()
            .Where(stage => offers.Any(offer => problem.Offers[offer].CoversStage(stage.Index)))
            .All(stage => stage.Item.Blocks.Index().All(block => Fits(mw, stage.Index, block.Index)));

    // Hall's condition: no set of products needs more range than the machines have that could hold one of them.
    private bool Fits(double[] mw, int stage, int block)
    {
        var held = problem.Stages[stage].Blocks[block].HeldReserves;
        double[] wanted = [.. elsewhere.Select((other, p) => Math.Max(other, held.GetValueOrDefault(p).Mw))];
        var added = new List<int>();
        foreach (var (offer, size) in offers.Select(index => problem.Offers[index]).Zip(mw))
        {
            if (size > 0 && offer.CoversStage(stage) && !held.ContainsKey(offer.Product))
            {
                wanted[offer.Product] = size;
                added.Add(offer.Product);
            }
        }

        var sets = wanted
            .Index()
            .Where(product => product.Item > 0)
            .Select(product => product.Index)
            .Aggregate(new List<int[]> { Array.Empty<int>() }, (found, p) =>
                [.. found, .. found.Select(int[] (set) => [.. set, p])]
            );
        return sets.Where(set => set.Any(added.Contains))
            .All(set =>
                set.Sum(p => wanted[p] * (portfolio.Reserves[p].UpFactor + portfolio.Reserves[p].DownFactor))
                <= Range(set, stage, block) + 1e-7
            );
    }

    // A reversible machine turbines or pumps.
    private double Range(int[] products, int stage, int block)
    {
        var turbines = products
            .SelectMany(p => portfolio.Reserves[p].Turbines)
            .Distinct()
            .Select(i => (Machine: i, Turbine: portfolio.Turbines[i]))
            .Select(one =>
                (
                    one.Machine,
                    Mw: problem.RegulatingRangeMw(one.Turbine.Name, one.Turbine.MaxMw, one.Turbine.MinMw, stage, block)
                )
            );
        var pumps = products
            .SelectMany(p => portfolio.Reserves[p].Pumps)
            .Distinct()
            .Select(i => (Machine: -1 - i, Pump: portfolio.Pumps[i]))
            .Select(one =>
                (
                    Machine: one.Pump.ReversibleTurbine ?? one.Machine,
                    Mw: problem.RegulatingRangeMw(one.Pump.Name, one.Pump.MaxMw, 0, stage, block)
                )
            );
        return turbines.Concat(pumps).GroupBy(one => one.Machine, one => one.Mw).Sum(machine => machine.Max());
    }
}
