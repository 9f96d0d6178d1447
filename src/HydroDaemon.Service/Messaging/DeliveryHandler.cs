using System.Data.Common;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Service.Messaging;

/// <summary>Hands deliveries to the sink, and holds them while the database is away.</summary>
/// <remarks>
/// A delivery is acknowledged once it is stored, in the journal or as refused. Anything else returns it to its queue.
/// This is a singleton and not a MassTransit consumer, because a consumer costs a container scope for each message.
/// </remarks>
internal sealed partial class DeliveryHandler(IMessageSink sink, ILogger<DeliveryHandler> logger)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    // Hundreds of deliveries wait through the same outage, so only the first and the last of them are logged.
    private int waitingDeliveries;

    /// <summary>Makes this the handler of an endpoint, all of whose messages are of one type.</summary>
    public void AttachTo(IReceiveEndpointConfigurator endpoint, string type)
    {
        // Without these, MassTransit would add exchanges for RawBody and for faults, and error and skipped queues.
        endpoint.ConfigureConsumeTopology = false;
        endpoint.PublishFaults = false;
        endpoint.RethrowFaultedMessages();
        endpoint.ThrowOnSkippedMessages();

        endpoint.Handler<RawBody>(delivery =>
            HandleAsync(type, delivery.ReceiveContext.Body.GetBytes(), delivery.CancellationToken)
        );
    }

    /// <summary>Completes once the message is stored, however long the database is away.</summary>
    public async Task HandleAsync(string type, byte[] body, CancellationToken cancellation)
    {
        var failure = await TryStoreAsync(type, body, cancellation);
        if (failure is not null)
        {
            await RetryUntilStoredAsync(type, body, failure, cancellation);
        }
    }

    private async Task RetryUntilStoredAsync(
        string type,
        byte[] body,
        DbException firstFailure,
        CancellationToken cancellation
    )
    {
        var waiting = Interlocked.Increment(ref waitingDeliveries);
        if (waiting == 1)
        {
            LogWaiting(firstFailure.Message);
        }

        try
        {
            DbException? failure;
            do
            {
                await Task.Delay(RetryInterval, cancellation);
                failure = await TryStoreAsync(type, body, cancellation);
            } while (failure is not null);
        }
        finally
        {
            waiting = Interlocked.Decrement(ref waitingDeliveries);
        }

        if (waiting == 0)
        {
            LogResumed();
        }
    }

    /// <summary>Returns the database's failure, or null if the message is stored.</summary>
    private async Task<DbException?> TryStoreAsync(string type, byte[] body, CancellationToken cancellation)
    {
        try
        {
            await sink.StoreAsync(type, body, cancellation);
            return null;
        }
        catch (DbException failure)
        {
            return failure;
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            LogUnexpectedFailure(exception, type);
            throw;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Messages from the broker wait for the database: {Reason}")]
    private partial void LogWaiting(string reason);

    [LoggerMessage(LogLevel.Information, "The messages that waited for the database are stored")]
    private partial void LogResumed();

    [LoggerMessage(LogLevel.Error, "Storing a message of type {MessageType} failed, so it returns to its queue")]
    private partial void LogUnexpectedFailure(Exception exception, string messageType);
}
