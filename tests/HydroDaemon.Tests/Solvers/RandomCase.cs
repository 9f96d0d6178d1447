namespace HydroDaemon.Tests.Solvers;

/// <summary>A small explicit case with one lake and a seeded mix of everything that can stand around it.</summary>
/// <param name="isValley">Whether to add more lakes, and all the physics of a valley.</param>
internal sealed class RandomCase(int seed, bool isValley = false)
{
    private readonly Random random = new(seed);

    public string Text() => isValley ? Valley(Plant()) : Plant();

    private string Valley(string text)
    {
        var (travel, third) = (Maybe(0.4, $", travelHours: {Between(1, 40)}"), Chance(0.5));
        var (curve, lag) = (Chance(0.3), Maybe(0.3, ", autoregression: {coefficient: 0.4, lastInflow: 50}"));
        (string Old, string New)[] edits =
        [
            (
                "  lake: {",
                $"  top: {{max: 400, initial: {Between(0, 300)}, inflow: {{series: rain, scale: 0.5}}, spillTo: lake, endValue: {Between(0, 90)}"
                    + Maybe(0.3, ", spillTravelHours: 5")
                    + Maybe(0.3, ", minOutflow: 15")
                    + Maybe(0.2, ", floodRoom: 80")
                    + Maybe(0.2, ", maxFallPerDay: 150")
                    + Maybe(0.2, ", maxRisePerDay: 60")
                    + Maybe(0.2, ", endMin: 100")
                    + lag
                    + (curve ? ", levelCurve: [{m: 100, content: 0}, {m: 130, content: 400}]" : "")
                    + "}\n"
                    + (third ? "  side: {max: 150, initial: 70, inflow: 20, endValue: 30}\n" : "")
                    + "  lake: {"
            ),
            (
                "  t1: {",
                $"  t0: {{from: top, to: lake, maxMw: {Between(10, 25)}, minMw: {Between(0, 7)}{travel}"
                    + Maybe(
                        0.4,
                        ", efficiencyCurve: [{mw: 3, efficiency: 0.7}, {mw: 8, efficiency: 0.95}, {mw: 20, efficiency: 0.85}]"
                    )
                    + (curve ? ", head: {nominalM: 80, tailwaterM: 40}" : "")
                    + "}\n"
                    + (third ? "  t4: {from: side, to: top, maxMw: 6}\n" : "")
                    + "  t1: {"
            ),
            (
                "pumps:\n",
                $"pumps:\n  back: {{to: top, from: lake, maxMw: {Between(2, 15)}, efficiency: 0.8, gridFee: 2{Maybe(0.5, ", reverses: t0")}}}\n"
            ),
            (
                "lines:\n",
                Maybe(0.4, "gates:\n  bypass: {from: top, to: lake, maxFlow: 60, minFlow: 4, travelHours: 2}\n")
                    + Maybe(0.4, $"contracts:\n  town: {{mw: 4, price: 50{Maybe(0.7, ", shortfallCost: 90")}}}\n")
                    + "lines:\n"
            ),
            ("ab: {", "ab: {loss: 0.05, "),
            (
                "turbines: [t1]",
                Pick("turbines: [t1]", "turbines: [t0, t1]", "turbines: [t0, t1], pumps: [back]")
                    + Maybe(0.3, ", sustainHours: 4")
            ),
            (
                "direction: symmetric",
                "direction: symmetric" + Maybe(0.4, ", activation: {up: 0.2, down: 0.05, upPrice: 90}")
            ),
            ("kind: nested", Pick("kind: nested", "kind: total")),
        ];
        return edits.Aggregate(text, (edited, edit) => edited.Replace(edit.Old, edit.New));
    }

    private string Plant()
    {
        var (stages, blocks) = (Between(1, 4), Between(1, 3));
        var (intake, second, market, twoTurbines) = (Chance(0.3), Chance(0.3), Chance(0.85), Chance(0.4));
        var max = Between(50, 900);
        string Zone() => second && Chance(0.5) ? ", zone: b" : "";
        string Product(string name, string turbine) =>
            $"  {name}: {{direction: {Pick("symmetric", "up", "down")}, turbines: [{turbine}], "
            + $"price: {Pick("rp", $"{Between(1, 30)}")}, minMw: {Between(0, 6)}, stepMw: {Between(2, 5)}{Maybe(0.3, $", maxMw: {Between(6, 12)}")}}}";
        return $$"""
            horizon:
              stageHours: [{{List(stages, () => Between(4, 30))}}]
              blocks: {{new[] { "[1]", "[0.3, 0.7]", "[0.2, 0.5, 0.3]" }[blocks - 1]}}
              chronological: {{Chance(0.3)}}
              discount: {{Pick("1", "0.9")}}
            reservoirs:
              lake: {max: {{max}}, initial: {{Between(10, max)}}, inflow: rain, endValue: {{Between(0, 60)}}{{Maybe(0.3, ", min: 10")
                  + Maybe(0.2, $", endMin: {Between(10, max / 2)}") + Maybe(0.2, ", minSpill: 5") + Maybe(0.2, $", maxSpill: {Between(20, 300)}")
                  + Maybe(0.3, ", spillCost: 3") + (intake ? Maybe(0.5, ", spillTo: weir") : "")}}}
            {{(intake ? "  weir: {max: 0, inflow: {series: rain, scale: 0.3}}" : "")}}
            turbines:
              t1: {from: lake, maxMw: {{Between(12, 30)}}, minMw: {{Between(0, 6)}}, cost: {{Between(0, 4)}}{{(intake ? ", to: {weir: 0.6}" : "") + Zone()}}}
            {{(twoTurbines ? $"  t2: {{from: lake, maxMw: [{List(stages, () => Between(0, 20))}], minMw: 3{Zone()}}}" : "")}}
            {{(intake ? $"  t3: {{from: weir, maxMw: {Between(3, 15)}{Zone()}}}" : "")}}
            pumps:
            {{Maybe(0.4, $"  p: {{to: lake, maxMw: {Between(3, 20)}, efficiency: 0.75{(intake ? Maybe(0.5, ", from: weir") : "")}{Zone()}}}")}}
            thermals:
            {{Maybe(0.5, $"  gas: {{minMw: {Between(0, 2)}, maxMw: {Between(4, 20)}, cost: {Between(20, 70)}{Zone()}}}")}}
            renewables:
            {{Maybe(0.5, $"  park: {{availableMw: wind{Zone()}}}")}}
            zones:
              a: {{{(market ? "price: spot" + Maybe(0.5, $", maxSellMw: {Between(8, 35)}") + Maybe(0.3, ", maxBuyMw: 6")
                  : "demandMw: 14" + Maybe(0.7, ", unservedCost: 200"))}}}
            {{(second ? $"  b: {{demandMw: {Between(0, 12)}, unservedCost: 150{Maybe(0.4, ", price: 45")}}}" : "")}}
            lines:
            {{(second ? $"  ab: {{from: a, to: b, maxMw: {Between(2, 15)}, cost: 1}}\n  ba: {{from: b, to: a, maxMw: {Between(2, 15)}}}" : "")}}
            reserves:
            {{Maybe(0.7, Product("r1", "t1"))}}
            {{Maybe(0.3, Product("r2", twoTurbines ? Pick("t1", "t2") : "t1"))}}
            risk: {alpha: {{Pick("0.2", "0.5")}}, weight: {{Pick("0", "0", "0.4", "1")}}, kind: nested}
            scenarios:
              stages:
            {{Stages(stages, blocks)}}
            """;
    }

    private string Stages(int count, int blocks)
    {
        var (text, before) = ("", 1);
        for (var t = 0; t < count; t++)
        {
            var nodes = Between(1, count > 3 ? 2 : 3);
            string Node() =>
                $"{{values: {{rain: {Between(0, 250)}, rp: {Between(0, 40)}, spot: [{List(blocks, () => Between(-15, 100))}], "
                + $"wind: [{List(blocks, () => Between(0, 25))}]}}}}";
            string Row()
            {
                var (weights, sure) = (
                    Enumerable.Range(0, nodes).Select(_ => Between(0, 3)).ToArray(),
                    Between(0, nodes - 1)
                );
                weights[sure]++;
                return $"[{string.Join(", ", weights.Select(weight => (double)weight / weights.Sum()))}]";
            }

            text += $"  - nodes: [{List(nodes, Node)}]\n{Maybe(0.6, $"    transitions: [{List(before, Row)}]\n")}";
            before = nodes;
        }

        return text;
    }

    private static string List<T>(int count, Func<T> item) =>
        string.Join(", ", Enumerable.Range(0, count).Select(_ => item()));

    private int Between(int least, int most) => random.Next(least, most + 1);

    private bool Chance(double probability) => random.NextDouble() < probability;

    private string Maybe(double probability, string text) => Chance(probability) ? text : "";

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}
