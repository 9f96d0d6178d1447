using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace HydroDaemon.Service.Messaging;

/// <summary>Lets bodies pass through MassTransit unchanged, in both directions.</summary>
/// <remarks>
/// MassTransit's own serializers would move a malformed message to an error queue, where the daemon cannot tell its
/// sender what was wrong. This one presents every delivery as an empty <see cref="RawBody"/>, whatever its content
/// type, and leaves the bytes to <see cref="MessageReader"/>.
/// </remarks>
internal sealed class RawBodySerializer : ISerializerFactory, IMessageSerializer, IMessageDeserializer
{
    private const string EmptyJson = "{}";

    private static readonly SystemTextJsonRawMessageSerializer JsonSerializer = new(
        RawSerializerOptions.AnyMessageType
    );

    public ContentType ContentType { get; } = new(MediaTypeNames.Application.Json);

    /// <summary>Makes this the only serializer of a bus.</summary>
    public static void InstallOn(IBusFactoryConfigurator bus)
    {
        var serializer = new RawBodySerializer();
        bus.ClearSerialization();
        bus.AddSerializer(serializer, isSerializer: true);
        bus.AddDeserializer(serializer, isDefault: true);
    }

    public IMessageSerializer CreateSerializer() => this;

    public IMessageDeserializer CreateDeserializer() => this;

    public MessageBody GetMessageBody<T>(SendContext<T> context)
        where T : class
    {
        var message = context.Message as RawBody;
        return new StringMessageBody(message?.Json ?? EmptyJson);
    }

    public MessageBody GetMessageBody(string text) => new StringMessageBody(text);

    public ConsumeContext Deserialize(ReceiveContext receiveContext)
    {
        var emptyMessage = Deserialize(receiveContext.Body, EmptyHeaders.Instance, receiveContext.InputAddress);
        return new BodyConsumeContext(receiveContext, emptyMessage);
    }

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        JsonSerializer.Deserialize(new StringMessageBody(EmptyJson), headers, destinationAddress);

    public void Probe(ProbeContext context) => context.CreateScope("raw");
}
