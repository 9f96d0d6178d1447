using System.Net.Security;
using System.Security.Authentication;
using MassTransit;
using RabbitMQ.Client;

namespace HydroDaemon.Service.Messaging;

/// <summary>Sets up the connection to RabbitMQ, and the exchanges and queues that docs/messages.md describes.</summary>
internal static class RabbitMqSetup
{
    // So many deliveries are in flight for each queue. Together they fill the journal's group commits.
    private const int PrefetchCount = 500;

    // RabbitMQ 4 would drop a message after 20 deliveries, which a long outage of the database can use up.
    private const int DeliveryLimit = 1_000_000;
    private const string DeliveryLimitArgument = "x-delivery-limit";

    // This is the most that a broker can allow. With the client's default of 64 MiB, a larger message would break the
    // connection each time that it is delivered, and could never be refused.
    private const uint MaxMessageBytes = 512 * 1024 * 1024;

    private const string ConnectionName = "hydrodaemon";

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(20);

    public static void Configure(IRabbitMqBusFactoryConfigurator bus, BrokerAddress broker, DeliveryHandler handler)
    {
        bus.Host(broker.Host, broker.Port, broker.VirtualHost, ConnectionName, host => ConfigureHost(host, broker));
        RawBodySerializer.InstallOn(bus);
        DeclareOutboundExchanges(bus);
        foreach (var type in MessageTypes.Inbound.Keys)
        {
            DeclareInboundQueue(bus, type, handler);
        }
    }

    /// <summary>Makes an endpoint's queue one that survives crashes of the broker and long outages of the database.</summary>
    public static void ConfigureQueue(IRabbitMqReceiveEndpointConfigurator endpoint)
    {
        endpoint.SetQuorumQueue();
        endpoint.SetQueueArgument(DeliveryLimitArgument, DeliveryLimit);
        endpoint.PrefetchCount = PrefetchCount;
    }

    /// <summary>The arguments of a queue as <see cref="ConfigureQueue"/> makes it.</summary>
    public static Dictionary<string, object?> CreateQueueArguments() =>
        new() { ["x-queue-type"] = "quorum", [DeliveryLimitArgument] = DeliveryLimit };

    /// <summary>Describes a connection beside that of the bus, with the same login and the same trust.</summary>
    public static ConnectionFactory CreateConnectionFactory(BrokerAddress broker) =>
        new()
        {
            HostName = broker.Host,
            Port = broker.Port,
            VirtualHost = broker.VirtualHost,
            UserName = broker.User,
            Password = broker.Password,
            ClientProvidedName = $"{ConnectionName} bindings",
            RequestedHeartbeat = HeartbeatInterval,
            AutomaticRecoveryEnabled = false,
            Ssl = new SslOption(broker.Host, enabled: broker.IsSecure),
        };

    private static void ConfigureHost(IRabbitMqHostConfigurator host, BrokerAddress broker)
    {
        host.Username(broker.User);
        host.Password(broker.Password);
        host.PublisherConfirmation = true;
        host.Heartbeat(HeartbeatInterval);
        host.MaxMessageSize(MaxMessageBytes);
        if (broker.IsSecure)
        {
            host.UseSsl(tls => ConfigureTls(tls, broker.Host));
        }
    }

    private static void ConfigureTls(IRabbitMqSslConfigurator tls, string serverName)
    {
        tls.ServerName = serverName;

        // "None" leaves the choice of the protocol version to the operating system.
        tls.Protocol = SslProtocols.None;

        // By default MassTransit accepts a certificate that nobody vouches for.
        tls.EnforcePolicyErrors(~SslPolicyErrors.None);
    }

    // They are declared at the start, so that a scheduler can subscribe before the first plan.
    private static void DeclareOutboundExchanges(IRabbitMqBusFactoryConfigurator bus)
    {
        bus.MessageTopology.SetEntityNameFormatter(new ExchangeNameFormatter());
        bus.DeployPublishTopology = true;
        foreach (var contract in MessageTypes.Outbound.Values)
        {
            bus.Publish(ExchangeNameFormatter.CreatePlaceholder(contract), exchange =>
            {
                exchange.ExchangeType = ExchangeType.Topic;
                exchange.Durable = true;
                exchange.AutoDelete = false;
            });
        }
    }

    private static void DeclareInboundQueue(IRabbitMqBusFactoryConfigurator bus, string type, DeliveryHandler handler)
    {
        bus.ReceiveEndpoint(MessageTypes.GetQueueName(type), endpoint =>
        {
            ConfigureQueue(endpoint);
            endpoint.Bind(MessageTypes.GetExchangeName(type));
            handler.AttachTo(endpoint, type);
        });
    }
}
