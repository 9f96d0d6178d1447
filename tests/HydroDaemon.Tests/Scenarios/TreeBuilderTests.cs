using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

/// <summary>The sampled paths can be reduced to other scenario graphs than the default lattice.</summary>
public class TreeBuilderTests
{
    private const string Now = "2025-05-10";

    private const string NLevel = "graph: n-level, branching: [3, 1, 2]";
    private const string Forward = "graph: forward";
    private const string Recombining = "graph: recombining, branching: [2, 2], subtrees: 3";
    private const string KMeans = "graph: k-means, nodes: 5";

    private static readonly string SixMonths = Plant.ReplaceOnce("stages: 14", "stages: 6");
    private static readonly Lazy<double> ObjectiveOnDefaultLattice = new(() => Plan(SixMonths, Now).Objective);

    // A stage has one set of successors for each node before it, and the first stage has one. By default, a tree forks
    // in two in the stages 0, 1 and 3. After every second stage, the recombining tree's nodes share three sets.
    [Theory]
    [InlineData(NLevel, new[] { 3, 3, 6, 6, 6, 6 }, new[] { 1, 3, 3, 6, 6, 6 })]
    [InlineData(Forward, new[] { 2, 4, 4, 8, 8, 8 }, new[] { 1, 2, 4, 4, 8, 8 })]
    [InlineData(Recombining, new[] { 2, 4, 6, 12, 6, 12 }, new[] { 1, 2, 3, 6, 3, 6 })]
    [InlineData(KMeans, new[] { 5, 5, 5, 5, 5, 5 }, new[] { 1, 5, 5, 5, 5, 5 })]
    public void Each_graph_has_its_shape_and_keeps_the_means_and_some_of_the_spread(
        string settings,
        int[] nodeCounts,
        int[] successorSetCounts
    )
    {
        var file = File(WithGraph(settings));
        var builder = new LiveScenarioBuilder(file.Case, Known(file, Now).Series, new ParallelOptions());

        var sampled = builder.BuildWithPaths(
            Timetable.Create(file.Case, At(Now)),
            GraphShape.Lattice,
            TimeResolution.Ranked
        );

        Assert.Equal(nodeCounts, sampled.Graph.Stages.Select(stage => stage.Nodes.Count));
        Assert.Equal(successorSetCounts, sampled.Graph.Stages.Select(stage => stage.SuccessorSets.Count));
        AssertKeepsMeans(new BuiltScenarios(builder, sampled.Graph));

        // The error would be 0 with a node for each path, and 1 with one node in each stage.
        Assert.InRange(sampled.ComputeReductionError(), 0.2, 0.95);
    }

    [Theory]
    [InlineData(NLevel)]
    [InlineData(Forward)]
    [InlineData(Recombining)]
    [InlineData(KMeans)]
    public void Each_graph_gives_a_plan_near_that_on_the_default_lattice(string settings)
    {
        var plan = Plan(WithGraph(settings), Now);

        Assert.Equal(1, plan.Objective / ObjectiveOnDefaultLattice.Value, tolerance: 0.05);
    }

    [Theory]
    [InlineData("KMeans")]
    [InlineData("NLevel")]
    [InlineData("Forward")]
    public void Clear_clusters_are_found_and_leave_only_the_spread_within_them(string kind)
    {
        var points = CreateThreeClusters();
        var settings = new ScenarioSettings
        {
            Graph = Enum.Parse<GraphKind>(kind),
            NodesPerStage = 3,
            Branching = [3],
        };

        var groups = new TreeBuilder(stages: 1, _ => points, settings, new ParallelOptions()).GroupPaths();

        const double VarianceWithin = 1;
        const double VarianceBetween = (100 + 0 + 100) / 3.0;
        var expectedError = Math.Sqrt(VarianceWithin / (VarianceWithin + VarianceBetween));
        Assert.Equal(expectedError, TreeBuilder.ComputeReductionError(groups, _ => points), precision: 9);
    }

    private static string WithGraph(string settings) =>
        SixMonths.ReplaceOnce("priceStates: 3, inflowStates: 2", settings);

    /// <summary>Makes 20 points around each of −10, 0 and 10. They take turns at lying 1 above and 1 below.</summary>
    private static double[][] CreateThreeClusters()
    {
        double[] centres = [-10, 0, 10];
        var points = new List<double[]>();
        foreach (var centre in centres)
        {
            for (var pair = 0; pair < 10; pair++)
            {
                points.Add([centre + 1]);
                points.Add([centre - 1]);
            }
        }

        return [.. points];
    }

    private static void AssertKeepsMeans(BuiltScenarios scenarios)
    {
        foreach (var (index, stage) in scenarios.Graph.Stages.Index())
        {
            foreach (var model in scenarios.Builder.Models)
            {
                var meanOnGraph = scenarios.SumOverHours(model.Definition.Name, index) / stage.Hours;
                Assert.Equal(model.ExpectedOver(stage.Time!.Value), meanOnGraph, precision: 6);
            }
        }
    }
}
