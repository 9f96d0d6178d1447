using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Shows whether the time of a back-test grows in proportion to its span.</summary>
internal static class BacktestBenchmark
{
    private const int DaysInFourYears = 1461;

    private static readonly LocalDate FirstDay = new(2016, 5, 1);

    public static void Run()
    {
        var file = BenchmarkCases.LoadShared("cases/valais.yaml");
        var whole = MeasureSeconds(file, DaysInFourYears);
        var tenth = MeasureSeconds(file, DaysInFourYears / 10);
        Console.WriteLine($"valais: four years {whole:0.0} s, a tenth {tenth:0.0} s, ratio {whole / tenth:0.0}");
    }

    private static double MeasureSeconds(CaseFile file, int days)
    {
        var settings = new BacktestSettings(FirstDay, FirstDay.PlusDays(days));
        var run = Measure.Time(() =>
            Backtest.Run(new HistoricalData(file.Case, file.Histories), settings, new SolveOptions())
        );
        return run.Seconds;
    }
}
