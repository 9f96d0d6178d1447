using System.Diagnostics;
using Dapper;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Benchmarks;

/// <summary>Fifty cases planned by one instance on one core, and by two on a core each.</summary>
internal static class ScaleBenchmark
{
    private const int Cases = 50;

    public static async Task Run()
    {
        using var folder = new ScratchFolder();
        await using var rabbit = await RabbitServer.Create(ackTimeout: TimeSpan.FromMinutes(30));
        await using var postgres = await PostgresServer.Create();
        var text = Bench.CaseText("valais-reserve") + "replan: {settle: PT0S}\n";
        string[] paths =
        [
            .. Enumerable
                .Range(0, Cases)
                .Select(i => folder.Write($"{i}.yaml", text.Replace("name: valais-reserve", $"name: c{i}"))),
        ];
        var (one, two) = (
            await Seconds(1, paths, rabbit.NewHost(), postgres.NewDatabase()),
            await Seconds(2, paths, rabbit.NewHost(), postgres.NewDatabase())
        );
        Console.WriteLine($"{Cases} cases: one instance {one:0.0} s, two {two:0.0} s, ratio {one / two:0.00}");
    }

    // The median of three rounds, after the first plans and one more round have warmed the processes.
    private static async Task<double> Seconds(int count, string[] paths, string broker, string url)
    {
        using var database = new PostgresDatabase(PostgresSettings.Parse(url));
        await using var client = new PlainClient(broker);
        var instances = Enumerable
            .Range(0, count)
            .Select(core => new DaemonProcess([.. paths, "--rabbitmq", broker, "--postgres", url], core: core))
            .ToList();
        try
        {
            await Task.WhenAll(instances.Select(instance => instance.Ready()));
            await Planned(1);
            var seconds = new List<double>();
            for (var round = 2; round <= 5; round++)
            {
                var started = Stopwatch.GetTimestamp();
                for (var i = 0; i < Cases; i++)
                {
                    await client.Send("replan-request", $$"""{"id":"{{round}}-{{i}}","case":"c{{i}}"}""");
                }

                await Planned(round);
                seconds.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            }

            return Bench.Median(seconds.Skip(1));
        }
        finally
        {
            await Task.WhenAll(instances.Select(instance => instance.DisposeAsync().AsTask()));
        }

        Task Planned(int round) =>
            Wait.Until(
                () =>
                    database.Read(connection => connection.ExecuteScalar<long>("select count(*) from plans"))
                    >= round * Cases,
                () => instances[0].Log
            );
    }
}
