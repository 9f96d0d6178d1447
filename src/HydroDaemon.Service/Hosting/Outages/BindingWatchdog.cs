using HydroDaemon.Service.Messaging;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Service.Hosting.Outages;

/// <summary>Keeps the way from each inbound exchange to its queue open.</summary>
internal sealed class BindingWatchdog(MessageBus bus, InboundBindings bindings, ILogger<BindingWatchdog> logger)
    : PeriodicWorker("Checking the broker's bindings", TimeSpan.FromSeconds(2), logger)
{
    private bool hasBusConnected;

    // The bus declares everything when it first connects, so nothing counts as lost before that.
    public override Task RunOnceAsync(CancellationToken cancellation)
    {
        hasBusConnected = hasBusConnected || bus.IsConnected;
        return hasBusConnected ? bindings.RestoreAsync(cancellation) : Task.CompletedTask;
    }
}
