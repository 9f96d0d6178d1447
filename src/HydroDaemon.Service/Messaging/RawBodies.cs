using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace HydroDaemon.Service.Messaging;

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
        new BodyConsumeContext(
            receiveContext,
            Deserialize(receiveContext.Body, EmptyHeaders.Instance, receiveContext.InputAddress)
        );

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        Plain.Deserialize(new StringMessageBody("{}"), headers, destinationAddress);

    public void Probe(ProbeContext context) => context.CreateScope("raw");
}
