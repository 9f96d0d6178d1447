using System.Text;
using RabbitMQ.Client;

namespace HydroDaemon.Tests.Rigs;

/// <summary>An AMQP client that knows nothing of MassTransit. It connects again when it must.</summary>
internal sealed class PlainClient(string uri) : IAsyncDisposable
{
    private IConnection? connection;
    private IChannel? channel;
    private Exception? lastFailure;

    public async Task<IChannel> Channel()
    {
        if (channel is not { IsOpen: true })
        {
            await DisposeAsync();
            connection = await new ConnectionFactory
            {
                Uri = new(uri),
                AutomaticRecoveryEnabled = false,
            }.CreateConnectionAsync();
            channel = await connection.CreateChannelAsync(
                new CreateChannelOptions(true, publisherConfirmationTrackingEnabled: true)
            );
        }

        return channel;
    }

    /// <summary>Completes once the broker has confirmed it, however many tries that takes.</summary>
    public Task Send(string type, string body, string? contentType = null) =>
        Wait.Until(
            async () =>
            {
                try
                {
                    var properties = new BasicProperties { Persistent = true, ContentType = contentType };
                    await (await Channel()).BasicPublishAsync(
                        $"hydro.{type}",
                        "",
                        mandatory: true,
                        properties,
                        Encoding.UTF8.GetBytes(body)
                    );
                    return true;
                }
                catch (Exception error)
                    when (error
                            is IOException
                                or OperationCanceledException
                                or RabbitMQ.Client.Exceptions.RabbitMQClientException
                    )
                {
                    lastFailure = error;
                    return false;
                }
            },
            () => $"the broker to confirm a message: {lastFailure}"
        );

    /// <summary>Binds a durable queue to outbound types.</summary>
    public async Task Subscribe(string queue, string key, params string[] types)
    {
        await (await Channel()).QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false);
        foreach (var type in types)
        {
            await channel!.QueueBindAsync(queue, $"hydro.{type}", key);
        }
    }

    public async Task<List<string>> Receive(string queue)
    {
        var bodies = new List<string>();
        while (await (await Channel()).BasicGetAsync(queue, autoAck: true) is { } delivery)
        {
            bodies.Add(Encoding.UTF8.GetString(delivery.Body.Span));
        }

        return bodies;
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not null)
        {
            await connection.AbortAsync();
            connection = null;
        }
    }
}
