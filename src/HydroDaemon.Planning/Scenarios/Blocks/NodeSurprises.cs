using HydroDaemon.Planning.Forecasting.Shapes;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Gives each node of a day the surprise of one past day, so that the nodes differ in their course too.</summary>
/// <remarks>
/// The surprises are centred among the nodes of each price state, so that knowing the state says nothing false about the
/// course. Centring with the probabilities p takes the share Σ p² of their variance, which is given back by scaling.
/// </remarks>
internal sealed class NodeSurprises
{
    private readonly double[] pathCounts;
    private readonly List<int[]> nodeGroups;

    // Each day starts with another example, so that the lowest price state does not always get the same one.
    private readonly int firstExample;

    public NodeSurprises(PathGrouping nodes, LocalDate day)
    {
        pathCounts = nodes.PathCountByNode();
        firstExample = day.DayOfYear;

        int[] allNodes = [.. Enumerable.Range(0, nodes.NodeCount)];
        var priceStates = allNodes
            .GroupBy(node => nodes.PriceStateOfNode?[node] ?? 0)
            .Select(state => state.ToArray())
            .ToList();
        nodeGroups = priceStates.TrueForAll(state => state.Length > 1) ? priceStates : [allNodes];
    }

    /// <summary>By node and local hour, the surprise.</summary>
    /// <param name="examples">By past day and local hour.</param>
    public double[][] DealOut(double[][] examples)
    {
        double[][] surprises = [.. pathCounts.Select(_ => new double[WeekHours.PerDay])];
        if (examples.Length == 0 || surprises.Length == 1)
        {
            return surprises;
        }

        foreach (var group in nodeGroups)
        {
            var groupPathCount = group.Sum(node => pathCounts[node]);
            var mean = new double[WeekHours.PerDay];
            var varianceLost = 0.0;
            foreach (var node in group)
            {
                var probability = pathCounts[node] / groupPathCount;
                Vectors.AddScaled(mean, probability, ExampleOf(node));
                varianceLost += probability * probability;
            }

            var scale = 1 / Math.Sqrt(1 - varianceLost);
            foreach (var node in group)
            {
                Vectors.AddScaled(surprises[node], scale, ExampleOf(node));
                Vectors.AddScaled(surprises[node], -scale, mean);
            }
        }

        return surprises;

        double[] ExampleOf(int node) => examples[(firstExample + node) % examples.Length];
    }
}
