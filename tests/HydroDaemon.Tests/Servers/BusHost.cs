using System.Collections.Concurrent;
using System.Diagnostics;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Tests.Rigs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace HydroDaemon.Tests.Servers;

/// <summary>The daemon's message bus alone, in the test's process, with a sink that keeps what is delivered.</summary>
internal sealed class BusHost : IMessageSink, IAsyncDisposable
{
    private readonly ConcurrentQueue<Delivery> deliveries = [];
    private readonly IHost host;

    private BusHost(string brokerUri)
    {
        BrokerUri = brokerUri;

        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton<IMessageSink>(this);
        builder.Services.AddMessageBus(new BrokerAddress(brokerUri));
        host = builder.Build();
    }

    public string BrokerUri { get; }

    public MessageBus Bus => host.Services.GetRequiredService<MessageBus>();

    public static async Task<BusHost> StartAsync(PrivateServers servers)
    {
        var busHost = new BusHost(await servers.TakeVirtualHostAsync());
        await busHost.host.StartAsync();
        await Wait.UntilAsync(() => busHost.Bus.IsConnected, () => "the bus to connect");
        return busHost;
    }

    public Task StoreAsync(string type, byte[] body, CancellationToken cancellation)
    {
        deliveries.Enqueue(new Delivery(type, body, Activity.Current?.TraceId));
        return Task.CompletedTask;
    }

    public async Task<Delivery> WaitForDeliveryAsync(string type)
    {
        await Wait.UntilAsync(
            () => deliveries.Any(delivery => delivery.Type == type),
            () => $"a message of type {type}"
        );
        return deliveries.Single(delivery => delivery.Type == type);
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }

    /// <param name="TraceId">The trace that was current in the sink.</param>
    internal sealed record Delivery(string Type, byte[] Body, ActivityTraceId? TraceId);
}
