using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>A whole re-plan in the daemon: from the request through fitting, scenarios, solving and simulation to the published messages.</summary>
internal static class ReplanBenchmark
{
    public static void Run()
    {
        foreach (var name in (string[])["valais-reserve", "valais"])
        {
            var start = Instant.FromUtc(2019, 9, 10, 12, 0);
            using var database = SqliteDatabase.CreateTemporary();
            using var daemon = new VirtualDaemon(
                database,
                [CaseFile.Load(Bench.Shared($"cases/{name}.yaml"))],
                start,
                new SolveOptions(),
                Serilog.Core.Logger.None,
                _ => { }
            );
            daemon.Send(
                new(
                    start,
                    "reservoir-level",
                    $$"""{"id":"l","case":"{{name}}","reservoir":"lake","time":"{{start}}","unit":"hm3","value":90}"""
                )
            );
            var allocated = GC.GetTotalAllocatedBytes();
            var seconds = Enumerable
                .Range(0, 40)
                .Select(i =>
                    Bench
                        .Time(() =>
                        {
                            daemon.Send(
                                new(
                                    start + Duration.FromMinutes(i),
                                    "replan-request",
                                    $$"""{"id":"{{i}}","case":"{{name}}"}"""
                                )
                            );
                            daemon.Settle();
                            return i;
                        })
                        .Seconds
                )
                .ToList();
            Console.WriteLine(
                $"{name}: median {Bench.Median(seconds.Skip(10)):0.000} s over 30 plans, first {seconds[0]:0.00} s, "
                    + $"{(GC.GetTotalAllocatedBytes() - allocated) / seconds.Count >> 20} MB allocated by each"
            );
        }
    }
}
