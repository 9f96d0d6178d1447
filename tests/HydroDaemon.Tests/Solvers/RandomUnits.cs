using System.Text;

namespace HydroDaemon.Tests.Solvers;

/// <summary>
/// Writes a synthetic system like Nowak's: units that are on or off, pumped storages, spinning reserve, and demand on a
/// tree. The benchmarks use it too.
/// </summary>
internal sealed class RandomUnits
{
    private readonly StringBuilder text = new();
    private readonly Random random;
    private readonly int hoursPerStage;

    // The capacity of all thermal units so far. The storages, the reserve and the demand are sized by it.
    private double thermalMw;

    private RandomUnits(int seed, int hoursPerStage)
    {
        random = new Random(seed);
        this.hoursPerStage = hoursPerStage;
    }

    /// <param name="hours">The length of each stage. Every hour is a block.</param>
    /// <param name="nodes">By stage, the number of nodes.</param>
    public static string Text(int seed, int units, int storages, int hours, params int[] nodes)
    {
        var system = new RandomUnits(seed, hours);
        system.AddHorizon(stageCount: nodes.Length);
        system.AddUnits(units);
        system.AddStorages(storages);
        system.AddZone(allowsUnservedDemand: seed % 3 == 2, hasMarket: seed % 4 == 3);
        system.AddDemandTree(nodes);
        return system.text.ToString();
    }

    private void AddHorizon(int stageCount)
    {
        var stageHours = string.Join(", ", Enumerable.Repeat(hoursPerStage, stageCount));
        var blockShares = string.Join(", ", Enumerable.Repeat(1.0 / hoursPerStage, hoursPerStage));
        text.AppendLine($"horizon: {{stageHours: [{stageHours}], chronological: true, blocks: [{blockShares}]}}");
    }

    private void AddUnits(int count)
    {
        text.AppendLine("thermals:");
        for (var unit = 0; unit < count; unit++)
        {
            AddUnit($"g{unit}", size: 1 - ((double)unit / count));
        }
    }

    /// <param name="size">From 1 for a large, cheap and slow unit towards 0 for a small, dear and quick one.</param>
    private void AddUnit(string name, double size)
    {
        var maxMw = Math.Round((50 + (450 * size * size)) * (0.8 + (0.4 * random.NextDouble())));
        var minUpHours = 1 + (int)(size * random.Next(2, 9));
        var cost = 15 + (50 * (1 - size)) + random.Next(6);
        var costSteps = $"{{aboveMw: {0.6 * maxMw:0}, extraCost: 2}}, {{aboveMw: {0.85 * maxMw:0}, extraCost: 5}}";
        var commitment = DrawCommitment(size, maxMw, minUpHours);
        text.AppendLine(
            $"  {name}: {{maxMw: {maxMw}, cost: {cost:0.#}, costSteps: [{costSteps}], commitment: {{{commitment}}}}}"
        );
        thermalMw += maxMw;
    }

    private string DrawCommitment(double size, double maxMw, int minUpHours)
    {
        var minMw = maxMw * (0.2 + (0.25 * size));
        var minDownHours = random.Next(1, minUpHours + 1);
        var initialMw = size > 0.5 ? maxMw : 0;
        var initialHours = random.Next(1, 12);
        var warmStartCost = Math.Round(maxMw * (10 + (40 * size)));
        var coldStartCost = 2 * warmStartCost;
        return $"minMw: {minMw:0}, costPerHour: {3 * maxMw}, minUpHours: {minUpHours}, minDownHours: {minDownHours}, "
            + $"initialMw: {initialMw}, initialHours: {initialHours}, "
            + $"startCost: [{{cost: {warmStartCost}}}, {{afterHours: {minUpHours + 2}, cost: {coldStartCost}}}]";
    }

    /// <summary>Adds storages of six full-load hours, which together have 6 to 18 % of the thermal capacity.</summary>
    private void AddStorages(int count)
    {
        var mwByStorage = new double[count];
        for (var storage = 0; storage < count; storage++)
        {
            mwByStorage[storage] = Math.Round(thermalMw * (0.06 + (0.12 * random.NextDouble())) / count);
        }

        text.AppendLine("reservoirs:");
        foreach (var (storage, mw) in mwByStorage.Index())
        {
            text.AppendLine($"  s{storage}: {{max: {6 * mw}, initial: {3 * mw}, endMin: {3 * mw}}}");
        }

        text.AppendLine("turbines:");
        foreach (var (storage, mw) in mwByStorage.Index())
        {
            text.AppendLine($"  t{storage}: {{from: s{storage}, maxMw: {mw}}}");
        }

        text.AppendLine("pumps:");
        foreach (var (storage, mw) in mwByStorage.Index())
        {
            var efficiencyPercent = random.Next(68, 82);
            text.AppendLine($"  p{storage}: {{to: s{storage}, maxMw: {mw}, efficiency: 0.{efficiencyPercent}}}");
        }
    }

    private void AddZone(bool allowsUnservedDemand, bool hasMarket)
    {
        var fields = $"demandMw: load, spinningReserveMw: {0.04 * thermalMw:0}";
        if (allowsUnservedDemand)
        {
            fields += ", unservedCost: 500";
        }

        if (hasMarket)
        {
            fields += $", price: 45, maxBuyMw: {0.1 * thermalMw:0}, maxSellMw: {0.05 * thermalMw:0}";
        }

        text.AppendLine("zones:");
        text.AppendLine($"  grid: {{{fields}}}");
    }

    /// <summary>
    /// Adds the stages. The nodes of the stage before take turns as parents, and a node's demand deviates from the
    /// daily cycle by an AR(1) process along its path.
    /// </summary>
    private void AddDemandTree(int[] nodeCounts)
    {
        text.AppendLine("scenarios:");
        text.AppendLine("  stages:");
        double[] parentDeviations = [0];
        foreach (var (stage, nodeCount) in nodeCounts.Index())
        {
            var deviations = new double[nodeCount];
            for (var node = 0; node < nodeCount; node++)
            {
                var parent = node % parentDeviations.Length;
                deviations[node] = (0.7 * parentDeviations[parent]) + (0.14 * (random.NextDouble() - 0.5));
            }

            text.AppendLine("  - nodes:");
            foreach (var (node, deviation) in deviations.Index())
            {
                var parentField = stage == 0 ? "" : $"parent: {node % parentDeviations.Length}, ";
                var demandMw = string.Join(", ", DrawDemandMw(stage, deviation));
                text.AppendLine($"    - {{{parentField}values: {{load: [{demandMw}]}}}}");
            }

            parentDeviations = deviations;
        }
    }

    /// <summary>By hour of a stage, a demand around 60 % of the thermal capacity that is lowest at 2 o'clock.</summary>
    private double[] DrawDemandMw(int stage, double deviation)
    {
        var demandMw = new double[hoursPerStage];
        for (var block = 0; block < hoursPerStage; block++)
        {
            var hour = (stage * hoursPerStage) + block;
            var dailyCycle = 0.6 - (0.17 * Math.Cos(Math.PI * (hour - 2) / 12));
            var noise = 0.02 * random.NextDouble();
            demandMw[block] = Math.Round(thermalMw * (dailyCycle + deviation + noise));
        }

        return demandMw;
    }
}
