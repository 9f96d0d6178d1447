using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// Counting moves between a few price states forgets where in its state a path was, and so makes a high price fall back far too soon.
/// A plan would hold water for swings that do not come. This mixes in so much of staying in one's state that prices last as the paths' do.
/// </summary>
internal static class AutocorrelationCorrection
{
    private const int StagesBack = 8;

    /// <param name="prices">By stage and path, with the mean 1.</param>
    public static Branch[][] TransitionsInto(
        int stage,
        IReadOnlyList<PathGrouping> groups,
        IReadOnlyList<double[]> prices
    )
    {
        var counted = groups[stage].TransitionsFrom(stage == 0 ? null : groups[stage - 1]);
        if (
            stage == 0
            || groups[stage - 1].PriceStateOfNode is not { } from
            || groups[stage].PriceStateOfNode is not { } to
            || prices[stage].Length == 0
        )
        {
            return counted;
        }

        // Staying keeps each stage's distribution only if the states are as likely in both.
        var (before, after) = (groups[stage - 1], groups[stage]);
        var (chancesBefore, chances) = (before.PathCountByNode(), after.PathCountByNode());
        var (statesBefore, states) = (ByState(from, chancesBefore), ByState(to, chances));
        if (states.Length < 2 || !states.SequenceEqual(statesBefore))
        {
            return counted;
        }

        var staying = states
            .Select(
                Branch[] (paths, state) =>
                    [
                        .. Enumerable
                            .Range(0, to.Length)
                            .Where(node => to[node] == state)
                            .Select(node => new Branch(node, chances[node] / paths)),
                    ]
            )
            .ToArray();
        var (was, now) = (before.MeanByNode(prices[stage - 1]), after.MeanByNode(prices[stage]));
        var (moving, kept) = (Slope(node => counted[node]), Slope(node => staying[from[node]]));

        // Against an earlier stage, so that passing weather does not count as forgetting.
        var earlier = prices[Math.Max(0, stage - StagesBack)];
        var share =
            (Covariance(prices[stage], earlier) / Covariance(prices[stage - 1], earlier) - moving) / (kept - moving);
        if (!(share > 0 && kept > moving))
        {
            return counted;
        }

        var (weight, mixed) = (Math.Min(1, share), new Dictionary<(Branch[], int), Branch[]>());
        return
        [
            .. counted.Select(
                (row, node) =>
                    mixed.TryGetValue((row, from[node]), out var known)
                        ? known
                        : mixed[(row, from[node])] = Mixed(row, staying[from[node]], weight, to.Length)
            ),
        ];

        double Slope(Func<int, Branch[]> row) =>
            was.Select(
                    (price, node) =>
                        chancesBefore[node]
                        * (price - 1)
                        * row(node).Sum(branch => branch.Probability * (now[branch.Node] - 1))
                )
                .Sum() / was.Select((price, node) => chancesBefore[node] * (price - 1) * (price - 1)).Sum();
    }

    private static double[] ByState(int[] states, double[] paths) =>
        [.. paths.Index().GroupBy(node => states[node.Index], node => node.Item).Select(s => s.Sum())];

    private static double Covariance(double[] a, double[] b)
    {
        double sum = 0;
        for (var path = 0; path < a.Length; path++)
        {
            sum += (a[path] - 1) * (b[path] - 1);
        }

        return sum;
    }

    private static Branch[] Mixed(Branch[] moving, Branch[] staying, double weight, int nodes)
    {
        var chances = new double[nodes];
        Array.ForEach(moving, branch => chances[branch.Node] += (1 - weight) * branch.Probability);
        Array.ForEach(staying, branch => chances[branch.Node] += weight * branch.Probability);
        return [.. chances.Select((chance, node) => new Branch(node, chance)).Where(branch => branch.Probability > 0)];
    }
}
