using System.Text;

namespace HydroDaemon.Tests.Solvers;

/// <summary>A synthetic hydrothermal system like Rossa-Weber's: cascades of five, 21 thermal blocks, and paths that part after the first stage.</summary>
internal static class GeneratedSystem
{
    public static string Text(int reservoirs, int paths, int stages, int seed = 1)
    {
        var (random, text, hours) = (new Random(seed), new StringBuilder(), 8760.0 / stages);
        var (lakes, turbines, pumps, flowing, meanMw) = (
            new StringBuilder(),
            new StringBuilder(),
            new StringBuilder(),
            0.0,
            0.0
        );
        for (var r = 0; r < reservoirs; r++)
        {
            var (isLast, yearly, kwhPerM3) = (
                r % 5 == 4 || r == reservoirs - 1,
                random.Next(40, 300),
                random.Next(3, 20) / 10.0
            );
            var max = Math.Round(yearly * (0.1 + (0.8 * random.NextDouble())));
            flowing = (r % 5 == 0 ? 0 : flowing) + yearly;
            meanMw += flowing * kwhPerM3 / 8.76;
            lakes.AppendLine(
                $"  r{r}: {{unit: hm3, max: {max}, initial: {max / 2}, endMin: {max / 2}, inflow: {{series: river{r / 5 % 4}, scale: "
                    + $"{(double)yearly / stages:0.###}}}{(isLast ? "" : $", spillTo: r{r + 1}")}}}"
            );
            turbines.AppendLine(
                $"  t{r}: {{from: r{r}, kwhPerM3: {kwhPerM3}, maxMw: {flowing * kwhPerM3 / 8.76 * (1.5 + random.NextDouble()):0}"
                    + $"{(isLast ? "" : $", to: r{r + 1}")}}}"
            );
            pumps.Append(
                isLast || r % 3 != 0
                    ? ""
                    : $"  p{r}: {{to: r{r}, from: r{r + 1}, kwhPerM3: {1.3 * kwhPerM3:0.##}, maxMw: {random.Next(20, 90)}}}\n"
            );
        }

        text.AppendLine($"horizon: {{stageHours: [{string.Join(", ", Enumerable.Repeat(hours, stages))}]}}");
        text.Append($"reservoirs:\n{lakes}turbines:\n{turbines}pumps:\n{pumps}thermals:\n");
        text.AppendJoin(
            "",
            Enumerable
                .Range(0, 21)
                .Select(i => $"  g{i}: {{maxMw: {meanMw / 12:0}, cost: {12 + (2 * i) + (i * i / 5)}}}\n")
        );
        text.AppendLine(
            $"zones:\n  grid: {{demandMw: {{series: load, scale: {1.9 * meanMw:0}}}, unservedCost: 1000}}\nscenarios:\n  stages:"
        );
        var wetness = Enumerable.Range(0, paths).Select(_ => new double[4]).ToArray();
        for (var t = 0; t < stages; t++)
        {
            var season = Math.Cos(2 * Math.PI * t / stages);
            text.AppendLine("  - nodes:");
            foreach (var (path, wet) in wetness.Take(t == 0 ? 1 : paths).Index())
            {
                var common = random.NextDouble() - 0.5;
                var rivers = wet.Select(
                    (_, k) =>
                        (1 - (0.8 * season))
                        * Math.Exp(wet[k] = t == 0 ? 0 : (0.7 * wet[k]) + (0.5 * (common + random.NextDouble() - 0.5)))
                );
                text.AppendLine(
                    $"    - {{{(t == 0 ? "" : $"parent: {(t == 1 ? 0 : path)}, ")}values: {{load: {1 + (0.2 * season) + (0.1 * common):0.###}, "
                        + $"{string.Join(", ", rivers.Select((flow, k) => $"river{k}: {flow:0.###}"))}}}}}"
                );
            }
        }

        return text.ToString();
    }
}
