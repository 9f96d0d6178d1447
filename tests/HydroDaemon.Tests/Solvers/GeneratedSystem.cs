using System.Text;

namespace HydroDaemon.Tests.Solvers;

/// <summary>
/// Writes a year of a synthetic hydrothermal system like Rossa-Weber's: cascades of five lakes, 21 thermal plants, and
/// paths that part after the first stage. The benchmarks use it too.
/// </summary>
internal sealed class GeneratedSystem
{
    private const int LakesPerCascade = 5;
    private const int RiverCount = 4;
    private const int ThermalCount = 21;
    private const double HoursPerYear = 8760;

    // One hm³ at one kWh/m³ is one GWh.
    private const double GwhPerMwYear = 8.76;

    private readonly Random random;
    private readonly int stageCount;
    private readonly StringBuilder lakes = new();
    private readonly StringBuilder turbines = new();
    private readonly StringBuilder pumps = new();

    // The mean output of all turbines so far. The thermal plants and the demand are sized by it.
    private double meanHydroMw;

    private GeneratedSystem(int stageCount, int seed)
    {
        this.stageCount = stageCount;
        random = new Random(seed);
    }

    public static string Text(int reservoirs, int paths, int stages, int seed = 1) =>
        new GeneratedSystem(stages, seed).Write(reservoirs, paths);

    private string Write(int lakeCount, int pathCount)
    {
        for (var firstLake = 0; firstLake < lakeCount; firstLake += LakesPerCascade)
        {
            AddCascade(firstLake, lastLake: Math.Min(firstLake + LakesPerCascade, lakeCount) - 1);
        }

        var stageHours = string.Join(", ", Enumerable.Repeat(HoursPerYear / stageCount, stageCount));
        var thermals = string.Concat(Enumerable.Range(0, ThermalCount).Select(WriteThermal));
        return $"horizon: {{stageHours: [{stageHours}]}}\n"
            + $"reservoirs:\n{lakes}turbines:\n{turbines}pumps:\n{pumps}thermals:\n{thermals}"
            + $"zones:\n  grid: {{demandMw: {{series: load, scale: {1.9 * meanHydroMw:0}}}, unservedCost: 1000}}\n"
            + $"scenarios:\n  stages:\n{DrawStages(pathCount)}";
    }

    /// <summary>Adds lakes that each feed the next through a turbine. Every third has a pump from the next.</summary>
    private void AddCascade(int firstLake, int lastLake)
    {
        var yearlyReleaseHm3 = 0.0;
        for (var lake = firstLake; lake <= lastLake; lake++)
        {
            var lakeBelow = lake < lastLake ? $"r{lake + 1}" : null;
            var yearlyInflowHm3 = random.Next(40, 300);
            var kwhPerM3 = random.Next(3, 20) / 10.0;
            yearlyReleaseHm3 += yearlyInflowHm3;

            AddLake(lake, lakeBelow, yearlyInflowHm3);
            AddTurbine(lake, lakeBelow, kwhPerM3, yearlyReleaseHm3);
            if (lakeBelow is not null && lake % 3 == 0)
            {
                AddPump(lake, lakeBelow, kwhPerM3);
            }
        }
    }

    /// <summary>Adds a lake that holds 10 to 90 % of its yearly inflow, and starts and ends half full.</summary>
    private void AddLake(int lake, string? lakeBelow, double yearlyInflowHm3)
    {
        var maxHm3 = Math.Round(yearlyInflowHm3 * (0.1 + (0.8 * random.NextDouble())));
        var river = lake / LakesPerCascade % RiverCount;
        var fields = $"unit: hm3, max: {maxHm3}, initial: {maxHm3 / 2}, endMin: {maxHm3 / 2}";
        fields += $", inflow: {{series: river{river}, scale: {yearlyInflowHm3 / stageCount:0.###}}}";
        if (lakeBelow is not null)
        {
            fields += $", spillTo: {lakeBelow}";
        }

        lakes.Append($"  r{lake}: {{{fields}}}\n");
    }

    /// <summary>Adds a turbine of 1.5 to 2.5 times its mean output.</summary>
    private void AddTurbine(int lake, string? lakeBelow, double kwhPerM3, double yearlyReleaseHm3)
    {
        var meanMw = yearlyReleaseHm3 * kwhPerM3 / GwhPerMwYear;
        meanHydroMw += meanMw;
        var maxMw = meanMw * (1.5 + random.NextDouble());
        var fields = $"from: r{lake}, kwhPerM3: {kwhPerM3}, maxMw: {maxMw:0}";
        if (lakeBelow is not null)
        {
            fields += $", to: {lakeBelow}";
        }

        turbines.Append($"  t{lake}: {{{fields}}}\n");
    }

    private void AddPump(int lake, string lakeBelow, double turbineKwhPerM3)
    {
        var kwhPerM3 = 1.3 * turbineKwhPerM3;
        var maxMw = random.Next(20, 90);
        pumps.Append($"  p{lake}: {{to: r{lake}, from: {lakeBelow}, kwhPerM3: {kwhPerM3:0.##}, maxMw: {maxMw}}}\n");
    }

    /// <summary>The plants are of one size, and their costs rise ever faster along the merit order.</summary>
    private string WriteThermal(int rank)
    {
        var cost = 12 + (2 * rank) + (rank * rank / 5);
        return $"  g{rank}: {{maxMw: {meanHydroMw / 12:0}, cost: {cost}}}\n";
    }

    private string DrawStages(int pathCount)
    {
        var wetnessByPath = Enumerable.Range(0, pathCount).Select(_ => new double[RiverCount]).ToArray();
        var text = new StringBuilder();
        for (var stage = 0; stage < stageCount; stage++)
        {
            text.Append("  - nodes:\n");
            var nodeCount = stage == 0 ? 1 : pathCount;
            for (var path = 0; path < nodeCount; path++)
            {
                text.Append(DrawNode(stage, path, wetnessByPath[path]));
            }
        }

        return text.ToString();
    }

    /// <param name="wetness">
    /// By river, the logarithm of the path's inflow over the seasonal one. It is an AR(1) process, which this advances.
    /// </param>
    private string DrawNode(int stage, int path, double[] wetness)
    {
        // The weather moves the load and all rivers alike.
        var weather = random.NextDouble() - 0.5;
        var parentField = "";
        if (stage > 0)
        {
            var parent = stage == 1 ? 0 : path;
            parentField = $"parent: {parent}, ";
            for (var river = 0; river < RiverCount; river++)
            {
                wetness[river] = (0.7 * wetness[river]) + (0.5 * (weather + random.NextDouble() - 0.5));
            }
        }

        // This is 1 in midwinter, when the load is high and the rivers are low, and −1 in midsummer.
        var winter = Math.Cos(2 * Math.PI * stage / stageCount);
        var values = $"load: {1 + (0.2 * winter) + (0.1 * weather):0.###}";
        for (var river = 0; river < RiverCount; river++)
        {
            var inflow = (1 - (0.8 * winter)) * Math.Exp(wetness[river]);
            values += $", river{river}: {inflow:0.###}";
        }

        return $"    - {{{parentField}values: {{{values}}}}}\n";
    }
}
