using System.Diagnostics;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace HydroDaemon.Service.Hosting;

/// <summary>Publishes what waits in the outbox, whichever instance has put it there.</summary>
internal sealed partial class OutboxPublisher(
    Outbox outbox,
    OutboxSignal signal,
    MessageBus bus,
    IClock clock,
    DaemonTracing tracing,
    ILogger<OutboxPublisher> logger
) : PeriodicWorker("Publishing", TimeSpan.FromSeconds(1), logger, signal)
{
    public override Task RunOnceAsync(CancellationToken cancellation) =>
        outbox.DrainAsync(PublishAsync, clock.GetCurrentInstant(), cancellation);

    private async Task PublishAsync(OutgoingMessage message, CancellationToken cancellation)
    {
        using var span = tracing.StartPublish(message.Type, message.Id);
        try
        {
            await bus.PublishAsync(message, cancellation);
        }
        catch (Exception exception)
        {
            span?.SetStatus(ActivityStatusCode.Error, exception.Message);
            throw;
        }

        LogPublished(message.Id);
    }

    [LoggerMessage(LogLevel.Information, "Published {MessageId}")]
    private partial void LogPublished(string messageId);
}
