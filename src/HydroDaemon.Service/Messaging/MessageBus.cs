using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MassTransit;

namespace HydroDaemon.Service.Messaging;

/// <summary>Publishes the daemon's messages, and tells whether the broker can be reached.</summary>
internal sealed class MessageBus(IBusControl bus)
{
    private static readonly TimeSpan ConfirmTimeout = TimeSpan.FromSeconds(10);

    public bool IsConnected => bus.CheckHealth().Status == BusHealthStatus.Healthy;

    /// <summary>Completes once the broker has confirmed the message.</summary>
    /// <exception cref="OperationCanceledException">Also if the broker does not confirm it in time.</exception>
    public async Task PublishAsync(OutgoingMessage message, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(ConfirmTimeout);

        var address = new Uri($"exchange:{MessageTypes.GetExchangeName(message.Type)}?type=topic");
        var exchange = await bus.GetSendEndpoint(address);
        var sending = exchange.Send(new RawBody(message.Body), send => SetProperties(send, message), timeout.Token);

        // While it reconnects, MassTransit may be slow to notice the cancellation.
        await sending.WaitAsync(timeout.Token);
    }

    // No header names the type, since MassTransit would then skip the message for a consumer with a class of its own.
    private static void SetProperties(SendContext send, OutgoingMessage message)
    {
        send.TrySetRoutingKey(message.Case);
        send.MessageId = DeriveMessageId(message);
    }

    /// <summary>Gives all copies of a message the same GUID, by which MassTransit recognises a repeat.</summary>
    /// <remarks>
    /// A consumer of raw JSON reads the time of sending from this GUID. It is therefore a <see cref="NewId"/>, whose
    /// first half is the message's time, and whose second half is a hash of the message's id.
    /// </remarks>
    private static Guid DeriveMessageId(OutgoingMessage message)
    {
        var ticks = message.Time.ToDateTimeUtc().Ticks;
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(message.Id));
        var id = new NewId(
            (int)(ticks >> 32),
            (int)ticks,
            BinaryPrimitives.ReadInt32BigEndian(hash),
            BinaryPrimitives.ReadInt32BigEndian(hash.AsSpan(sizeof(int)))
        );
        return id.ToGuid();
    }
}
