using HydroDaemon.Tests.Rigs;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydroDaemon.Tests.Servers.Outages;

[Collection(nameof(PrivateServers))]
public class LostBindingTests(PrivateServers servers)
{
    private const string Type = "replan-request";
    private const string Exchange = $"hydro.{Type}";
    private const string Queue = $"hydrodaemon.{Type}";

    [Fact]
    [Long]
    [Needs(Prerequisite.RabbitMq)]
    public async Task Whatever_is_deleted_on_the_way_to_a_queue_comes_back()
    {
        var cancellation = TestContext.Current.CancellationToken;
        await using var rig = await DaemonOnBroker.StartAsync(servers);
        await WaitUntilWatchedAsync(rig);
        Assert.Equal(0, await rig.Daemon.CountFaultsAsync("binding-lost"));
        var channel = await rig.Client.GetChannelAsync();

        // The daemon is frozen, so that the feed is sure to declare the exchange first.
        await rig.Daemon.SendSignalAsync("STOP");
        await channel.ExchangeDeleteAsync(Exchange, cancellationToken: cancellation);
        await channel.ExchangeDeclareAsync(
            Exchange,
            ExchangeType.Fanout,
            durable: true,
            cancellationToken: cancellation
        );
        await rig.Daemon.SendSignalAsync("CONT");
        await AssertArrivesAsync(rig, "declared-again", restorations: 1);

        await channel.ExchangeDeleteAsync(Queue, cancellationToken: cancellation);
        await AssertArrivesAsync(rig, "inner-exchange", restorations: 2);

        await channel.ExchangeUnbindAsync(
            destination: Queue,
            Exchange,
            routingKey: "",
            cancellationToken: cancellation
        );
        await AssertArrivesAsync(rig, "unbound", restorations: 2);

        await channel.QueueDeleteAsync(Queue, cancellationToken: cancellation);
        await AssertArrivesAsync(rig, "queue", restorations: 3);
        await rig.Daemon.WaitUntilReadyAsync();
    }

    private static Task WaitUntilWatchedAsync(DaemonOnBroker rig)
    {
        return Wait.UntilAsync(HasWitnessAsync, () => rig.Daemon.Log);

        async Task<bool> HasWitnessAsync()
        {
            try
            {
                var channel = await rig.Client.GetChannelAsync();
                await channel.ExchangeDeclarePassiveAsync($"{Queue}.queue-witness");
                return true;
            }
            catch (OperationInterruptedException)
            {
                return false;
            }
        }
    }

    // The client publishes as mandatory, and tries again while the broker returns the message.
    private static async Task AssertArrivesAsync(DaemonOnBroker rig, string id, int restorations)
    {
        await Wait.UntilAsync(
            () => rig.Daemon.CountLogged("Restored the binding") >= restorations,
            () => rig.Daemon.Log
        );
        await rig.Client.SendAsync(Type, DaemonChecks.CreateRequest(id));
        await rig.Daemon.WaitForLogAsync($"Accepted {Type} {id}");
        Assert.Equal(restorations, await rig.Daemon.CountFaultsAsync("binding-lost"));
    }
}
