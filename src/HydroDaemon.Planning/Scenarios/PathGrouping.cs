using HydroDaemon.Planning.Cases;
using MathNet.Numerics.Distributions;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>The node that each path is in at one stage.</summary>
/// <param name="MarkovStateOfNode">Nodes of one kin are taken to have the same future.</param>
internal sealed record PathGrouping(int[] NodeOfPath, int[] MarkovStateOfNode)
{
    public int NodeCount => MarkovStateOfNode.Length;

    /// <summary>In a lattice by quantiles, the state of the first driver.</summary>
    public int[]? PriceStateOfNode { get; init; }

    /// <summary>
    /// Splits the paths by the quantiles of the first driver, each part by those of the second, and so on.
    /// The first <paramref name="lasting"/> drivers decide a node's kin.
    /// </summary>
    public static PathGrouping ByQuantiles(int paths, IReadOnlyList<(double[] Values, int States)> drivers, int lasting)
    {
        int[] order = [.. Enumerable.Range(0, paths)];
        List<(int From, int To, int Kin, int First)> parts = [(0, paths, 0, 0)];
        foreach (var (d, (values, states)) in drivers.Index().Where(driver => driver.Item.States > 1))
        {
            var keys = Array.ConvertAll(order, path => values[path]);
            var finer = new List<(int, int, int, int)>();
            foreach (var (from, to, kin, first) in parts)
            {
                Rank(keys.AsSpan(from..to), order.AsSpan(from..to));
                for (var (state, start) = (1, from); start < to; state++)
                {
                    var end =
                        keys[from] == keys[to - 1] ? to : from + (int)Math.Round((to - from) * Quantile(state, states));
                    if (end > start)
                    {
                        finer.Add((start, end, d < lasting ? finer.Count : kin, d == 0 ? finer.Count : first));
                    }

                    start = end;
                }
            }

            parts = finer;
        }

        var nodeOfPath = new int[paths];
        foreach (var (node, (from, to, _, _)) in parts.Index())
        {
            foreach (var path in order.AsSpan(from..to))
            {
                nodeOfPath[path] = node;
            }
        }

        return new PathGrouping(nodeOfPath, [.. parts.Select(part => part.Kin)])
        {
            PriceStateOfNode = [.. parts.Select(part => part.First)],
        };
    }

    /// <summary>By node, the mean of a value of the paths.</summary>
    public double[] MeanByNode(double[] values) =>
        [.. Sums(values).Zip(PathCountByNode(), (sum, count) => sum / count)];

    /// <summary>By node, the number of its paths.</summary>
    public double[] PathCountByNode() => Sums(null);

    /// <summary>Transitions by counting where the paths of each kin go. That keeps every stage's distribution as it was simulated.</summary>
    public Branch[][] TransitionsFrom(PathGrouping? before)
    {
        var kin = before?.MarkovStateOfNode ?? [0];
        var counts = Enumerable.Range(0, kin.Max() + 1).Select(_ => new int[NodeCount]).ToArray();
        for (var path = 0; path < NodeOfPath.Length; path++)
        {
            counts[kin[before?.NodeOfPath[path] ?? 0]][NodeOfPath[path]]++;
        }

        var rows = Array.ConvertAll(counts, Branch[] (row) =>
            row.Sum() is var total and > 0
                ?
                [
                    .. row.Select((count, node) => new Branch(node, (double)count / total))
                        .Where(branch => branch.Probability > 0),
                ]
                : []
        );
        return Array.ConvertAll(kin, one => rows[one]);
    }

    private double[] Sums(double[]? values)
    {
        var sums = new double[NodeCount];
        for (var path = 0; path < NodeOfPath.Length; path++)
        {
            sums[NodeOfPath[path]] += values?[path] ?? 1;
        }

        return sums;
    }

    // Dealing the keys into buckets first leaves only short runs to sort.
    private static void Rank(Span<double> keys, Span<int> paths)
    {
        double[] unsorted = [.. keys];
        int[] owners = [.. paths],
            ends = new int[keys.Length + 1];
        var least = unsorted.Min();
        var perKey = (keys.Length - 1) / Math.Max(unsorted.Max() - least, 1e-200);
        foreach (var key in unsorted)
        {
            ends[(int)((key - least) * perKey) + 1]++;
        }

        for (var bucket = 1; bucket < ends.Length; bucket++)
        {
            ends[bucket] += ends[bucket - 1];
        }

        for (var i = 0; i < unsorted.Length; i++)
        {
            var place = ends[(int)((unsorted[i] - least) * perKey)]++;
            (keys[place], paths[place]) = (unsorted[i], owners[i]);
        }

        for (int bucket = 0, start = 0; start < keys.Length; start = ends[bucket++])
        {
            if (ends[bucket] - start > 1)
            {
                keys[start..ends[bucket]].Sort(paths[start..ends[bucket]]);
            }
        }
    }

    // Close to the cells that represent a normal distribution best: narrow in the tails, where equal ones would lose the extremes.
    private static double Quantile(int state, int states) =>
        state >= states ? 1 : Normal.CDF(0, 1, 1.4 * Normal.InvCDF(0, 1, (double)state / states));
}
