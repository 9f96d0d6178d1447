using System.Text;
using HydroDaemon.Contracts;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests;
using HydroDaemon.Tests.Rigs;
using MassTransit;
using MathNet.Numerics.Statistics;
using RabbitMQ.Client;

namespace HydroDaemon.Benchmarks;

/// <summary>
/// Drains a full queue with the daemon, which stores each message in PostgreSQL before it acknowledges it, and with
/// a bare MassTransit consumer that only counts.
/// </summary>
internal static class IngestBenchmark
{
    private const int Rounds = 3;
    private const int MessageCount = 240_000;

    // These are not timed, because the runtime takes that long to optimise the code.
    private const int WarmUpCount = 160_000;

    private const int MessagesPerBatch = 1000;
    private const int MinutesPerValue = 5;
    private const string MessageType = "inflow";

    private static readonly string QueueName = MessageTypes.GetQueueName(MessageType);

    public static async Task RunAsync()
    {
        using var folder = new ScratchFolder();
        await using var rabbit = await RabbitServer.CreateAsync(RabbitServer.DefaultAckTimeout);
        await using var postgres = await PostgresServer.CreateAsync();
        var casePath = Synthetic.Write(folder, Synthetic.Plant);

        var ratios = new List<double>();
        for (var round = 0; round < Rounds; round++)
        {
            var bareRate = await MeasureBareConsumerAsync(await CreateFullQueueAsync(rabbit));
            var daemonRate = await MeasureDaemonAsync(await CreateFullQueueAsync(rabbit), postgres, casePath);
            ratios.Add(daemonRate / bareRate);
            Console.WriteLine($"bare {bareRate:N0}/s, daemon {daemonRate:N0}/s");
        }

        Console.WriteLine($"median ratio {ratios.Median():0.00}");
    }

    /// <summary>Fills the daemon's queue on a new virtual host, and returns the URI of that host.</summary>
    private static async Task<string> CreateFullQueueAsync(RabbitServer rabbit)
    {
        var brokerUri = rabbit.TakeVirtualHost();
        await using var client = new PlainClient(brokerUri);
        await client.DeclareDaemonQueueAsync(MessageType);

        var channel = await client.GetChannelAsync();
        var firstStart = DateTime.UtcNow.Date.AddMinutes(-MinutesPerValue * MessageCount);
        foreach (var batch in Enumerable.Range(0, MessageCount).Chunk(MessagesPerBatch))
        {
            await Task.WhenAll(batch.Select(index => PublishValueAsync(channel, index, firstStart)));
        }

        return brokerUri;
    }

    private static async Task PublishValueAsync(IChannel channel, int index, DateTime firstStart)
    {
        var start = firstStart.AddMinutes(MinutesPerValue * index);
        var json = $$"""
            {"id":"m{{index}}","series":"river","start":"{{start:O}}","resolution":"PT5M","unit":"m3/s","values":[{{3
                + (index % 2)}}]}
            """;
        var properties = new BasicProperties { Persistent = true, ContentType = "application/json" };
        await channel.BasicPublishAsync(
            exchange: "",
            QueueName,
            mandatory: false,
            properties,
            Encoding.UTF8.GetBytes(json)
        );
    }

    private static async Task<double> MeasureBareConsumerAsync(string brokerUri)
    {
        var consumedCount = 0L;
        var bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(new Uri(brokerUri));
            rabbit.UseRawJsonDeserializer(RawSerializerOptions.AnyMessageType, isDefault: true);
            rabbit.ReceiveEndpoint(QueueName, endpoint =>
            {
                RabbitMqSetup.ConfigureQueue(endpoint);
                endpoint.ConfigureConsumeTopology = false;
                endpoint.Handler<Inflow>(_ => Task.FromResult(Interlocked.Increment(ref consumedCount)));
            });
        });

        await bus.StartAsync();
        var rate = await MeasureRateAsync(() => Task.FromResult(Interlocked.Read(ref consumedCount)));
        await bus.StopAsync();
        return rate;
    }

    private static async Task<double> MeasureDaemonAsync(string brokerUri, PostgresServer postgres, string casePath)
    {
        const string CountSql = "select coalesce(max(position), 0) from journal";
        var databaseUrl = postgres.CreateDatabase();
        using var database = new PostgresDatabase(PostgresSettings.Parse(databaseUrl));
        await using var daemon = await DaemonProcess.StartAsync([
            casePath,
            "--rabbitmq",
            brokerUri,
            "--postgres",
            databaseUrl,
        ]);
        return await MeasureRateAsync(() =>
            database.QuerySingleAsync<long>(CountSql, parameters: null, CancellationToken.None)
        );
    }

    /// <summary>Returns the messages per second after the warm-up.</summary>
    private static async Task<double> MeasureRateAsync(Func<Task<long>> countConsumed)
    {
        await WaitForCountAsync(WarmUpCount);
        var remainingCount = MessageCount - await countConsumed();
        var seconds = await Measure.SecondsAsync(() => WaitForCountAsync(MessageCount));
        return remainingCount / seconds;

        Task WaitForCountAsync(int count) =>
            Wait.UntilAsync(async () => await countConsumed() >= count, () => $"{count} messages");
    }
}
