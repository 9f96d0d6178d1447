using System.Diagnostics;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Service.Hosting.Outages;

/// <summary>Knows whether the database refuses writes, and for how long it has.</summary>
/// <remarks>Times are taken with a stopwatch, which no change of the clock moves.</remarks>
internal sealed partial class WriteHealth
{
    // A delivery that waits is tried every second. While it is refused, a smaller write that succeeds proves nothing.
    private static readonly TimeSpan MinTimeWithoutFault = TimeSpan.FromSeconds(2);

    private readonly DaemonMetrics metrics;
    private readonly ILogger<WriteHealth> logger;
    private readonly Lock stateLock = new();
    private readonly Stopwatch sinceFirstFault = new();
    private readonly Stopwatch sinceLastFault = new();
    private volatile string? cause;

    public WriteHealth(Database database, DaemonMetrics metrics, ILogger<WriteHealth> logger)
    {
        this.metrics = metrics;
        this.logger = logger;
        database.WriteFailed += RecordFault;
    }

    /// <summary>Why writes are refused, or null while they work.</summary>
    public string? Cause => cause;

    public void RecordFault(Exception fault)
    {
        metrics.CountOutage(DaemonMetrics.WriteRefused);
        lock (stateLock)
        {
            if (cause is null)
            {
                sinceFirstFault.Restart();
                LogFault(fault.Message);
            }

            sinceLastFault.Restart();
            cause = fault.Message;
        }
    }

    /// <summary>Ends the outage, unless another write has just been refused.</summary>
    public void RecordSuccess()
    {
        lock (stateLock)
        {
            if (cause is not null && sinceLastFault.Elapsed >= MinTimeWithoutFault)
            {
                cause = null;
                LogRecovery();
            }
        }
    }

    public bool HasFailedFor(TimeSpan duration)
    {
        lock (stateLock)
        {
            return cause is not null && sinceFirstFault.Elapsed >= duration;
        }
    }

    [LoggerMessage(LogLevel.Error, "The database cannot be written, so no message or plan is stored: {Cause}")]
    private partial void LogFault(string cause);

    [LoggerMessage(LogLevel.Information, "The database can be written again")]
    private partial void LogRecovery();
}
