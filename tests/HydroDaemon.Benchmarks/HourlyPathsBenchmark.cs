using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>A year of price and wind on 1,000 paths, and Epe's tree of them: three binary branchings a day, and three subtrees.</summary>
internal static class HourlyPathsBenchmark
{
    public static void Run()
    {
        var (file, start) = (
            CaseFile.Load(Bench.Shared("cases/valais-reserve.yaml")),
            Instant.FromUtc(2020, 1, 1, 0, 0)
        );
        var fitted = new CaseModels(
            file.Case,
            new HistoricalData(file.Case, file.Histories).InputsKnownAt(start).Series,
            new()
        );
        var (models, fit) = Bench.Time(() => new HourlyModels(fitted.Models, file.Case.Live.Scenarios));
        int[] kept = [0, models.PriceDrivingWind!.Value];
        var (paths, simulate) = Bench.Time(() =>
        {
            var (source, all) = (
                models.CreateForecastPaths(
                    new Interval(start, start + Duration.FromHours(8760)),
                    fitted.Shapes,
                    fitted.RandomStreams
                ),
                new double[1000][][]
            );
            Parallel.For(0, all.Length, p =>
                all[p] = source.SimulatePath(p) is var path ? Array.ConvertAll(kept, s => path[s]) : []
            );
            return all;
        });
        var settings = new ScenarioSettings { Graph = GraphKind.Recombining };
        var (groups, build) = Bench.Time(() => new TreeBuilder(8760 / 8, Points, settings, new()).GroupPaths());
        Console.WriteLine(
            $"fit {fit:0.00} s, paths {simulate:0.00} s, tree {build:0.00} s, distance {TreeBuilder.ComputeReductionError(groups, Points):P0}"
        );

        double[][] Points(int stage) => Array.ConvertAll(paths, path =>
            {
                var point = new double[16];
                for (var k = 0; k < point.Length; k++)
                {
                    point[k] = path[k / 8][(8 * stage) + (k % 8)] / fitted.Models[kept[k / 8]].AnnualLevel;
                }

                return point;
            });
    }
}
