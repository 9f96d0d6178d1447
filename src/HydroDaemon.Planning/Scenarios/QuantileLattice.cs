using MathNet.Numerics.Distributions;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Groups the paths of one stage into the nodes of the default lattice.</summary>
/// <remarks>
/// The paths are split at quantiles of the first driver, each of the resulting cells at quantiles of the second driver,
/// and so on. The cells that remain are the nodes. With n states, state k ends at the quantile Φ(c·Φ⁻¹(k/n)), where Φ
/// is the standard normal distribution function and c is <see cref="TailStretch"/>.
/// </remarks>
internal static class QuantileLattice
{
    // With 1, all states would be equally likely, and the means of the outer ones would lose the extremes. This value
    // makes them narrow in the tails, close to the cells that represent a normal distribution best.
    private const double TailStretch = 1.4;

    // The first two drivers, which are price and inflow where a case has both, carry over to the next stage. Nodes that
    // differ only in a later driver are taken to have the same future.
    private const int MarkovDriverCount = 2;

    /// <param name="nodesPerCell">
    /// Into how many nodes each cell is split once more by the first driver. These nodes share the cell's future.
    /// </param>
    public static PathGrouping GroupPaths(int pathCount, IReadOnlyList<LatticeDriver> drivers, int nodesPerCell = 1)
    {
        // The paths are reordered so that those of each cell stand together.
        int[] orderedPaths = [.. Enumerable.Range(0, pathCount)];
        List<Cell> cells = [new Cell(Start: 0, End: pathCount, MarkovState: 0, PriceState: 0)];
        foreach (var (driverIndex, driver) in drivers.Index())
        {
            if (driver.StateCount > 1)
            {
                cells = SplitCells(cells, orderedPaths, driver, driverIndex);
            }
        }

        if (nodesPerCell > 1)
        {
            cells = SplitCells(cells, orderedPaths, drivers[0] with { StateCount = nodesPerCell }, MarkovDriverCount);
        }

        var nodeOfPath = new int[pathCount];
        foreach (var (node, cell) in cells.Index())
        {
            foreach (var path in orderedPaths.AsSpan(cell.Start..cell.End))
            {
                nodeOfPath[path] = node;
            }
        }

        return new PathGrouping(nodeOfPath, [.. cells.Select(cell => cell.MarkovState)])
        {
            PriceStateOfNode = [.. cells.Select(cell => cell.PriceState)],
        };
    }

    /// <summary>
    /// Sorts the paths of each cell by a driver, in place, and splits the cell into the driver's states.
    /// </summary>
    private static List<Cell> SplitCells(List<Cell> cells, int[] orderedPaths, LatticeDriver driver, int driverIndex)
    {
        var setsPriceState = driverIndex == 0;
        var setsMarkovState = driverIndex < MarkovDriverCount;
        var values = Array.ConvertAll(orderedPaths, path => driver.Values[path]);
        var finerCells = new List<Cell>();
        foreach (var cell in cells)
        {
            var cellValues = values.AsSpan(cell.Start..cell.End);
            BucketSort.Sort(cellValues, orderedPaths.AsSpan(cell.Start..cell.End));

            var start = cell.Start;
            foreach (var pathCount in CountPathsByState(cellValues, driver.StateCount))
            {
                var markovState = setsMarkovState ? finerCells.Count : cell.MarkovState;
                var priceState = setsPriceState ? finerCells.Count : cell.PriceState;
                finerCells.Add(new Cell(start, start + pathCount, markovState, priceState));
                start += pathCount;
            }
        }

        return finerCells;
    }

    /// <summary>
    /// The number of paths in each state, from the lowest up. States that would be empty are left out.
    /// </summary>
    private static List<int> CountPathsByState(ReadOnlySpan<double> sortedValues, int stateCount)
    {
        var allAreEqual = sortedValues[0] == sortedValues[^1];
        if (allAreEqual)
        {
            return [sortedValues.Length];
        }

        var counts = new List<int>();
        var start = 0;
        for (var state = 1; state <= stateCount; state++)
        {
            var end = (int)Math.Round(sortedValues.Length * UpperQuantileOf(state, stateCount));
            if (end > start)
            {
                counts.Add(end - start);
            }

            start = end;
        }

        return counts;
    }

    /// <summary>The share of the paths that lie in a state or below it. States count from 1.</summary>
    private static double UpperQuantileOf(int state, int stateCount)
    {
        if (state == stateCount)
        {
            return 1;
        }

        var equalShareBoundary = Normal.InvCDF(mean: 0, stddev: 1, (double)state / stateCount);
        return Normal.CDF(mean: 0, stddev: 1, TailStretch * equalShareBoundary);
    }

    /// <summary>A cell is a range of the ordered paths. Its end is exclusive.</summary>
    private readonly record struct Cell(int Start, int End, int MarkovState, int PriceState);
}
