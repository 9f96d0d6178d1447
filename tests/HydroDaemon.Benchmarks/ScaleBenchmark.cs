using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Benchmarks;

/// <summary>Plans many cases with one instance on one core, and with two instances on a core each.</summary>
internal static class ScaleBenchmark
{
    private const int CaseCount = 50;

    // In each round every case is planned once. The daemons make the first round unasked, and the second warms them up.
    private const int WarmUpRound = 2;
    private const int TimedRounds = 3;

    public static async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        await using var rabbit = await RabbitServer.CreateAsync(RabbitServer.DefaultAckTimeout);
        await using var postgres = await PostgresServer.CreateAsync();
        var casePaths = WriteCases(folder);

        var alone = await MeasureInstancesAsync(1, casePaths, rabbit.TakeVirtualHost(), postgres.CreateDatabase());
        var paired = await MeasureInstancesAsync(2, casePaths, rabbit.TakeVirtualHost(), postgres.CreateDatabase());
        Console.WriteLine(
            $"{CaseCount} cases: one instance {alone:0.0} s, two {paired:0.0} s, ratio {alone / paired:0.00}"
        );
    }

    private static List<string> WriteCases(ScratchFolder folder)
    {
        var text = BenchmarkCases.ReadSharedText("valais-reserve") + BenchmarkCases.ReplanAtOnce;
        var paths = new List<string>();
        for (var i = 0; i < CaseCount; i++)
        {
            paths.Add(folder.Write($"{i}.yaml", text.Replace("name: valais-reserve", $"name: c{i}")));
        }

        return paths;
    }

    /// <summary>Returns the median seconds of a round.</summary>
    private static async Task<double> MeasureInstancesAsync(
        int instanceCount,
        List<string> casePaths,
        string brokerUri,
        string databaseUrl
    )
    {
        using var database = new PostgresDatabase(PostgresSettings.Parse(databaseUrl));
        await using var client = new PlainClient(brokerUri);
        string[] arguments = [.. casePaths, "--rabbitmq", brokerUri, "--postgres", databaseUrl];
        var instances = new List<DaemonProcess>();
        try
        {
            for (var core = 0; core < instanceCount; core++)
            {
                instances.Add(new DaemonProcess(arguments, core: core));
            }

            await Task.WhenAll(instances.Select(instance => instance.WaitUntilReadyAsync()));
            return await MeasureRoundsAsync(client, database, () => instances[0].Log);
        }
        finally
        {
            foreach (var instance in instances)
            {
                await instance.DisposeAsync();
            }
        }
    }

    private static async Task<double> MeasureRoundsAsync(PlainClient client, Database database, Func<string> getLog)
    {
        await WaitForRoundAsync(database, round: 1, getLog);
        await RunRoundAsync(WarmUpRound);

        var seconds = new List<double>();
        foreach (var round in Enumerable.Range(WarmUpRound + 1, TimedRounds))
        {
            seconds.Add(await Measure.SecondsAsync(() => RunRoundAsync(round)));
        }

        return seconds.Median();

        async Task RunRoundAsync(int round)
        {
            for (var i = 0; i < CaseCount; i++)
            {
                await client.SendAsync("replan-request", $$"""{"id":"{{round}}-{{i}}","case":"c{{i}}"}""");
            }

            await WaitForRoundAsync(database, round, getLog);
        }
    }

    private static Task WaitForRoundAsync(Database database, int round, Func<string> getLog) =>
        Wait.UntilAsync(async () => await CountPlansAsync(database) >= round * CaseCount, getLog);

    private static Task<long> CountPlansAsync(Database database) =>
        database.QuerySingleAsync<long>("select count(*) from plans", parameters: null, CancellationToken.None);
}
