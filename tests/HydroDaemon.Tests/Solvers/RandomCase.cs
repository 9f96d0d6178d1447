using System.Text;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Writes a small explicit case with one lake and a seeded mix of all that can stand around it.</summary>
/// <remarks>
/// Some tests name seeds that once showed a bug. A draw that is added, removed or moved gives those seeds other cases.
/// </remarks>
internal sealed class RandomCase
{
    private static readonly string[] BlockShares = ["[1]", "[0.3, 0.7]", "[0.2, 0.5, 0.3]"];

    private readonly RandomDraws draws;
    private readonly bool isValley;
    private readonly int stageCount;
    private readonly int blockCount;
    private readonly bool hasIntake;
    private readonly bool hasSecondZone;
    private readonly bool hasMarket;
    private readonly bool hasSecondTurbine;

    /// <param name="isValley">Whether to add more lakes, and all the physics of a valley.</param>
    public RandomCase(int seed, bool isValley = false)
    {
        this.isValley = isValley;
        draws = new RandomDraws(seed);
        stageCount = draws.Between(1, 4);
        blockCount = draws.Between(1, 3);
        hasIntake = draws.WithProbability(0.3);
        hasSecondZone = draws.WithProbability(0.3);
        hasMarket = draws.WithProbability(0.85);
        hasSecondTurbine = draws.WithProbability(0.4);
    }

    public string Text()
    {
        var plant = DrawPlant();
        return isValley ? new RandomValley(draws).AddTo(plant) : plant;
    }

    // A part that the case does not have leaves an empty line.
    private string DrawPlant()
    {
        var maxLevel = draws.Between(50, 900);
        return $$"""
            horizon:
              stageHours: {{draws.ListBetween(4, 30, stageCount)}}
              blocks: {{BlockShares[blockCount - 1]}}
              chronological: {{draws.WithProbability(0.3)}}
              discount: {{draws.OneOf("1", "0.9")}}
            reservoirs:
            {{DrawLake(maxLevel)}}
            {{(hasIntake ? "  weir: {max: 0, inflow: {series: rain, scale: 0.3}}" : "")}}
            turbines:
            {{DrawFirstTurbine()}}
            {{(hasSecondTurbine ? DrawSecondTurbine() : "")}}
            {{(hasIntake ? DrawIntakeTurbine() : "")}}
            pumps:
            {{draws.Maybe(0.4, DrawPump())}}
            thermals:
            {{draws.Maybe(0.5, DrawGasPlant())}}
            renewables:
            {{draws.Maybe(0.5, DrawWindPark())}}
            zones:
            {{(hasMarket ? DrawMarketZone() : DrawIslandZone())}}
            {{(hasSecondZone ? DrawSecondZone() : "")}}
            lines:
            {{(hasSecondZone ? DrawLines() : "")}}
            reserves:
            {{draws.Maybe(0.7, DrawReserveProduct("r1", "t1"))}}
            {{draws.Maybe(0.3, DrawReserveProduct("r2", hasSecondTurbine ? draws.OneOf("t1", "t2") : "t1"))}}
            risk: {alpha: {{draws.OneOf("0.2", "0.5")}}, weight: {{draws.OneOf("0", "0", "0.4", "1")}}, kind: nested}
            scenarios:
              stages:
            {{DrawStages()}}
            """;
    }

    private string DrawLake(int maxLevel)
    {
        var fields = $"max: {maxLevel}, initial: {draws.Between(10, maxLevel)}, inflow: rain";
        fields += $", endValue: {draws.Between(0, 60)}";
        fields += draws.Maybe(0.3, ", min: 10");
        fields += draws.Maybe(0.2, $", endMin: {draws.Between(10, maxLevel / 2)}");
        fields += draws.Maybe(0.2, ", minSpill: 5");
        fields += draws.Maybe(0.2, $", maxSpill: {draws.Between(20, 300)}");
        fields += draws.Maybe(0.3, ", spillCost: 3");
        if (hasIntake)
        {
            fields += draws.Maybe(0.5, ", spillTo: weir");
        }

        return Entry("lake", fields);
    }

    private string DrawFirstTurbine()
    {
        var fields = $"from: lake, maxMw: {draws.Between(12, 30)}, minMw: {draws.Between(0, 6)}";
        fields += $", cost: {draws.Between(0, 4)}";
        if (hasIntake)
        {
            fields += ", to: {weir: 0.6}";
        }

        return Entry("t1", fields + DrawZoneField());
    }

    private string DrawSecondTurbine() =>
        Entry("t2", $"from: lake, maxMw: {draws.ListBetween(0, 20, stageCount)}, minMw: 3{DrawZoneField()}");

    private string DrawIntakeTurbine() => Entry("t3", $"from: weir, maxMw: {draws.Between(3, 15)}{DrawZoneField()}");

    private string DrawPump()
    {
        var fields = $"to: lake, maxMw: {draws.Between(3, 20)}, efficiency: 0.75";
        if (hasIntake)
        {
            fields += draws.Maybe(0.5, ", from: weir");
        }

        return Entry("p", fields + DrawZoneField());
    }

    private string DrawGasPlant()
    {
        var fields = $"minMw: {draws.Between(0, 2)}, maxMw: {draws.Between(4, 20)}, cost: {draws.Between(20, 70)}";
        return Entry("gas", fields + DrawZoneField());
    }

    private string DrawWindPark() => Entry("park", "availableMw: wind" + DrawZoneField());

    /// <summary>Puts a machine in the second zone half of the time, if there is one.</summary>
    private string DrawZoneField() => hasSecondZone ? draws.Maybe(0.5, ", zone: b") : "";

    private string DrawMarketZone()
    {
        var fields = "price: spot";
        fields += draws.Maybe(0.5, $", maxSellMw: {draws.Between(8, 35)}");
        fields += draws.Maybe(0.3, ", maxBuyMw: 6");
        return Entry("a", fields);
    }

    private string DrawIslandZone() => Entry("a", "demandMw: 14" + draws.Maybe(0.7, ", unservedCost: 200"));

    private string DrawSecondZone()
    {
        var fields = $"demandMw: {draws.Between(0, 12)}, unservedCost: 150";
        fields += draws.Maybe(0.4, ", price: 45");
        return Entry("b", fields);
    }

    private string DrawLines()
    {
        var outward = Entry("ab", $"from: a, to: b, maxMw: {draws.Between(2, 15)}, cost: 1");
        var back = Entry("ba", $"from: b, to: a, maxMw: {draws.Between(2, 15)}");
        return $"{outward}\n{back}";
    }

    private string DrawReserveProduct(string name, string turbine)
    {
        var fields = $"direction: {draws.OneOf("symmetric", "up", "down")}, turbines: [{turbine}]";

        // The price is either a constant or the series "rp", which differs from node to node.
        var constantPrice = draws.Between(1, 30);
        fields += $", price: {draws.OneOf("rp", $"{constantPrice}")}";
        fields += $", minMw: {draws.Between(0, 6)}, stepMw: {draws.Between(2, 5)}";
        fields += draws.Maybe(0.3, $", maxMw: {draws.Between(6, 12)}");
        return Entry(name, fields);
    }

    private string DrawStages()
    {
        // The longest cases get fewer nodes, which keeps their extensive form small.
        var maxNodeCount = stageCount > 3 ? 2 : 3;
        var text = new StringBuilder();
        var previousNodeCount = 1;
        for (var stage = 0; stage < stageCount; stage++)
        {
            var nodeCount = draws.Between(1, maxNodeCount);
            var nodes = RandomDraws.ListOf(nodeCount, DrawNode);
            var transitions = RandomDraws.ListOf(previousNodeCount, () => DrawTransitionRow(nodeCount));
            text.Append($"  - nodes: {nodes}\n");
            text.Append(draws.Maybe(0.6, $"    transitions: {transitions}\n"));
            previousNodeCount = nodeCount;
        }

        return text.ToString();
    }

    private string DrawNode()
    {
        var values = $"rain: {draws.Between(0, 250)}, rp: {draws.Between(0, 40)}";
        values += $", spot: {draws.ListBetween(-15, 100, blockCount)}";
        values += $", wind: {draws.ListBetween(0, 25, blockCount)}";
        return "{values: {" + values + "}}";
    }

    /// <summary>The probabilities of a node's successors. Some may be 0, but never all.</summary>
    private string DrawTransitionRow(int nodeCount)
    {
        var weights = new int[nodeCount];
        for (var node = 0; node < nodeCount; node++)
        {
            weights[node] = draws.Between(0, 3);
        }

        var reachableNode = draws.Between(0, nodeCount - 1);
        weights[reachableNode]++;
        var probabilities = weights.Select(weight => (double)weight / weights.Sum());
        return $"[{string.Join(", ", probabilities)}]";
    }

    private static string Entry(string name, string fields) => $"  {name}: {{{fields}}}";
}
