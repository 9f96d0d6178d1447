using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Scenarios;
using NodaTime;

namespace HydroDaemon.Web.Reports.Scenarios;

/// <summary>The scenario graph of a live case, as <c>graph.json</c>.</summary>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record GraphDocument(IReadOnlyList<GraphDocument.StageRow> Stages)
{
    public static GraphDocument Create(ScenarioGraph graph) =>
        new([.. Enumerable.Range(0, graph.Stages.Count).Select(stageIndex => CreateStageRow(graph, stageIndex))]);

    private static StageRow CreateStageRow(ScenarioGraph graph, int stageIndex)
    {
        var stage = graph.Stages[stageIndex];
        var time = stage.Time!.Value;
        var blockHours = stage.Blocks.Select(block => WireJson.RoundToTenDigits(block.Hours));
        var nodes = Enumerable.Range(0, stage.Nodes.Count).Select(node => CreateNodeRow(graph, stageIndex, node));

        // The first stage is reached from the present alone.
        var predecessorCount = stageIndex == 0 ? 1 : graph.Stages[stageIndex - 1].Nodes.Count;
        var transitions = Enumerable
            .Range(0, predecessorCount)
            .Select(predecessor => Array.ConvertAll(stage.SuccessorsOf(predecessor), BranchJson.Of));
        return new StageRow(time.Start, time.End, [.. blockHours], [.. nodes], [.. transitions]);
    }

    private static NodeRow CreateNodeRow(ScenarioGraph graph, int stageIndex, int node)
    {
        var roundedValues = new Dictionary<string, double[]>();
        foreach (var (series, values) in graph.Stages[stageIndex].Nodes[node])
        {
            roundedValues.Add(series, Array.ConvertAll(values, WireJson.RoundToTenDigits));
        }

        return new NodeRow(graph.NodeProbability(stageIndex, node), roundedValues);
    }

    /// <param name="Transitions">By node of the stage before, the branches into this stage.</param>
    internal sealed record StageRow(
        Instant Start,
        Instant End,
        double[] BlockHours,
        NodeRow[] Nodes,
        BranchJson[][] Transitions
    );

    /// <param name="Values">By series and block.</param>
    internal sealed record NodeRow(double Probability, Dictionary<string, double[]> Values);
}
