using System.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydroDaemon.Tests.Rigs;

/// <summary>An AMQP client that knows nothing of MassTransit. It connects again when it must.</summary>
internal sealed class PlainClient(string uri) : IAsyncDisposable
{
    private IConnection? connection;
    private IChannel? openChannel;
    private Exception? lastFailure;

    /// <summary>Returns an open channel, on which publishing waits for the broker's confirmation.</summary>
    public async Task<IChannel> GetChannelAsync()
    {
        if (openChannel is { IsOpen: true })
        {
            return openChannel;
        }

        await DisconnectAsync();
        var factory = new ConnectionFactory { Uri = new Uri(uri), AutomaticRecoveryEnabled = false };
        connection = await factory.CreateConnectionAsync();

        var options = new CreateChannelOptions(
            publisherConfirmationsEnabled: true,
            publisherConfirmationTrackingEnabled: true
        );
        openChannel = await connection.CreateChannelAsync(options);
        return openChannel;
    }

    /// <summary>Sends a message to the daemon. Completes once the broker has confirmed it, after any number of tries.</summary>
    public Task SendAsync(string type, string body, string? contentType = null) =>
        Wait.UntilAsync(() => TrySendAsync(type, body, contentType), () => $"the broker to confirm: {lastFailure}");

    /// <summary>Binds a durable queue to the exchange of an outbound type.</summary>
    public async Task SubscribeAsync(string queue, string type, string routingKey)
    {
        var channel = await GetChannelAsync();
        await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync(queue, $"hydro.{type}", routingKey);
    }

    /// <summary>Takes all that is in a queue, and returns the bodies.</summary>
    public async Task<List<string>> DrainAsync(string queue)
    {
        var channel = await GetChannelAsync();
        var bodies = new List<string>();
        while (true)
        {
            var delivery = await channel.BasicGetAsync(queue, autoAck: true);
            if (delivery is null)
            {
                return bodies;
            }

            bodies.Add(Encoding.UTF8.GetString(delivery.Body.Span));
        }
    }

    /// <summary>Declares the daemon's queue for an inbound type. The broker refuses if it exists in another form.</summary>
    public async Task<QueueDeclareOk> DeclareDaemonQueueAsync(string type)
    {
        var arguments = new Dictionary<string, object?>
        {
            ["x-queue-type"] = "quorum",
            ["x-delivery-limit"] = 1_000_000,
        };
        var channel = await GetChannelAsync();
        return await channel.QueueDeclareAsync(
            $"hydrodaemon.{type}",
            durable: true,
            exclusive: false,
            autoDelete: false,
            arguments
        );
    }

    public async ValueTask DisposeAsync() => await DisconnectAsync();

    private async Task<bool> TrySendAsync(string type, string body, string? contentType)
    {
        var properties = new BasicProperties { Persistent = true, ContentType = contentType };
        var bytes = Encoding.UTF8.GetBytes(body);
        try
        {
            var channel = await GetChannelAsync();
            await channel.BasicPublishAsync($"hydro.{type}", routingKey: "", mandatory: true, properties, bytes);
            return true;
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or RabbitMQClientException)
        {
            lastFailure = error;
            return false;
        }
    }

    private async Task DisconnectAsync()
    {
        if (connection is not null)
        {
            await connection.AbortAsync();
            connection = null;
        }
    }
}
