using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>One pumped storage on a synthetic tree whose every node has a price of its own.</summary>
internal static class RandomStorage
{
    public const double Capacity = 1000,
        TurbineMw = 120,
        PumpMw = 100,
        Efficiency = 0.75;

    /// <summary>A seeded mix of all that <c>descent</c> takes, on an unbalanced tree with negative prices.</summary>
    public static string Text(int seed)
    {
        var random = new Random(seed);
        var (stages, blocks, max, nodes) = (random.Next(1, 7), random.Next(1, 4), random.Next(20, 400), 1);
        string Maybe(double chance, string text) => random.NextDouble() < chance ? text : "";
        var text = $$"""
            horizon:
              stageHours: [{{string.Join(", ", Enumerable.Range(0, stages).Select(_ => random.Next(1, 9)))}}]
              blocks: {{new[] { "[1]", "[0.3, 0.7]", "[0.2, 0.5, 0.3]" }[blocks - 1]}}
              chronological: {{random.Next(3) > 0}}
              discount: {{(random.Next(2) == 0 ? 1 : 0.9)}}
            reservoirs:
              lake: {max: {{max}}, initial: {{random.Next(10, max)}}{{Maybe(0.5, ", inflow: rain") + Maybe(0.3, ", min: 10") + Maybe(0.5, ", endValue: 35")
                + Maybe(0.4, $", endMin: {random.Next(10, max)}") + Maybe(0.2, $", endMax: {max}") + Maybe(0.4, $", maxSpill: {random.Next(3, 20)}")
                + Maybe(0.2, ", minSpill: 2") + Maybe(0.3, ", spillCost: 4")}}}
            turbines:
              unit: {from: lake, maxMw: {{random.Next(5, 40)}}, cost: {{random.Next(3)}}}
            pumps:
            {{Maybe(0.9, $"  pump: {{to: lake, maxMw: {random.Next(5, 40)}, efficiency: 0.{random.Next(60, 95)}{Maybe(0.3, ", gridFee: 3")}}}")}}
            zones:
              market: {price: spot}
            scenarios:
              stages:

            """;
        for (var t = 0; t < stages; t++)
        {
            var fans = Enumerable
                .Range(0, nodes)
                .Select(_ => Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(1, 9)).ToList())
                .ToList();
            text +=
                "  - nodes:\n"
                + string.Concat(
                    fans.SelectMany(
                        (fan, parent) =>
                            fan.Select(weight =>
                                $"    - {{{(t == 0 ? "" : $"parent: {parent}, ")}probability: {(double)weight / fan.Sum()}, values: {{rain: {random.Next(40)}, "
                                + $"spot: [{string.Join(", ", Enumerable.Range(0, blocks).Select(_ => random.Next(-30, 100)))}]}}}}\n"
                            )
                    )
                );
            nodes = fans.Sum(fan => fan.Count);
        }

        return text;
    }

    /// <summary>Hours that branch in two, until there are so many scenarios. The price swings over the day and wanders.</summary>
    public static Problem Binary(int scenarios, int stages)
    {
        var planningCase = Case.Parse(
            $$"""
            horizon: {stageHours: [{{string.Join(", ", Enumerable.Repeat(1, stages))}}]}
            reservoirs: {lake: {max: {{Capacity}}, initial: {{Capacity / 2}}, endMin: {{Capacity / 2}}, maxSpill: 0} }
            turbines: {unit: {from: lake, maxMw: {{TurbineMw}}} }
            pumps: {pump: {to: lake, maxMw: {{PumpMw}}, efficiency: {{Efficiency}}} }
            zones: {market: {price: spot} }
            scenarios: {stages: [{{string.Join(", ", Enumerable.Repeat("{nodes: [{values: {spot: 0}}]}", stages))}}]}
            """,
            "storage.yaml"
        );
        var (random, walk, all) = (new Random(1), new List<double> { 0 }, new List<Stage>());
        for (var t = 0; t < stages; t++)
        {
            var (before, split) = (walk, t == 0 ? 0 : Math.Min(walk.Count, scenarios - walk.Count));
            walk =
            [
                .. before.SelectMany(
                    (value, node) =>
                        Enumerable.Range(0, node < split ? 2 : 1).Select(_ => (0.8 * value) + random.NextDouble() - 0.5)
                ),
            ];
            all.Add(
                new Stage(
                    [new Block(1, default)],
                    1,
                    walk.ConvertAll(value => new Dictionary<string, double[]>
                    {
                        ["spot"] = [50 + (20 * Math.Sin(t / 2.0)) + (40 * value)],
                    }),
                    [
                        .. before.Select(
                            Branch[] (_, node) =>
                                node < split ? [new(2 * node, 0.5), new((2 * node) + 1, 0.5)] : [new(node + split, 1)]
                        ),
                    ]
                )
            );
        }

        return new Problem(planningCase.Portfolio, new ScenarioGraph(all), planningCase.Risk, []);
    }
}
