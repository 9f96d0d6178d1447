using System.Net.Security;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Service.Messaging;

/// <summary>The message bus. Bodies pass through it as they are, so that MassTransit never reads a missing field as zero.</summary>
internal sealed class MessageBus(IBusControl bus)
{
    /// <summary>Deliveries in flight for each queue. Together they fill the journal's commits.</summary>
    public const int Prefetch = 500;

    private static readonly TimeSpan ConfirmWithin = TimeSpan.FromSeconds(10);

    public bool IsConnected => bus.CheckHealth().Status == BusHealthStatus.Healthy;

    public static string GetQueueName(string type) => $"hydrodaemon.{type}";

    /// <param name="broker">Without one, the bus is in this process.</param>
    /// <param name="store">Takes the type and the body of a message.</param>
    public static void AddTo(IServiceCollection services, Func<string, byte[], Task> store, BrokerAddress? broker) =>
        services.AddSingleton<IMessageSink>(new DelegateSink(store)).AddMessageBus(broker);

    public Task Publish(OutgoingMessage message, CancellationToken cancellation) => PublishAsync(message, cancellation);

    public static void Register(IServiceCollection services, BrokerAddress? broker)
    {
        services.AddSingleton<MessageBus>();
        services.Configure<MassTransitHostOptions>(host =>
            (host.WaitUntilStarted, host.ConsumerStopTimeout, host.StopTimeout) = (
                broker is null,
                TimeSpan.FromSeconds(2),
                TimeSpan.FromSeconds(5)
            )
        );
        services.AddMassTransit(transit =>
        {
            // It would otherwise report to its makers.
            transit.DisableUsageTelemetry();
            if (broker is not null)
            {
                transit.UsingRabbitMq(
                    (context, rabbit) => UseBroker(rabbit, broker, context.GetRequiredService<IMessageSink>())
                );
                return;
            }

            transit.UsingInMemory(
                (context, memory) =>
                {
                    var store = context.GetRequiredService<IMessageSink>();
                    PassBodiesThrough(memory);
                    foreach (var type in MessageTypes.Inbound.Keys)
                    {
                        memory.ReceiveEndpoint(MessageTypes.GetExchangeName(type), endpoint =>
                            Receive(endpoint, type, store)
                        );
                    }
                }
            );
        });
    }

    /// <summary>Completes once the broker has confirmed the message.</summary>
    public async Task PublishAsync(OutgoingMessage message, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(ConfirmWithin);
        var exchange = await bus.GetSendEndpoint(
            new Uri($"exchange:{MessageTypes.GetExchangeName(message.Type)}?type=topic")
        );
        await exchange
            .Send(new RawBody(message.Body), send => send.TrySetRoutingKey(message.Case), patience.Token)
            .WaitAsync(patience.Token);
    }

    private static void UseBroker(IRabbitMqBusFactoryConfigurator rabbit, BrokerAddress broker, IMessageSink store)
    {
        rabbit.Host(broker.Host, broker.Port, broker.VirtualHost, "hydrodaemon", host =>
        {
            host.Username(broker.User);
            host.Password(broker.Password);
            host.PublisherConfirmation = true;
            host.Heartbeat(TimeSpan.FromSeconds(20));

            // The most that a broker can allow. At a message over the client's own 64 MiB, it would drop the connection, again and again.
            host.MaxMessageSize(512 << 20);
            if (broker.IsSecure)
            {
                // By default MassTransit accepts a certificate that nobody vouches for.
                host.UseSsl(tls =>
                {
                    (tls.ServerName, tls.Protocol) = (broker.Host, System.Security.Authentication.SslProtocols.None);
                    tls.EnforcePolicyErrors(~SslPolicyErrors.None);
                });
            }
        });
        PassBodiesThrough(rabbit);

        // Declared at the start, so that a scheduler can subscribe before the first plan.
        rabbit.MessageTopology.SetEntityNameFormatter(new ExchangeNames());
        rabbit.DeployPublishTopology = true;
        foreach (var contract in MessageTypes.Outbound.Values)
        {
            rabbit.Publish(typeof(ExchangeFor<>).MakeGenericType(contract), exchange =>
                (exchange.ExchangeType, exchange.Durable, exchange.AutoDelete) = ("topic", true, false)
            );
        }

        foreach (var type in MessageTypes.Inbound.Keys)
        {
            rabbit.ReceiveEndpoint(GetQueueName(type), endpoint =>
            {
                endpoint.SetQuorumQueue();

                // RabbitMQ 4 would drop a message after 20 deliveries, which a long outage of the database can use up.
                endpoint.SetQueueArgument("x-delivery-limit", 1_000_000);
                endpoint.PrefetchCount = Prefetch;
                endpoint.Bind(MessageTypes.GetExchangeName(type));
                Receive(endpoint, type, store);
            });
        }
    }

    private static void PassBodiesThrough(IBusFactoryConfigurator configurator)
    {
        configurator.ClearSerialization();
        configurator.AddSerializer(new RawBodies(), isSerializer: true);
        configurator.AddDeserializer(new RawBodies(), isDefault: true);
    }

    // A delivery is acknowledged once it is stored, as an entry or as refused. Anything else sends it back to its queue.
    private static void Receive(IReceiveEndpointConfigurator endpoint, string type, IMessageSink store)
    {
        (endpoint.ConfigureConsumeTopology, endpoint.PublishFaults) = (false, false);
        endpoint.RethrowFaultedMessages();
        endpoint.ThrowOnSkippedMessages();
        endpoint.Handler<RawBody>(async delivery =>
        {
            while (!await IsStored(store, type, delivery.ReceiveContext.Body.GetBytes(), delivery.CancellationToken))
            {
                await Task.Delay(TimeSpan.FromSeconds(1), delivery.CancellationToken);
            }
        });
    }

    private static async Task<bool> IsStored(
        IMessageSink store,
        string type,
        byte[] body,
        CancellationToken cancellation
    )
    {
        try
        {
            await store.StoreAsync(type, body, cancellation);
            return true;
        }
        catch (System.Data.Common.DbException)
        {
            return false;
        }
    }

    /// <summary>Names an exchange without the exchanges that MassTransit would add for a contract's base types.</summary>
    internal sealed record ExchangeFor<TContract>;

    private sealed class DelegateSink(Func<string, byte[], Task> store) : IMessageSink
    {
        public Task StoreAsync(string type, byte[] body, CancellationToken cancellation) => store(type, body);
    }

    private sealed class ExchangeNames : IEntityNameFormatter
    {
        public string FormatEntityName<T>() =>
            typeof(T).IsGenericType && typeof(T).GetGenericTypeDefinition() == typeof(ExchangeFor<>)
                ? MessageTypes.GetExchangeName(MessageTypes.GetName(typeof(T).GenericTypeArguments[0]))
                : $"hydrodaemon.{typeof(T).Name}";
    }
}
