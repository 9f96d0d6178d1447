using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Scenarios.Blocks;
using static HydroDaemon.Tests.Scenarios.BuiltScenarios;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Scenarios;

/// <summary>
/// A lattice remembers only its current node, so it could forget a high price sooner than the paths that it stands for.
/// The test follows the scenarios that are dear in one week, and measures their excess over the expected price later.
/// </summary>
public class LatticePersistenceTests
{
    private const string Now = "2025-05-10";

    private const int DearWeek = 40;

    // The three highest of the seven price states count as dear.
    private const int LowestDearState = 4;

    // After three weeks, the part of the excess that was only weather has gone.
    private const int SoonAfter = DearWeek + 3;
    private const int HalfAYearLater = SoonAfter + 26;

    // This block lies in the middle of the week's price range.
    private const int PriceBlock = 5;

    [Fact]
    public void A_high_price_lasts_as_long_on_the_lattice_as_on_the_paths()
    {
        var weekly = Plant.ReplaceOnce("step: month, stages: 14", "step: week, stages: 70");
        var file = File(weekly.ReplaceOnce("paths: 400, priceStates: 3", "paths: 4000, priceStates: 7"));
        var builder = new LiveScenarioBuilder(file.Case, Known(file, Now).Series, new ParallelOptions());
        var shift = builder.Models[0].Shift;

        var sampled = builder.BuildWithPaths(
            Timetable.Create(file.Case, At(Now)),
            GraphShape.Lattice,
            TimeResolution.Ranked
        );

        var shareLeftOnPaths = ExcessOnPaths(sampled, HalfAYearLater) / ExcessOnPaths(sampled, SoonAfter);
        var shareLeftOnLattice =
            ExcessOnLattice(sampled, HalfAYearLater, shift) / ExcessOnLattice(sampled, SoonAfter, shift);
        Assert.Equal(shareLeftOnPaths, shareLeftOnLattice, tolerance: 0.1);
    }

    /// <summary>The share by which the paths that were dear lie above all paths in a later week.</summary>
    private static double ExcessOnPaths(SampledScenarios sampled, int week)
    {
        var nodeOfPath = sampled.Groups[DearWeek].NodeOfPath;
        var priceMultipliers = sampled.Multipliers[week][0];
        return priceMultipliers.Where((_, path) => IsDear(sampled, nodeOfPath[path])).Average() - 1;
    }

    /// <summary>The same share on the lattice. Like a path's multiplier, it applies to price plus shift.</summary>
    private static double ExcessOnLattice(SampledScenarios sampled, int week, double shift)
    {
        var graph = sampled.Graph;
        var probabilities = FollowDearNodes(sampled, week);
        var weightedPrices = probabilities.Select(
            (probability, node) => probability * Spot.ValueAt(graph.ContextAt(week, node, PriceBlock))
        );
        var priceAfterDearWeek = weightedPrices.Sum() / probabilities.Sum();
        var expectedPrice = graph.ExpectedValueOf(Spot, week, PriceBlock);
        return ((priceAfterDearWeek + shift) / (expectedPrice + shift)) - 1;
    }

    /// <summary>By node of a later week, the probability of reaching it by way of a dear node.</summary>
    private static double[] FollowDearNodes(SampledScenarios sampled, int lastWeek)
    {
        var graph = sampled.Graph;
        var probabilities = new double[graph.Stages[DearWeek].Nodes.Count];
        for (var node = 0; node < probabilities.Length; node++)
        {
            probabilities[node] = IsDear(sampled, node) ? graph.NodeProbability(DearWeek, node) : 0;
        }

        for (var week = DearWeek + 1; week <= lastWeek; week++)
        {
            probabilities = MoveInto(graph.Stages[week], probabilities);
        }

        return probabilities;
    }

    private static double[] MoveInto(Stage stage, double[] probabilitiesBefore)
    {
        var probabilities = new double[stage.Nodes.Count];
        foreach (var (nodeBefore, probability) in probabilitiesBefore.Index())
        {
            foreach (var branch in stage.SuccessorsOf(nodeBefore))
            {
                probabilities[branch.Node] += probability * branch.Probability;
            }
        }

        return probabilities;
    }

    private static bool IsDear(SampledScenarios sampled, int node) =>
        sampled.Groups[DearWeek].PriceStateOfNode![node] >= LowestDearState;
}
