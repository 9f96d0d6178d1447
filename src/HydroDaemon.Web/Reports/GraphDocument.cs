using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Scenarios;
using NodaTime;

namespace HydroDaemon.Web.Reports;

/// <summary>The scenario graph of a live case, as <c>graph.json</c>.</summary>
internal sealed record GraphDocument(IReadOnlyList<GraphDocument.StageRow> Stages)
{
    public static GraphDocument Of(ScenarioGraph graph) =>
        new([
            .. graph.Stages.Select(
                (stage, t) =>
                    new StageRow(
                        stage.Time!.Value.Start,
                        stage.Time.Value.End,
                        [.. stage.Blocks.Select(block => WireJson.RoundToTenDigits(block.Hours))],
                        [
                            .. stage.Nodes.Select(
                                (values, node) =>
                                    new NodeRow(
                                        graph.NodeProbability(t, node),
                                        values.ToDictionary(
                                            series => series.Key,
                                            series => Array.ConvertAll(series.Value, WireJson.RoundToTenDigits)
                                        )
                                    )
                            ),
                        ],
                        [
                            .. Enumerable
                                .Range(0, t == 0 ? 1 : graph.Stages[t - 1].Nodes.Count)
                                .Select(node => Array.ConvertAll(stage.SuccessorsOf(node), BranchJson.Of)),
                        ]
                    )
            ),
        ]);

    internal sealed record StageRow(
        Instant Start,
        Instant End,
        double[] BlockHours,
        NodeRow[] Nodes,
        BranchJson[][] Transitions
    );

    internal sealed record NodeRow(double Probability, Dictionary<string, double[]> Values);
}
