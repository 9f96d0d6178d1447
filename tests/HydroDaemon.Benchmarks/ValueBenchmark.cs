using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Valuation;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Values Keles's two storages with each strategy, on German prices as seen at the start of 2020.</summary>
internal static class ValueBenchmark
{
    private const int SimulatedYears = 1000;

    private static readonly Instant NewYear = Instant.FromUtc(2019, 12, 31, 23, 0);

    public static void Run()
    {
        ValueAndPrint("caes");
        ValueAndPrint("goldisthal");
    }

    private static void ValueAndPrint(string name)
    {
        var file = BenchmarkCases.LoadText(BenchmarkCases.ReadExampleOnGermanHistory(name));
        var inputs = BenchmarkCases.GetInputsKnownAt(file, NewYear);
        var calendar = Appraiser.YearAfter(NewYear, file.Case.Live.TimeZone);

        var bestMean = 0.0;
        foreach (var strategy in Enum.GetValues<Strategy>())
        {
            var (results, seconds) = Measure.Time(() =>
                new Appraiser(calendar, SimulatedYears, new SolveOptions()).ValueByStrategies(
                    file.Case,
                    inputs,
                    [strategy]
                )
            );

            var earned = results[0].Figures;
            bestMean = Math.Max(bestMean, earned.Mean);
            Console.WriteLine(
                $"{name}, {earned.Strategy} on {SimulatedYears:N0} years: {seconds:0.0} s, "
                    + $"{earned.Mean:N0} ± {earned.Error:N0}, {earned.Mean / bestMean:P1}"
            );
        }
    }
}
