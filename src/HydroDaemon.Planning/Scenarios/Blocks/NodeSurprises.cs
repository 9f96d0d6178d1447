using HydroDaemon.Planning.Forecasting.Shapes;

namespace HydroDaemon.Planning.Scenarios.Blocks;

/// <summary>Gives each node of a day the surprise of one past day, so that the nodes differ in their course too.</summary>
/// <remarks>
/// The level and the course of a day go together: a summer day is cheap because of its noon, and not its evening. So the
/// nodes and the past days are both ranked by their level, and a node gets the day at the middle of its own range of
/// probability. The surprises are then centred, so that the nodes keep the expected course.
/// </remarks>
internal sealed class NodeSurprises
{
    private readonly double[] probabilities;

    // By node, the share of the probability that lies below its middle.
    private readonly double[] quantiles;

    /// <param name="levels">By node, the multiplier of the series that ranks the hours.</param>
    public NodeSurprises(PathGrouping nodes, double[] levels)
    {
        probabilities = Array.ConvertAll(nodes.PathCountByNode(), pathCount => pathCount / nodes.NodeOfPath.Length);
        quantiles = new double[nodes.NodeCount];

        var probabilityBelow = 0.0;
        foreach (var node in Enumerable.Range(0, nodes.NodeCount).OrderBy(node => levels[node]))
        {
            quantiles[node] = probabilityBelow + (probabilities[node] / 2);
            probabilityBelow += probabilities[node];
        }
    }

    public int NodeCount => quantiles.Length;

    /// <summary>By node and local hour, the surprise.</summary>
    /// <param name="examples">By past day and local hour, from the day of the lowest level to that of the highest.</param>
    public double[][] DealOut(double[][] examples)
    {
        double[][] surprises = [.. quantiles.Select(_ => new double[WeekHours.PerDay])];
        if (examples.Length == 0)
        {
            return surprises;
        }

        var mean = new double[WeekHours.PerDay];
        foreach (var (node, quantile) in quantiles.Index())
        {
            examples[(int)(quantile * examples.Length)].CopyTo(surprises[node], 0);
            Vectors.AddScaled(mean, probabilities[node], surprises[node]);
        }

        foreach (var surprise in surprises)
        {
            Vectors.AddScaled(surprise, weight: -1, mean);
        }

        return surprises;
    }
}
