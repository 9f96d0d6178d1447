using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

public class TreeBuilderTests
{
    private static readonly SeriesParameter Spot = new("spot", 1);

    [Theory]
    [InlineData("graph: n-level, branching: [3, 1, 2]", new[] { 3, 3, 6, 6, 6, 6 }, new[] { 1, 3, 3, 6, 6, 6 })]
    [InlineData("graph: forward", new[] { 2, 4, 4, 8, 8, 8 }, new[] { 1, 2, 4, 4, 8, 8 })]
    [InlineData(
        "graph: recombining, branching: [2, 2], subtrees: 3",
        new[] { 2, 4, 6, 12, 6, 12 },
        new[] { 1, 2, 3, 6, 3, 6 }
    )]
    [InlineData("graph: k-means, nodes: 5", new[] { 5, 5, 5, 5, 5, 5 }, new[] { 1, 5, 5, 5, 5, 5 })]
    public void Each_graph_has_its_shape_keeps_the_means_and_can_be_planned(string settings, int[] nodes, int[] futures)
    {
        var text = Plant.Replace("priceStates: 3, inflowStates: 2", settings).Replace("stages: 14", "stages: 6");
        var (scenarios, drawn) = Draw(text);
        Assert.Equal(nodes, drawn.Graph.Stages.Select(stage => stage.Nodes.Count));
        Assert.Equal(futures, drawn.Graph.Stages.Select(stage => stage.SuccessorSets.Count));
        Assert.All(drawn.Graph.Stages.Index(), stage =>
            Assert.All(scenarios.Models, model =>
                Assert.Equal(
                    model.ExpectedOver(stage.Item.Time!.Value),
                    stage
                        .Item.Blocks.Select(
                            (block, b) =>
                                block.Hours
                                * drawn.Graph.ExpectedValueOf(
                                    new SeriesParameter(model.Definition.Name, 1),
                                    stage.Index,
                                    b
                                )
                        )
                        .Sum() / stage.Item.Hours,
                    6
                )
            )
        );
        Assert.InRange(drawn.ComputeReductionError(), 0.2, 0.95);
        Assert.Equal(
            1,
            Plan(text, "2025-05-10").Objective / Plan(Plant.Replace("stages: 14", "stages: 6"), "2025-05-10").Objective,
            0.05
        );
    }

    [Fact]
    public void Clear_clusters_are_found_and_leave_the_distance_within_them()
    {
        // Three heaps at −10, 0 and 10, each of points 1 to either side: the distance is √(1 / (1 + 200 / 3)).
        double[][] points =
        [
            .. Enumerable.Range(0, 60).Select(double[] (i) => [(10 * ((i / 20) - 1)) + (i % 2 == 0 ? 1 : -1)]),
        ];
        Assert.All((GraphKind[])[GraphKind.KMeans, GraphKind.NLevel, GraphKind.Forward], kind =>
        {
            var groups = new TreeBuilder(
                1,
                _ => points,
                new ScenarioSettings
                {
                    Graph = kind,
                    Nodes = 3,
                    Branching = [3],
                },
                new()
            ).GroupPaths();
            Assert.Equal(Math.Sqrt(3.0 / 203), TreeBuilder.ComputeReductionError(groups, _ => points), 9);
        });
    }

    [Fact]
    public void A_high_price_lasts_as_long_on_the_lattice_as_on_the_paths()
    {
        var (scenarios, drawn) = Draw(
            Plant
                .Replace("step: month, stages: 14", "step: week, stages: 70")
                .Replace("400, priceStates: 3", "4000, priceStates: 7")
        );
        var (graph, dear) = (drawn.Graph, drawn.Groups[40].PriceStateOfNode!.Select(state => state >= 4).ToArray());
        double[] chances = [.. dear.Select((isDear, node) => isDear ? graph.NodeProbability(40, node) : 0)];
        var (shift, excess) = (scenarios.Models[0].Shift, new List<(double OnLattice, double OnPaths)>());
        for (var t = 41; t <= 69; t++)
        {
            var moves = chances
                .SelectMany(
                    (chance, node) =>
                        graph
                            .Stages[t]
                            .SuccessorsOf(node)
                            .Select(branch => (branch.Node, Chance: chance * branch.Probability))
                )
                .ToLookup(move => move.Node, move => move.Chance);
            chances = [.. graph.Stages[t].Nodes.Select((_, node) => moves[node].Sum())];
            var price =
                chances.Select((chance, node) => chance * Spot.ValueAt(graph.ContextAt(t, node, 5))).Sum()
                / chances.Sum();
            var factor = drawn.Factors[t][0].Where((_, path) => dear[drawn.Groups[40].NodeOfPath[path]]).Average();
            excess.Add((((price + shift) / (graph.ExpectedValueOf(Spot, t, 5) + shift)) - 1, factor - 1));
        }

        // What is left after half a year of the excess that outlasted the weather.
        Assert.Equal(excess[^1].OnPaths / excess[2].OnPaths, excess[^1].OnLattice / excess[2].OnLattice, 0.1);
    }

    [Theory]
    [InlineData("spot: garch, river: periodic")]
    [InlineData("spot: arima, river: history, wind: laplace")]
    [InlineData("spot: mean-reversion, river: levels")]
    public void Every_model_gives_a_plan_near_the_usual_one(string models)
    {
        var windy =
            Plant.Replace("price: spot}", "price: spot, maxSellMw: 130}") + "renewables: {park: {availableMw: wind}}\n";
        var ratio =
            Plan(windy.Replace("paths: 400", $"models: {{{models}}}, paths: 400"), "2025-05-10").Objective
            / Plan(windy, "2025-05-10").Objective;
        Assert.NotEqual(1, ratio);
        Assert.Equal(1, ratio, 0.08);
    }

    private static (LiveScenarioBuilder Scenarios, SampledScenarios Drawn) Draw(string text)
    {
        var file = File(text);
        var scenarios = new LiveScenarioBuilder(file.Case, Known(file, "2025-05-10").Series, new ParallelOptions());
        return (scenarios, scenarios.BuildWithPaths(Timetable.Create(file.Case, At("2025-05-10")), GraphShape.Lattice));
    }
}
