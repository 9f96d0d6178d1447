using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Service.Messaging;

/// <summary>Adds the message bus to a host.</summary>
internal static class MessageBusRegistration
{
    /// <summary>Adds <see cref="MessageBus"/>, which delivers to the container's singleton <see cref="IMessageSink"/>.</summary>
    /// <param name="broker">Without a broker, the bus runs inside this process.</param>
    public static IServiceCollection AddMessageBus(this IServiceCollection services, BrokerAddress? broker)
    {
        MessageBus.Register(services, broker);
        return services;
    }
}
