using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>
/// Simulates a year of hourly price and wind, and builds Epe's recombining tree from the paths: three binary
/// branchings a day, and three subtrees.
/// </summary>
internal static class HourlyPathsBenchmark
{
    private const int PathCount = 1000;
    private const int HoursPerYear = 8760;
    private const int HoursPerStage = 8;
    private const int PriceSeries = 0;

    private static readonly Instant Start = Instant.FromUtc(2020, 1, 1, 0, 0);

    public static void Run()
    {
        var file = BenchmarkCases.LoadShared("cases/valais-reserve.yaml");
        var inputs = new HistoricalData(file.Case, file.Histories).InputsKnownAt(Start);
        var caseModels = new CaseModels(file.Case, inputs.Series, new ParallelOptions());

        var (models, fitSeconds) = Measure.Time(() => new HourlyModels(caseModels.Models, file.Case.Live.Scenarios));

        int[] keptSeries = [PriceSeries, models.PriceDrivingWind!.Value];
        var (paths, simulationSeconds) = Measure.Time(() => SimulatePaths(models, caseModels, keptSeries));

        var annualLevels = Array.ConvertAll(keptSeries, series => caseModels.Models[series].AnnualLevel);
        var settings = new ScenarioSettings { Graph = GraphKind.Recombining };
        var (groups, treeSeconds) = Measure.Time(() =>
            new TreeBuilder(HoursPerYear / HoursPerStage, GetPoints, settings, new ParallelOptions()).GroupPaths()
        );

        var distance = TreeBuilder.ComputeReductionError(groups, GetPoints);
        Console.WriteLine(
            $"fit {fitSeconds:0.00} s, paths {simulationSeconds:0.00} s, tree {treeSeconds:0.00} s, "
                + $"distance {distance:P0}"
        );

        double[][] GetPoints(int stage) => Array.ConvertAll(paths, path => GetPoint(path, stage, annualLevels));
    }

    /// <summary>Returns the values by path, kept series and hour.</summary>
    private static double[][][] SimulatePaths(HourlyModels models, CaseModels caseModels, int[] keptSeries)
    {
        var year = new Interval(Start, Start + Duration.FromHours(HoursPerYear));
        var source = models.CreateForecastPaths(year, caseModels.Shapes, caseModels.RandomStreams);
        var paths = new double[PathCount][][];
        Parallel.For(0, PathCount, index =>
        {
            var allSeries = source.SimulatePath(index);
            paths[index] = Array.ConvertAll(keptSeries, series => allSeries[series]);
        });
        return paths;
    }

    /// <summary>Returns a path's hours in a stage, series after series, each as a share of its annual level.</summary>
    private static double[] GetPoint(double[][] path, int stage, double[] annualLevels)
    {
        var point = new double[path.Length * HoursPerStage];
        for (var series = 0; series < path.Length; series++)
        {
            for (var hour = 0; hour < HoursPerStage; hour++)
            {
                var value = path[series][(stage * HoursPerStage) + hour];
                point[(series * HoursPerStage) + hour] = value / annualLevels[series];
            }
        }

        return point;
    }
}
