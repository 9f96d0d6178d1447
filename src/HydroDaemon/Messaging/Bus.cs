using System.Net.Mime;
using HydroDaemon.Daemon;
using HydroDaemon.Storage;
using MassTransit;
using MassTransit.Serialization;
using Microsoft.Extensions.DependencyInjection;

namespace HydroDaemon.Messaging;

/// <summary>The message bus. Bodies pass through it as they are, so that MassTransit never reads a missing field as zero.</summary>
internal sealed class Bus(IBus bus)
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<Bus>();
        services.Configure<MassTransitHostOptions>(host => host.WaitUntilStarted = true);
        services.AddMassTransit(transit =>
        {
            // It would otherwise report to its makers.
            transit.DisableUsageTelemetry();
            transit.UsingInMemory((context, memory) =>
            {
                PassBodiesThrough(memory);
                foreach (var type in MessageTypes.Inbound.Keys)
                {
                    memory.ReceiveEndpoint(MessageTypes.ExchangeOf(type), endpoint => Receive(endpoint, type, context.GetRequiredService<Station>()));
                }
            });
        });
    }

    /// <summary>Completes once the transport has taken the message.</summary>
    public async Task Publish(OutgoingMessage message, CancellationToken cancellation)
    {
        var exchange = await bus.GetSendEndpoint(new Uri($"exchange:{MessageTypes.ExchangeOf(message.Type)}"));
        await exchange.Send(new RawBody(message.Body), cancellation);
    }

    private static void PassBodiesThrough(IBusFactoryConfigurator configurator)
    {
        configurator.ClearSerialization();
        configurator.AddSerializer(new RawBodies(), isSerializer: true);
        configurator.AddDeserializer(new RawBodies(), isDefault: true);
    }

    private static void Receive(IReceiveEndpointConfigurator endpoint, string type, Station station)
    {
        endpoint.ConfigureConsumeTopology = false;
        endpoint.Handler<RawBody>(delivery => station.Intake.Take(type, delivery.ReceiveContext.Body.GetBytes()));
    }
}

/// <summary>Stands for any message while it is in MassTransit's hands.</summary>
internal sealed record RawBody(string? Json);

/// <summary>Writes a body as it is. On the way in it offers an empty one, and the handler reads the bytes itself.</summary>
internal sealed class RawBodies : ISerializerFactory, IMessageSerializer, IMessageDeserializer
{
    private static readonly SystemTextJsonRawMessageSerializer Plain = new(RawSerializerOptions.AnyMessageType);

    public ContentType ContentType { get; } = new("application/json");

    public IMessageSerializer CreateSerializer() => this;

    public IMessageDeserializer CreateDeserializer() => this;

    public MessageBody GetMessageBody<T>(SendContext<T> context)
        where T : class => new StringMessageBody((context.Message as RawBody)?.Json ?? "{}");

    public MessageBody GetMessageBody(string text) => new StringMessageBody(text);

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(receiveContext, Deserialize(receiveContext.Body, EmptyHeaders.Instance, receiveContext.InputAddress));

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        Plain.Deserialize(new StringMessageBody("{}"), headers, destinationAddress);

    public void Probe(ProbeContext context) => context.CreateScope("raw");
}
