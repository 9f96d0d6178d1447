using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Values awards on a window's problem, as the mean over the paths of its fan.</summary>
/// <remarks>
/// An award fixes all that the paths share, so each is a program of its own. Each program sees the same awards in the
/// same order on any number of threads, and so gives the same results. Until it is disposed, this keeps a native solver
/// for each path. Afterwards it can still be used, and then frees them at the end of each call.
/// </remarks>
internal sealed class FanSolver : IDisposable
{
    // A cost per MW and hour may be overstated by this share of the highest price, where that saves solves.
    private const double ToleranceShareOfPrice = 2e-4;

    private readonly PathProgram[] paths;
    private readonly ParallelOptions parallel;
    private bool keepsSolvers = true;

    /// <param name="cuts">By path, the cuts that value the water left at the end of the window.</param>
    public FanSolver(Problem problem, IReadOnlyList<List<Cut>> cuts, ParallelOptions parallel)
    {
        this.parallel = parallel;
        Problem = problem;
        Ranges = [.. problem.Offers.Select(offer => OfferRange.For(problem, offer).InRoundSteps())];
        var mwhPerUnit = problem.Portfolio.ComputeEnergyEquivalents();
        MaxPricePerMwh = Penalties.MaxPricePerMwh(problem.Portfolio, problem.Graph, mwhPerUnit);

        var branches = problem.Stages[0].SuccessorSets[0];
        paths = new PathProgram[branches.Length];
        Parallel.For(0, paths.Length, parallel, path =>
            paths[path] = new PathProgram(problem, branches[path], cuts[path])
        );
    }

    public Problem Problem { get; }

    public double MaxPricePerMwh { get; }

    /// <summary>By lot, the sizes that it may have.</summary>
    public IReadOnlyList<OfferRange> Ranges { get; }

    /// <summary>
    /// Whether an award leaves it open which machines run, so that solves are slow and values not concave.
    /// </summary>
    public static bool NeedsDiving(Problem problem) =>
        problem.Portfolio.Reserves.Any(product => product.HasSeveralMachines)
        || problem.CommittedMachines.Any(machine => !machine.Commitment.IsContinuous);

    /// <param name="awards">Each in MW by lot. It is quickest if they differ mostly in the size of one lot.</param>
    /// <returns>By award, the objective with its pay, or null if some path cannot hold it.</returns>
    public double?[] ComputeValues(IReadOnlyList<double[]> awards)
    {
        var lot = Enumerable.Range(0, Ranges.Count).MaxBy(lot => awards.DistinctBy(award => award[lot]).Count());
        var lines = GroupIntoLines(awards, lot);
        var valuesByPath = new double?[paths.Length][];

        // Finding the size at which a lot stops fitting takes many solves, so the first path spares the others that.
        ForEachPath(0, 1, path => valuesByPath[path] = ComputeValuesOn(paths[path], awards, lines, lot));
        var fitting = lines.Select(line => line.FindAll(award => valuesByPath[0][award] is not null));
        var fittingLines = fitting.Where(line => line.Count > 0).ToList();
        ForEachPath(1, paths.Length, path =>
            valuesByPath[path] = ComputeValuesOn(paths[path], awards, fittingLines, lot)
        );

        var means = new double?[awards.Count];
        for (var award = 0; award < means.Length; award++)
        {
            double? sum = 0;
            foreach (var values in valuesByPath)
            {
                sum += values[award];
            }

            means[award] = sum / paths.Length;
        }

        return means;
    }

    /// <summary>Records in each trajectory what the plant does under an award.</summary>
    public void Simulate(double[] award, IReadOnlyList<Trajectory> trajectories) => ForEachPath(0, paths.Length, path =>
        {
            foreach (var trajectory in trajectories.Where(trajectory => trajectory.Nodes[0] == path))
            {
                paths[path].Follow(award, trajectory);
            }
        });

    public void Dispose()
    {
        keepsSolvers = false;
        foreach (var path in paths)
        {
            path.Dispose();
        }
    }

    /// <summary>
    /// Groups the awards that differ only in a lot's size above 0, by rising size. Others stand alone.
    /// </summary>
    /// <returns>The indexes of the awards in each group.</returns>
    private List<List<int>> GroupIntoLines(IReadOnlyList<double[]> awards, int lot)
    {
        var indexes = Enumerable.Range(0, awards.Count);
        if (NeedsDiving(Problem))
        {
            return [.. indexes.Select(List<int> (index) => [index])];
        }

        var lines = indexes.GroupBy(
            index => awards[index].WithLotAt(lot, Math.Sign(awards[index][lot])),
            ArrayComparer<double>.Instance
        );

        // Each solve starts from the last, so those with the same other lots are kept together.
        var neighbours = lines.GroupBy(line => line.Key.WithLotAt(lot, 0), ArrayComparer<double>.Instance);
        return
        [
            .. neighbours.SelectMany(group => group).Select(line => line.OrderBy(index => awards[index][lot]).ToList()),
        ];
    }

    private double?[] ComputeValuesOn(PathProgram path, IReadOnlyList<double[]> awards, List<List<int>> lines, int lot)
    {
        var tolerancePerMw = ToleranceShareOfPrice * MaxPricePerMwh * Ranges[lot].DiscountedHours;
        var values = new double?[awards.Count];
        foreach (var line in lines)
        {
            parallel.CancellationToken.ThrowIfCancellationRequested();
            var distinctAwards = line.Select(index => awards[index]).DistinctBy(award => award[lot]).ToList();
            var lineValues = new SizeSandwich(path, distinctAwards, lot, tolerancePerMw).ComputeValues();
            var valueBySize = distinctAwards.Select(award => award[lot]).Zip(lineValues).ToDictionary();
            foreach (var index in line)
            {
                values[index] = valueBySize[awards[index][lot]];
            }
        }

        return values;
    }

    private void ForEachPath(int fromInclusive, int toExclusive, Action<int> work)
    {
        try
        {
            Parallel.For(fromInclusive, toExclusive, parallel, work);
        }
        finally
        {
            if (!keepsSolvers)
            {
                Dispose();
            }
        }
    }
}
