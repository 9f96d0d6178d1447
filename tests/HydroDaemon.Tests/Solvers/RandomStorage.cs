using System.Text;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>
/// Makes one pumped storage on a synthetic tree, whose every node has a price of its own. The benchmarks use it too.
/// </summary>
internal static class RandomStorage
{
    // The plant of Binary. Its capacity is in MWh.
    public const double Capacity = 1000;
    public const double TurbineMw = 120;
    public const double PumpMw = 100;
    public const double Efficiency = 0.75;

    private static readonly string[] BlockShares = ["[1]", "[0.3, 0.7]", "[0.2, 0.5, 0.3]"];

    /// <summary>A seeded mix of all that <c>descent</c> takes, on an unbalanced tree with negative prices.</summary>
    public static string Text(int seed)
    {
        var random = new Random(seed);
        var stageCount = random.Next(1, 7);
        var blockCount = random.Next(1, 4);
        var maxLevel = random.Next(20, 400);
        return $$"""
            horizon:
              stageHours: [{{string.Join(", ", DrawNumbers(random, stageCount, min: 1, max: 8))}}]
              blocks: {{BlockShares[blockCount - 1]}}
              chronological: {{random.Next(3) > 0}}
              discount: {{(random.Next(2) == 0 ? 1 : 0.9)}}
            reservoirs:
            {{DrawLake(random, maxLevel)}}
            turbines:
              unit: {from: lake, maxMw: {{random.Next(5, 40)}}, cost: {{random.Next(3)}}}
            pumps:
            {{Maybe(random, 0.9, DrawPump(random))}}
            zones:
              market: {price: spot}
            scenarios:
              stages:
            {{DrawStages(random, stageCount, blockCount)}}
            """;
    }

    /// <summary>
    /// A tree of hours that branch in two until there are so many scenarios. The price is a sine wave plus a
    /// deviation that follows an AR(1) process along each path.
    /// </summary>
    public static Problem Binary(int scenarios, int stages)
    {
        var random = new Random(1);
        var treeStages = new List<Stage>();
        List<double> parentDeviations = [0];
        for (var hour = 0; hour < stages; hour++)
        {
            var missingScenarios = scenarios - parentDeviations.Count;
            var branchingParents = hour == 0 ? 0 : Math.Min(parentDeviations.Count, missingScenarios);
            var deviations = new List<double>();
            var transitions = new List<Branch[]>();
            foreach (var (parent, parentDeviation) in parentDeviations.Index())
            {
                var successors = new Branch[parent < branchingParents ? 2 : 1];
                for (var index = 0; index < successors.Length; index++)
                {
                    successors[index] = new Branch(deviations.Count, 1.0 / successors.Length);
                    deviations.Add((0.8 * parentDeviation) + random.NextDouble() - 0.5);
                }

                transitions.Add(successors);
            }

            treeStages.Add(CreateHour(hour, deviations, transitions));
            parentDeviations = deviations;
        }

        var plant = ParseFixedPlant(stages);
        return new Problem(plant.Portfolio, new ScenarioGraph(treeStages), plant.Risk, []);
    }

    private static Stage CreateHour(int hour, List<double> deviations, List<Branch[]> transitions)
    {
        var meanPrice = 50 + (20 * Math.Sin(hour / 2.0));
        var nodes = deviations.ConvertAll(deviation => new Dictionary<string, double[]>
        {
            ["spot"] = [meanPrice + (40 * deviation)],
        });
        return new Stage([new Block(Hours: 1, Date: default)], discount: 1, nodes, transitions);
    }

    /// <summary>The plant of <see cref="Binary"/>. Its scenarios are placeholders that make the case valid.</summary>
    private static Case ParseFixedPlant(int stageCount)
    {
        var stageHours = string.Join(", ", Enumerable.Repeat(1, stageCount));
        var placeholders = string.Join(", ", Enumerable.Repeat("{nodes: [{values: {spot: 0}}]}", stageCount));
        var text = $$"""
            horizon: {stageHours: [{{stageHours}}]}
            reservoirs: {lake: {max: {{Capacity}}, initial: {{Capacity / 2}}, endMin: {{Capacity / 2}}, maxSpill: 0} }
            turbines: {unit: {from: lake, maxMw: {{TurbineMw}}} }
            pumps: {pump: {to: lake, maxMw: {{PumpMw}}, efficiency: {{Efficiency}}} }
            zones: {market: {price: spot} }
            scenarios: {stages: [{{placeholders}}]}
            """;
        return Case.Parse(text, "storage.yaml");
    }

    private static string DrawLake(Random random, int maxLevel)
    {
        var fields = $"max: {maxLevel}, initial: {random.Next(10, maxLevel)}";
        fields += Maybe(random, 0.5, ", inflow: rain");
        fields += Maybe(random, 0.3, ", min: 10");
        fields += Maybe(random, 0.5, ", endValue: 35");
        fields += Maybe(random, 0.4, $", endMin: {random.Next(10, maxLevel)}");
        fields += Maybe(random, 0.2, $", endMax: {maxLevel}");
        fields += Maybe(random, 0.4, $", maxSpill: {random.Next(3, 20)}");
        fields += Maybe(random, 0.2, ", minSpill: 2");
        fields += Maybe(random, 0.3, ", spillCost: 4");
        return $"  lake: {{{fields}}}";
    }

    private static string DrawPump(Random random)
    {
        var fields = $"to: lake, maxMw: {random.Next(5, 40)}, efficiency: 0.{random.Next(60, 95)}";
        fields += Maybe(random, 0.3, ", gridFee: 3");
        return $"  pump: {{{fields}}}";
    }

    /// <summary>Draws a tree in which each node has one to three successors, of uneven probabilities.</summary>
    private static string DrawStages(Random random, int stageCount, int blockCount)
    {
        var text = new StringBuilder();
        var parentCount = 1;
        for (var stage = 0; stage < stageCount; stage++)
        {
            var weightsByParent = new int[parentCount][];
            for (var parent = 0; parent < parentCount; parent++)
            {
                var successorCount = random.Next(1, 4);
                weightsByParent[parent] = DrawNumbers(random, successorCount, min: 1, max: 8);
            }

            text.Append("  - nodes:\n");
            foreach (var (parent, weights) in weightsByParent.Index())
            {
                var parentField = stage == 0 ? "" : $"parent: {parent}, ";
                foreach (var weight in weights)
                {
                    var probability = (double)weight / weights.Sum();
                    var values = DrawNodeValues(random, blockCount);
                    text.Append($"    - {{{parentField}probability: {probability}, values: {values}}}\n");
                }
            }

            parentCount = weightsByParent.Sum(weights => weights.Length);
        }

        return text.ToString();
    }

    private static string DrawNodeValues(Random random, int blockCount)
    {
        var inflow = random.Next(40);
        var prices = DrawNumbers(random, blockCount, min: -30, max: 99);
        return $"{{rain: {inflow}, spot: [{string.Join(", ", prices)}]}}";
    }

    /// <summary>Whole numbers, with both ends included.</summary>
    private static int[] DrawNumbers(Random random, int count, int min, int max)
    {
        var numbers = new int[count];
        for (var index = 0; index < count; index++)
        {
            numbers[index] = random.Next(min, max + 1);
        }

        return numbers;
    }

    /// <summary>The text with the given probability, and otherwise nothing.</summary>
    private static string Maybe(Random random, double probability, string text) =>
        random.NextDouble() < probability ? text : "";
}
