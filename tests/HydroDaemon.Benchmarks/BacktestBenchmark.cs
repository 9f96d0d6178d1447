using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using NodaTime;

namespace HydroDaemon.Benchmarks;

internal static class BacktestBenchmark
{
    public static void Run()
    {
        var (file, from) = (CaseFile.Load(Bench.Shared("cases/valais.yaml")), new LocalDate(2016, 5, 1));
        var (whole, tenth) = (Seconds(1461), Seconds(146));
        Console.WriteLine($"valais: four years {whole:0.0} s, a tenth {tenth:0.0} s, ratio {whole / tenth:0.0}");

        double Seconds(int days) =>
            Bench
                .Time(() =>
                    Backtest.Run(
                        new HistoricalData(file.Case, file.Histories),
                        new BacktestSettings(from, from.PlusDays(days)),
                        new SolveOptions()
                    )
                )
                .Seconds;
    }
}
