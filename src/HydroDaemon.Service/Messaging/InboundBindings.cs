using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace HydroDaemon.Service.Messaging;

/// <summary>Puts back the inbound exchanges, queues and bindings that someone has deleted.</summary>
/// <remarks>
/// A message goes from the exchange <c>hydro.T</c> through the exchange <c>hydrodaemon.T</c> to the queue of that name.
/// Binding them again is harmless, but AMQP does not say whether a binding was missing. An auto-delete exchange, the
/// witness, is therefore bound to <c>hydro.T</c>. It carries no messages, and the broker removes it with its only
/// binding, so its absence shows that <c>hydro.T</c> was deleted even if a feed has declared that again. The queue has
/// a witness too, since the bus declares a deleted queue again without a word.
/// </remarks>
internal sealed partial class InboundBindings(
    BrokerAddress broker,
    DaemonMetrics metrics,
    ILogger<InboundBindings> logger
) : IAsyncDisposable
{
    private readonly HashSet<string> knownWitnesses = [];
    private readonly HashSet<string> forbiddenWitnesses = [];
    private IConnection? connection;
    private IChannel? openChannel;

    public async Task RestoreAsync(CancellationToken cancellation)
    {
        foreach (var type in MessageTypes.Inbound.Keys)
        {
            var wasComplete = await TryAsync(channel => BindAsync(channel, type, cancellation), cancellation);
            if (!wasComplete)
            {
                await DeclareAndBindAsync(type, cancellation);
            }

            var exchange = MessageTypes.GetExchangeName(type);
            var queue = MessageTypes.GetQueueName(type);
            var lostExchange = await RenewWitnessAsync(new($"{queue}.witness", exchange, IsQueue: false), cancellation);
            var lostQueue = await RenewWitnessAsync(new($"{queue}.queue-witness", queue, IsQueue: true), cancellation);
            if (!wasComplete || lostExchange || lostQueue)
            {
                metrics.CountOutage(DaemonMetrics.BindingLost);
                LogRestored(exchange, queue);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not null)
        {
            await connection.AbortAsync(TimeSpan.FromSeconds(1));
            connection = null;
        }
    }

    private static async Task BindAsync(IChannel channel, string type, CancellationToken cancellation)
    {
        var queue = MessageTypes.GetQueueName(type);
        var exchange = MessageTypes.GetExchangeName(type);
        await channel.QueueBindAsync(queue, exchange: queue, routingKey: "", cancellationToken: cancellation);
        await channel.ExchangeBindAsync(destination: queue, exchange, routingKey: "", cancellationToken: cancellation);
    }

    private static Task DeclareExchangeAsync(IChannel channel, string name, CancellationToken cancellation) =>
        channel.ExchangeDeclareAsync(name, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);

    private async Task DeclareAndBindAsync(string type, CancellationToken cancellation)
    {
        var channel = await GetChannelAsync(cancellation);
        var queue = MessageTypes.GetQueueName(type);
        await DeclareExchangeAsync(channel, MessageTypes.GetExchangeName(type), cancellation);
        await DeclareExchangeAsync(channel, queue, cancellation);
        await channel.QueueDeclareAsync(
            queue,
            durable: true,
            exclusive: false,
            autoDelete: false,
            RabbitMqSetup.CreateQueueArguments(),
            cancellationToken: cancellation
        );
        await BindAsync(channel, type, cancellation);
    }

    /// <returns>Whether a witness that this instance had seen was gone.</returns>
    private async Task<bool> RenewWitnessAsync(Witness witness, CancellationToken cancellation)
    {
        var name = witness.Name;
        if (forbiddenWitnesses.Contains(name))
        {
            return false;
        }

        var isKnown = knownWitnesses.Contains(name);
        if (isKnown && await TryAsync(open => open.ExchangeDeclarePassiveAsync(name, cancellation), cancellation))
        {
            return false;
        }

        // A witness whose binding fails would exist, and never go.
        knownWitnesses.Remove(name);
        try
        {
            await witness.DeclareAsync(await GetChannelAsync(cancellation), cancellation);
            knownWitnesses.Add(name);
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.AccessRefused)
        {
            forbiddenWitnesses.Add(name);
            LogWitnessForbidden(witness.Watched, error.ShutdownReason.ReplyText);
        }

        return isKnown;
    }

    /// <returns>False if the broker lacks an exchange or a queue that the commands name.</returns>
    private async Task<bool> TryAsync(Func<IChannel, Task> commands, CancellationToken cancellation)
    {
        try
        {
            await commands(await GetChannelAsync(cancellation));
            return true;
        }
        catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return false;
        }
    }

    // The broker closes a channel at each error, which is why these commands do not share the bus's connection.
    private async Task<IChannel> GetChannelAsync(CancellationToken cancellation)
    {
        if (connection is not { IsOpen: true })
        {
            await DisposeAsync();
            connection = await RabbitMqSetup.CreateConnectionFactory(broker).CreateConnectionAsync(cancellation);
        }

        if (openChannel is not { IsOpen: true })
        {
            openChannel = await connection.CreateChannelAsync(cancellationToken: cancellation);
        }

        return openChannel;
    }

    [LoggerMessage(
        LogLevel.Error,
        "Restored the binding of {Exchange} to the queue {Queue}, since one of them was deleted. "
            + "Have the feed send its last messages again"
    )]
    private partial void LogRestored(string exchange, string queue);

    [LoggerMessage(LogLevel.Information, "A deletion of {Watched} is mended, but not always counted: {Cause}")]
    private partial void LogWitnessForbidden(string watched, string cause);

    /// <param name="Watched">The exchange or queue with which it goes.</param>
    private sealed record Witness(string Name, string Watched, bool IsQueue)
    {
        public async Task DeclareAsync(IChannel channel, CancellationToken cancellation)
        {
            await channel.ExchangeDeclareAsync(
                Name,
                ExchangeType.Fanout,
                durable: true,
                autoDelete: true,
                cancellationToken: cancellation
            );
            if (IsQueue)
            {
                await channel.QueueBindAsync(Watched, exchange: Name, routingKey: "", cancellationToken: cancellation);
            }
            else
            {
                await channel.ExchangeBindAsync(Watched, source: Name, routingKey: "", cancellationToken: cancellation);
            }
        }
    }
}
