using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Valuation;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Keles's two storages on German prices, as seen at the start of 2020.</summary>
internal static class ValueBenchmark
{
    public static void Run()
    {
        foreach (var name in (string[])["caes", "goldisthal"])
        {
            using var folder = new ScratchFolder();
            var file = CaseFile.Load(folder.Write("plant.yaml", Bench.OnGermanHistory(name)));
            var (at, options) = (Instant.FromUtc(2019, 12, 31, 23, 0), new SolveOptions());
            var (inputs, calendar) = (
                JournalProjection.Of(file).KnownAt(file.Case, at).Known,
                Appraiser.YearAfter(at, file.Case.Live.TimeZone)
            );
            var best = 0.0;
            foreach (var strategy in Enum.GetValues<Strategy>())
            {
                var (earned, seconds) = Bench.Time(() =>
                    new Appraiser(calendar, 1000, options).ValueByStrategies(file.Case, inputs, [strategy])[0].Figures
                );
                best = Math.Max(best, earned.Mean);
                Console.WriteLine(
                    $"{name}, {earned.Strategy} on 1,000 years: {seconds:0.0} s, {earned.Mean:N0} ± {earned.Error:N0}, {earned.Mean / best:P1}"
                );
            }
        }
    }
}
