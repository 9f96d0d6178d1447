using System.Diagnostics;
using System.Text;
using Dapper;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests;
using HydroDaemon.Tests.Rigs;
using MassTransit;
using RabbitMQ.Client;

namespace HydroDaemon.Benchmarks;

/// <summary>The daemon, which stores each message in PostgreSQL before it acknowledges it, against a consumer that only counts.</summary>
internal static class IngestBenchmark
{
    private const int Messages = 240_000;
    private const int WarmUp = 160_000;

    public static async Task Run()
    {
        using var folder = new ScratchFolder();
        await using var rabbit = await RabbitServer.Create(ackTimeout: TimeSpan.FromMinutes(30));
        await using var postgres = await PostgresServer.Create();
        var path = Synthetic.Write(folder, Synthetic.Plant);
        var ratios = new List<double>();
        for (var round = 0; round < 3; round++)
        {
            var bare = await Bare(await Filled(rabbit));
            var durable = await Durable(await Filled(rabbit), postgres.NewDatabase(), path);
            ratios.Add(durable / bare);
            Console.WriteLine($"bare {bare:N0}/s, daemon {durable:N0}/s");
        }

        Console.WriteLine($"median ratio {Bench.Median(ratios):0.00}");
    }

    private static async Task<string> Filled(RabbitServer rabbit)
    {
        var uri = rabbit.NewHost();
        await using var client = new PlainClient(uri);
        var (channel, queue) = (await client.Channel(), MessageBus.GetQueueName("inflow"));
        await channel.QueueDeclareAsync(
            queue,
            true,
            false,
            false,
            new Dictionary<string, object?> { ["x-queue-type"] = "quorum", ["x-delivery-limit"] = 1_000_000 }
        );
        var (properties, today) = (
            new BasicProperties { Persistent = true, ContentType = "application/json" },
            DateTime.UtcNow.Date
        );
        foreach (var batch in Enumerable.Range(0, Messages).Chunk(1000))
        {
            await Task.WhenAll(
                batch.Select(i =>
                    channel
                        .BasicPublishAsync(
                            "",
                            queue,
                            false,
                            properties,
                            Encoding.UTF8.GetBytes(
                                $$"""{"id":"m{{i}}","series":"river","start":"{{today.AddMinutes(5 * (i - Messages)):O}}","resolution":"PT5M","unit":"m3/s","values":[3]}"""
                            )
                        )
                        .AsTask()
                )
            );
        }

        return uri;
    }

    private static async Task<double> Bare(string uri)
    {
        var (broker, seen) = (new BrokerAddress(uri), 0L);
        var bus = MassTransit.Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(broker.Host, broker.Port, broker.VirtualHost, host =>
            {
                host.Username(broker.User);
                host.Password(broker.Password);
            });
            rabbit.UseRawJsonDeserializer(RawSerializerOptions.AnyMessageType, isDefault: true);
            rabbit.ReceiveEndpoint(MessageBus.GetQueueName("inflow"), endpoint =>
            {
                endpoint.SetQuorumQueue();
                endpoint.SetQueueArgument("x-delivery-limit", 1_000_000);
                (endpoint.PrefetchCount, endpoint.ConfigureConsumeTopology) = (MessageBus.Prefetch, false);
                endpoint.Handler<Contracts.Inflow>(_ => Task.FromResult(Interlocked.Increment(ref seen)));
            });
        });
        await bus.StartAsync();
        var rate = await Rate(() => Interlocked.Read(ref seen));
        await bus.StopAsync();
        return rate;
    }

    private static async Task<double> Durable(string uri, string url, string path)
    {
        using var database = new PostgresDatabase(PostgresSettings.Parse(url));
        await using var daemon = await DaemonProcess.Start([path, "--rabbitmq", uri, "--postgres", url]);
        return await Rate(() =>
            database.Read(connection => connection.ExecuteScalar<long>("select max(position) from journal"))
        );
    }

    private static async Task<double> Rate(Func<long> count)
    {
        await Wait.Until(() => count() >= WarmUp, () => "the warm-up");
        var (started, before) = (Stopwatch.GetTimestamp(), count());
        await Wait.Until(() => count() >= Messages, () => "all messages");
        return (Messages - before) / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
