using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.ShortReserve;

/// <summary>Draws a fan from a scenario graph: equally likely paths that part at the start and never meet.</summary>
/// <remarks>
/// Path s is node s of every stage. A few paths miss the graph's mean, so the values of each block are moved until
/// their mean is the graph's: by a factor if none is negative, and otherwise by a constant.
/// </remarks>
internal static class ScenarioFan
{
    /// <param name="pathCount">The number of paths, unless nothing is uncertain. Then there is one.</param>
    /// <param name="changeBlock">Makes a block of the fan from one of the graph.</param>
    public static ScenarioGraph Draw(
        Problem problem,
        int pathCount,
        RandomStreams randomStreams,
        Func<Block, Block> changeBlock
    )
    {
        var count = problem.Stages.All(IsCertain) ? 1 : pathCount;
        var paths = PathSelection.Sample(problem, count, randomStreams);
        Branch[] toEachPath = [.. Enumerable.Range(0, count).Select(path => new Branch(path, 1.0 / count))];

        var stages = new List<Stage>();
        foreach (var (t, stage) in problem.Stages.Index())
        {
            var nodes = CreateNodes(problem.Graph, t, paths.ConvertAll(path => path.Nodes[t]));
            var transitions = t == 0 ? [toEachPath] : Stage.KeepingEachNode(count);
            var blocks = stage.Blocks.Select(changeBlock).ToList();
            stages.Add(new Stage(blocks, stage.Discount, nodes, transitions) { Time = stage.Time, IsOrdered = true });
        }

        return new ScenarioGraph(stages);
    }

    private static bool IsCertain(Stage stage) =>
        stage.Nodes.All(node => node.All(series => series.Value.SequenceEqual(stage.Nodes[0][series.Key])));

    /// <param name="drawnNodes">By path, its node of the graph in this stage.</param>
    private static List<Dictionary<string, double[]>> CreateNodes(ScenarioGraph graph, int stage, List<int> drawnNodes)
    {
        var graphNodes = graph.Stages[stage].Nodes;
        var nodes = drawnNodes.ConvertAll(node =>
            graphNodes[node].ToDictionary(series => series.Key, series => series.Value.ToArray())
        );
        foreach (var (series, values) in graphNodes[0])
        {
            var valuesByPath = nodes.ConvertAll(node => node[series]);
            for (var block = 0; block < values.Length; block++)
            {
                MoveToMean(valuesByPath, block, ComputeMean(graph, stage, series, block));
            }
        }

        return nodes;
    }

    private static double ComputeMean(ScenarioGraph graph, int stage, string series, int block) =>
        graph
            .Stages[stage]
            .Nodes.Select((values, node) => graph.NodeProbability(stage, node) * values[series][block])
            .Sum();

    private static void MoveToMean(List<double[]> valuesByPath, int block, double mean)
    {
        var drawnMean = valuesByPath.Average(values => values[block]);
        var isPositive = mean > 0 && drawnMean > 0 && valuesByPath.TrueForAll(values => values[block] >= 0);
        foreach (var values in valuesByPath)
        {
            values[block] = isPositive ? values[block] * (mean / drawnMean) : values[block] + (mean - drawnMean);
        }
    }
}
