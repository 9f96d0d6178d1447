using Microsoft.Extensions.Logging;
using NodaTime;

namespace HydroDaemon.Service.Hosting;

/// <summary>Moves the virtual clock on at the pace of the real one, so that overrides and uploads have their effect.</summary>
internal sealed class VirtualClockRunner(VirtualDaemon daemon, ILogger<VirtualClockRunner> logger)
    : PeriodicWorker("The clock", TimeSpan.FromSeconds(1), logger)
{
    private Duration? offset;

    public override Task RunOnceAsync(CancellationToken cancellation)
    {
        var realTime = SystemClock.Instance.GetCurrentInstant();
        offset ??= daemon.Now - realTime;
        return daemon.RunUntilAsync(realTime + offset.Value, cancellation);
    }
}
