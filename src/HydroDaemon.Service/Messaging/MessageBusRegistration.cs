using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Service.Messaging;

/// <summary>Adds the message bus to a host.</summary>
internal static class MessageBusRegistration
{
    // Stopping need not wait long, because the broker delivers again whatever was not acknowledged.
    private static readonly TimeSpan ConsumerStopTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan BusStopTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Adds the <see cref="MessageBus"/>. It delivers to the singleton <see cref="IMessageSink"/>.</summary>
    /// <param name="broker">Without a broker, the bus runs inside this process.</param>
    public static IServiceCollection AddMessageBus(this IServiceCollection services, BrokerAddress? broker)
    {
        services.AddSingleton<MessageBus>();
        services.AddSingleton<DeliveryHandler>();
        services.Configure<MassTransitHostOptions>(options =>
        {
            // The daemon must start, plan and answer over HTTP while its broker is away.
            options.WaitUntilStarted = broker is null;
            options.ConsumerStopTimeout = ConsumerStopTimeout;
            options.StopTimeout = BusStopTimeout;
        });
        return services.AddMassTransit(massTransit => ConfigureMassTransit(massTransit, broker));
    }

    private static void ConfigureMassTransit(IBusRegistrationConfigurator massTransit, BrokerAddress? broker)
    {
        // MassTransit would otherwise report to its makers.
        massTransit.DisableUsageTelemetry();

        if (broker is null)
        {
            massTransit.UsingInMemory(ConfigureInMemoryBus);
            return;
        }

        massTransit.UsingRabbitMq(
            (services, bus) => RabbitMqSetup.Configure(bus, broker, services.GetRequiredService<DeliveryHandler>())
        );
    }

    private static void ConfigureInMemoryBus(IBusRegistrationContext services, IInMemoryBusFactoryConfigurator bus)
    {
        RawBodySerializer.InstallOn(bus);

        var handler = services.GetRequiredService<DeliveryHandler>();
        foreach (var type in MessageTypes.Inbound.Keys)
        {
            bus.ReceiveEndpoint(MessageTypes.GetExchangeName(type), endpoint => handler.AttachTo(endpoint, type));
        }
    }
}
