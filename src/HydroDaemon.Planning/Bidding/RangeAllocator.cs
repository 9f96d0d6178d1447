using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Model.Reserves;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Shares the machines' regulating range among lots, so that all can be delivered whichever win.</summary>
/// <remarks>
/// Products can be placed on machines if and only if Hall's condition holds: for every set S of products,
/// <code>
/// Σ over p in S of  mw(p) · (upFactor(p) + downFactor(p))  ≤  range of the machines that can hold a product of S
/// </code>
/// A turbine that runs has the range above its minimum load. One that stands still has its whole capacity, but only for
/// products from standstill. The condition is checked in every block of the deliveries. Water plays no part here; <see cref="CostCurveBuilder"/> checks it.
/// </remarks>
/// <param name="offers">By lot, the index of its offer decision in the problem.</param>
/// <param name="ranges">By lot, the sizes that it could have if it were alone.</param>
/// <param name="pendingMw">By product, what other bids may yet win in the same hours.</param>
internal sealed class RangeAllocator(
    Problem problem,
    IReadOnlyList<int> offers,
    IReadOnlyList<OfferRange> ranges,
    double[] pendingMw
)
{
    // This many halvings narrow a range of 1,000 MW to less than a kW.
    private const int BisectionSteps = 24;

    // Lots that fill the machines exactly must fit in spite of rounding.
    private const double ToleranceMw = 1e-7;

    private readonly Portfolio portfolio = problem.Portfolio;
    private readonly OfferDecision[] decisions = [.. offers.Select(offer => problem.Offers[offer])];

    /// <summary>Gives each lot first what the plan would sell of it, and shares out the rest in proportion.</summary>
    /// <param name="plannedMw">By lot.</param>
    /// <returns>By lot, the most that it may offer.</returns>
    public double[] Allocate(double[] plannedMw)
    {
        var allocatedMw = GrowWhileFitting(progress => GrowAllLots(plannedMw, progress));

        // Growing together stops as soon as any machine is full, and sizes are rounded down. So each lot in turn takes
        // what it can still get.
        for (var lot = 0; lot < ranges.Count; lot++)
        {
            var startMw = allocatedMw;
            allocatedMw = GrowWhileFitting(progress => GrowOneLot(startMw, lot, progress));
        }

        return allocatedMw;
    }

    /// <summary>Lists every subset of some products, the empty one included.</summary>
    private static List<int[]> ListSubsets(IEnumerable<int> products)
    {
        var subsets = new List<int[]> { Array.Empty<int>() };
        foreach (var product in products)
        {
            var subsetsWithProduct = subsets.ConvertAll(int[] (subset) => [.. subset, product]);
            subsets.AddRange(subsetsWithProduct);
        }

        return subsets;
    }

    /// <summary>The sizes on the way from nothing (progress 0) over the plan (½) to each lot's maximum (1).</summary>
    private double[] GrowAllLots(double[] plannedMw, double progress)
    {
        var sizesMw = new double[ranges.Count];
        foreach (var (lot, range) in ranges.Index())
        {
            var mw =
                progress < 0.5
                    ? 2 * progress * plannedMw[lot]
                    : double.Lerp(plannedMw[lot], range.MaxMw, (2 * progress) - 1);
            sizesMw[lot] = range.RoundDown(mw);
        }

        return sizesMw;
    }

    /// <summary>The sizes as one lot grows from its start (progress 0) to its maximum (1).</summary>
    private double[] GrowOneLot(double[] startMw, int lot, double progress)
    {
        var mw = double.Lerp(startMw[lot], ranges[lot].MaxMw, progress);
        return startMw.WithLotAt(lot, ranges[lot].RoundDown(mw));
    }

    /// <summary>Finds by bisection the largest sizes that fit, as they grow with a progress from 0 to 1.</summary>
    private double[] GrowWhileFitting(Func<double, double[]> sizesAt)
    {
        var fullSizesMw = sizesAt(1);
        if (FitsInAllBlocks(fullSizesMw))
        {
            return fullSizesMw;
        }

        var fitting = 0.0;
        var tooFar = 1.0;
        for (var step = 0; step < BisectionSteps; step++)
        {
            var middle = (fitting + tooFar) / 2;
            if (FitsInAllBlocks(sizesAt(middle)))
            {
                fitting = middle;
            }
            else
            {
                tooFar = middle;
            }
        }

        return sizesAt(fitting);
    }

    private bool FitsInAllBlocks(double[] sizesMw)
    {
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            var isInDelivery = decisions.Any(decision => decision.CoversStage(stage));
            var blocks = Enumerable.Range(0, problem.Stages[stage].Blocks.Count);
            if (isInDelivery && !blocks.All(block => FitsInBlock(sizesMw, stage, block)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Checks Hall's condition for the lots, beside the reserve that is held or pending in a block.</summary>
    private bool FitsInBlock(double[] sizesMw, int stage, int block)
    {
        var held = problem.Stages[stage].Blocks[block].HeldReserves;
        double[] mwByProduct = [.. pendingMw.Select((mw, product) => Math.Max(mw, held.GetValueOrDefault(product).Mw))];
        var offeredProducts = new List<int>();
        foreach (var (decision, mw) in decisions.Zip(sizesMw))
        {
            if (mw > 0 && decision.CoversStage(stage) && !held.ContainsKey(decision.Product))
            {
                mwByProduct[decision.Product] = mw;
                offeredProducts.Add(decision.Product);
            }
        }

        var activeProducts = Enumerable
            .Range(0, mwByProduct.Length)
            .Where(product => mwByProduct[product] > 0)
            .ToList();
        var sets = ListSubsets(activeProducts);
        var running = ListTurbines(activeProducts, fromStandstill: false).ToHashSet();

        // A set without any of the lots is not checked: if it does not fit, offering less cannot mend that.
        if (sets.Where(products => products.Any(offeredProducts.Contains)).All(Fits))
        {
            return true;
        }

        // Stopping a turbine frees its minimum load for reserve from standstill, if the others can hold the rest.
        var stoppable = ListTurbines(activeProducts, fromStandstill: true).Intersect(running);
        foreach (var turbine in stoppable.OrderByDescending(turbine => portfolio.Turbines[turbine].MinMw).ToList())
        {
            running.Remove(turbine);
            if (sets.TrueForAll(Fits))
            {
                return true;
            }
        }

        return false;

        bool Fits(int[] products) =>
            NeededRangeMw(products, mwByProduct) <= RangeMw(products, running, stage, block) + ToleranceMw;
    }

    /// <summary>Lists the turbines of those among some products that are, or are not, from standstill.</summary>
    private IEnumerable<int> ListTurbines(IEnumerable<int> products, bool fromStandstill) =>
        products
            .Select(product => portfolio.Reserves[product])
            .Where(product => product.FromStandstill == fromStandstill)
            .SelectMany(product => product.Turbines);

    private double NeededRangeMw(int[] products, double[] mwByProduct)
    {
        var neededMw = 0.0;
        foreach (var product in products)
        {
            neededMw += Headroom.For(portfolio.Reserves[product], mwByProduct[product]).TotalMw;
        }

        return neededMw;
    }

    /// <summary>The regulating range of all machines that can hold at least one of some products.</summary>
    /// <param name="running">The turbines that run.</param>
    private double RangeMw(int[] products, HashSet<int> running, int stage, int block)
    {
        // Machines are numbered with the turbines first, and the pumps after them.
        var rangeByMachine = new OrderedDictionary<int, double>();
        var spinningTurbines = ListTurbines(products, fromStandstill: false).Where(running.Contains);
        foreach (var index in spinningTurbines.Union(ListTurbines(products, fromStandstill: true)))
        {
            var turbine = portfolio.Turbines[index];
            var minMw = running.Contains(index) ? turbine.MinMw : 0;
            rangeByMachine[index] = problem.RegulatingRangeMw(turbine.Name, turbine.MaxMw, minMw, stage, block);
        }

        foreach (var index in products.SelectMany(product => portfolio.Reserves[product].Pumps).Distinct())
        {
            var pump = portfolio.Pumps[index];
            var pumpRangeMw = problem.RegulatingRangeMw(pump.Name, pump.MaxMw, minMw: 0, stage, block);

            // A reversible machine either generates or pumps, so only the greater of its two ranges counts.
            var machine = pump.ReversibleTurbine ?? (portfolio.Turbines.Count + index);
            rangeByMachine[machine] = Math.Max(rangeByMachine.GetValueOrDefault(machine), pumpRangeMw);
        }

        return rangeByMachine.Values.Sum();
    }
}
