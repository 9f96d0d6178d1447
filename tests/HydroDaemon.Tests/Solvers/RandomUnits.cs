using System.Text;

namespace HydroDaemon.Tests.Solvers;

/// <summary>A synthetic system like Nowak's: units that are on or off, pumped storages, spinning reserve, and demand on a tree.</summary>
internal static class RandomUnits
{
    /// <param name="nodes">By stage, how many there are.</param>
    /// <param name="hours">Of each stage.</param>
    public static string Text(int seed, int units, int storages, int hours, params int[] nodes)
    {
        var (random, text, total) = (new Random(seed), new StringBuilder(), 0.0);
        text.AppendLine(
            $"horizon: {{stageHours: [{List(nodes.Select(_ => hours))}], chronological: true, "
                + $"blocks: [{List(Enumerable.Repeat(1.0 / hours, hours))}]}}\nthermals:"
        );
        for (var i = 0; i < units; i++)
        {
            // From large, cheap and slow to small, dear and quick.
            var size = 1 - ((double)i / units);
            var (mw, slow) = (
                Math.Round((50 + (450 * size * size)) * (0.8 + (0.4 * random.NextDouble()))),
                1 + (int)(size * random.Next(2, 9))
            );
            var (start, isOn) = (Math.Round(mw * (10 + (40 * size))), size > 0.5);
            total += mw;
            text.AppendLine(
                $"  g{i}: {{maxMw: {mw}, cost: {15 + (50 * (1 - size)) + random.Next(6):0.#}, "
                    + $"costSteps: [{{aboveMw: {0.6 * mw:0}, extraCost: 2}}, {{aboveMw: {0.85 * mw:0}, extraCost: 5}}], "
                    + $"commitment: {{minMw: {mw * (0.2 + (0.25 * size)):0}, costPerHour: {3 * mw}, minUpHours: {slow}, minDownHours: {random.Next(1, slow + 1)}, "
                    + $"initialMw: {(isOn ? mw : 0)}, initialHours: {random.Next(1, 12)}, "
                    + $"startCost: [{{cost: {start}}}, {{afterHours: {slow + 2}, cost: {2 * start}}}]}}}}"
            );
        }

        var sizes = Enumerable
            .Range(0, storages)
            .Select(_ => Math.Round(total * (0.06 + (0.12 * random.NextDouble())) / storages))
            .Index()
            .ToList();
        text.AppendLine("reservoirs:")
            .AppendJoin(
                "",
                sizes.Select(one =>
                    $"  s{one.Index}: {{max: {6 * one.Item}, initial: {3 * one.Item}, endMin: {3 * one.Item}}}\n"
                )
            );
        text.AppendLine("turbines:")
            .AppendJoin("", sizes.Select(one => $"  t{one.Index}: {{from: s{one.Index}, maxMw: {one.Item}}}\n"));
        text.AppendLine("pumps:")
            .AppendJoin(
                "",
                sizes.Select(one =>
                    $"  p{one.Index}: {{to: s{one.Index}, maxMw: {one.Item}, efficiency: 0.{random.Next(68, 82)}}}\n"
                )
            );
        text.AppendLine(
            $"zones:\n  grid: {{demandMw: load, spinningReserveMw: {0.04 * total:0}{(seed % 3 == 2 ? ", unservedCost: 500" : "")}"
                + $"{(seed % 4 == 3 ? $", price: 45, maxBuyMw: {0.1 * total:0}, maxSellMw: {0.05 * total:0}" : "")}}}\nscenarios:\n  stages:"
        );
        double[] drift = [0];
        foreach (var (t, count) in nodes.Index())
        {
            var before = drift;
            drift =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(node => (0.7 * before[node % before.Length]) + (0.14 * (random.NextDouble() - 0.5))),
            ];
            text.AppendLine("  - nodes:");
            foreach (var (node, offset) in drift.Index())
            {
                var load = Enumerable
                    .Range(t * hours, hours)
                    .Select(hour =>
                        Math.Round(
                            total
                                * (
                                    0.6
                                    - (0.17 * Math.Cos(Math.PI * (hour - 2) / 12))
                                    + offset
                                    + (0.02 * random.NextDouble())
                                )
                        )
                    );
                text.AppendLine(
                    $"    - {{{(t == 0 ? "" : $"parent: {node % before.Length}, ")}values: {{load: [{List(load)}]}}}}"
                );
            }
        }

        return text.ToString();
    }

    private static string List<T>(IEnumerable<T> items) => string.Join(", ", items);
}
