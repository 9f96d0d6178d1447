using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// Corrects the transitions of a lattice, so that high and low prices last as long as they do on the paths.
/// </summary>
/// <remarks>
/// <para>
/// Counting moves between a few price states forgets where in its state a path was, and so makes a high price fall back
/// far too soon. A plan would then hold water for swings that do not come. The counted transitions are therefore mixed
/// with transitions that stay in their price state: P = (1 − w)·P_counted + w·P_staying.
/// </para>
/// <para>
/// Let x be the price multiplier less its mean of 1. Transitions P keep the share β(P) = Σᵢ nᵢ·xᵢ·Σⱼ Pᵢⱼ·xⱼ / Σᵢ nᵢ·xᵢ²
/// of it, where i is a node of the stage before, nᵢ its number of paths, and j a node of this stage. The paths keep the
/// share ρ = Cov(x(t), x(s)) / Cov(x(t−1), x(s)), where s is an earlier stage. β is linear in P, so β(P) = ρ holds for
/// w = (ρ − β(P_counted)) / (β(P_staying) − β(P_counted)). The code calls β and ρ persistence, and w the staying
/// weight.
/// </para>
/// </remarks>
internal static class AutocorrelationCorrection
{
    // How far stage s lies before stage t. Only the lasting part of a price is still correlated with a stage so far
    // back, so passing weather does not count as a loss of memory.
    private const int ReferenceLagStages = 8;

    /// <summary>
    /// The transitions into a stage, with a row for each node of the stage before. They are the counted ones wherever
    /// the correction does not apply: in the first stage, without a price, and in graphs other than the lattice.
    /// </summary>
    /// <param name="priceMultipliers">By stage and path, the price multiplier. Its mean over the paths is 1.</param>
    /// <param name="dayCount">
    /// How many of the first stages are days of the near term. A storage lives on how prices pass from one day to the
    /// next, so their transitions stay as counted.
    /// </param>
    public static Branch[][] TransitionsInto(
        int stage,
        IReadOnlyList<PathGrouping> groups,
        IReadOnlyList<double[]> priceMultipliers,
        int dayCount
    )
    {
        var current = groups[stage];
        if (stage == 0)
        {
            return current.TransitionsFrom(before: null);
        }

        var before = groups[stage - 1];
        var counted = current.TransitionsFrom(before);
        var hasPrice = priceMultipliers[stage].Length > 0;
        if (stage < dayCount || !hasPrice || !CanStayInPriceState(before, current))
        {
            return counted;
        }

        var staying = CreateStayingTransitions(before, current);
        var nodePrices = new NodePrices(
            before.PathCountByNode(),
            before.MeanByNode(priceMultipliers[stage - 1]),
            current.MeanByNode(priceMultipliers[stage])
        );
        var countedPersistence = ComputePersistence(counted, nodePrices);
        var stayingPersistence = ComputePersistence(staying, nodePrices);
        var referenceStage = Math.Max(stage - ReferenceLagStages, Math.Max(0, dayCount - 1));
        var pathPersistence = EstimatePathPersistence(stage, referenceStage, priceMultipliers);
        var stayingWeight = (pathPersistence - countedPersistence) / (stayingPersistence - countedPersistence);

        // This is also false where prices do not vary, which makes the weight NaN.
        var stayingHelps = stayingWeight > 0 && stayingPersistence > countedPersistence;
        if (!stayingHelps)
        {
            return counted;
        }

        return MixTransitions(counted, staying, Math.Min(1, stayingWeight), current.NodeCount);
    }

    // Staying keeps each stage's distribution only if every price state is as likely in both stages.
    private static bool CanStayInPriceState(PathGrouping before, PathGrouping current)
    {
        if (before.PriceStateOfNode is null || current.PriceStateOfNode is null)
        {
            return false;
        }

        var pathCounts = CountPathsByPriceState(current);
        return pathCounts.Length > 1 && pathCounts.SequenceEqual(CountPathsByPriceState(before));
    }

    private static int[] CountPathsByPriceState(PathGrouping group)
    {
        var priceStateOfNode = group.PriceStateOfNode!;
        var counts = new int[priceStateOfNode.Max() + 1];
        foreach (var node in group.NodeOfPath)
        {
            counts[priceStateOfNode[node]]++;
        }

        return counts;
    }

    /// <summary>
    /// P_staying: each node leads to the nodes of the same price state, in proportion to their paths.
    /// </summary>
    private static Branch[][] CreateStayingTransitions(PathGrouping before, PathGrouping current)
    {
        var pathCountByNode = current.PathCountByNode();
        var pathCountByState = CountPathsByPriceState(current);
        var rowByState = new Branch[pathCountByState.Length][];
        foreach (var (state, statePathCount) in pathCountByState.Index())
        {
            var nodes = Enumerable.Range(0, current.NodeCount).Where(node => current.PriceStateOfNode![node] == state);
            rowByState[state] = [.. nodes.Select(node => new Branch(node, pathCountByNode[node] / statePathCount))];
        }

        return Array.ConvertAll(before.PriceStateOfNode!, state => rowByState[state]);
    }

    /// <summary>β: the slope of the regression of the expected next price on the price before.</summary>
    private static double ComputePersistence(Branch[][] transitions, NodePrices prices)
    {
        double sumOfProducts = 0;
        double sumOfSquares = 0;
        foreach (var (node, row) in transitions.Index())
        {
            var deviation = prices.MultipliersBefore[node] - 1;
            var nextDeviation = row.Sum(branch => branch.Probability * (prices.Multipliers[branch.Node] - 1));
            sumOfProducts += prices.PathCountsBefore[node] * deviation * nextDeviation;
            sumOfSquares += prices.PathCountsBefore[node] * deviation * deviation;
        }

        return sumOfProducts / sumOfSquares;
    }

    /// <summary>
    /// ρ: the share of the lasting part of the price that the paths carry into a stage from the one before.
    /// </summary>
    private static double EstimatePathPersistence(
        int stage,
        int referenceStage,
        IReadOnlyList<double[]> priceMultipliers
    )
    {
        var reference = priceMultipliers[referenceStage];
        return Covariance(priceMultipliers[stage], reference) / Covariance(priceMultipliers[stage - 1], reference);
    }

    /// <summary>
    /// The covariance of two multipliers with the mean 1, times the number of paths, which cancels in ρ.
    /// </summary>
    private static double Covariance(double[] first, double[] second)
    {
        double sum = 0;
        for (var path = 0; path < first.Length; path++)
        {
            sum += (first[path] - 1) * (second[path] - 1);
        }

        return sum;
    }

    private static Branch[][] MixTransitions(
        Branch[][] counted,
        Branch[][] staying,
        double stayingWeight,
        int nodeCount
    )
    {
        // The nodes of one Markov state share a counted row and a price state, so their mixture is computed once.
        var mixedByCountedRow = new Dictionary<Branch[], Branch[]>(ReferenceEqualityComparer.Instance);
        foreach (var (node, countedRow) in counted.Index())
        {
            if (!mixedByCountedRow.ContainsKey(countedRow))
            {
                mixedByCountedRow[countedRow] = MixRows(countedRow, staying[node], stayingWeight, nodeCount);
            }
        }

        return Array.ConvertAll(counted, countedRow => mixedByCountedRow[countedRow]);
    }

    private static Branch[] MixRows(Branch[] counted, Branch[] staying, double stayingWeight, int nodeCount)
    {
        var probabilities = new double[nodeCount];
        foreach (var branch in counted)
        {
            probabilities[branch.Node] += (1 - stayingWeight) * branch.Probability;
        }

        foreach (var branch in staying)
        {
            probabilities[branch.Node] += stayingWeight * branch.Probability;
        }

        var branches = probabilities.Select((probability, node) => new Branch(node, probability));
        return [.. branches.Where(branch => branch.Probability > 0)];
    }

    /// <summary>These are the nodes on both sides of a transition, as far as β depends on them.</summary>
    /// <param name="PathCountsBefore">By node of the stage before, its number of paths.</param>
    /// <param name="MultipliersBefore">By node of the stage before, its mean price multiplier.</param>
    /// <param name="Multipliers">By node of this stage, its mean price multiplier.</param>
    private sealed record NodePrices(double[] PathCountsBefore, double[] MultipliersBefore, double[] Multipliers);
}
