using System.Data.Common;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Recovery;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Service.Hosting.Outages;

/// <summary>Notices a database that takes no writes or has lost some, also while no message arrives.</summary>
/// <remarks>A database that is out of reach fails the round, and is waited for without end.</remarks>
internal sealed class DatabaseWatchdog(
    Database database,
    WriteProbe probe,
    WriteHealth health,
    RestartRequest restart,
    ILogger<DatabaseWatchdog> logger
) : PeriodicWorker("Testing the database", TimeSpan.FromSeconds(3), logger)
{
    private const int UsualBallastBytes = 16;

    // A few free bytes do not end an outage. There must be room for a plan with its messages.
    private const int RecoveryBallastBytes = 1024 * 1024;

    // This outlasts a switch to a standby, or a log file that fills the disk until it is rotated.
    private static readonly TimeSpan MaxOutage = TimeSpan.FromSeconds(30);

    private long lastRound;

    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        try
        {
            database.RequireFreeSpace();
            await ProbeAsync(cancellation);
            health.RecordSuccess();
        }
        catch (IOException fault)
        {
            health.RecordFault(fault);
        }
        catch (DbException fault) when (WriteFaults.IsLockTimeout(fault))
        {
            // A restart would not free another program's lock, and would break off a long sweep of this one.
            health.RecordFault(fault);
            return;
        }
        catch (DbException fault) when (WriteFaults.IsWriteFault(fault))
        {
            // The database has reported this fault itself, as it does for every write.
        }

        if (health.HasFailedFor(MaxOutage))
        {
            restart.Raise($"the database has taken no writes for {MaxOutage.TotalSeconds} seconds: {health.Cause}");
        }
    }

    // Once the database has gone back, what is in memory is ahead of it, and new entries would get known positions.
    private async Task ProbeAsync(CancellationToken cancellation)
    {
        var ballastBytes = health.Cause is null ? UsualBallastBytes : RecoveryBallastBytes;
        var round = await probe.WriteAsync(ballastBytes, cancellation);
        if (round <= lastRound)
        {
            restart.Raise("the database has gone back to an earlier state, as after a restore. A restart takes it up.");
        }

        lastRound = round;
    }
}
