using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Recovery;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace HydroDaemon.Service.Hosting;

/// <summary>Removes what the retention policy no longer keeps.</summary>
internal sealed partial class RetentionWorker(
    Database database,
    JournalProjector projector,
    IOptions<StorageOptions> options,
    RetentionClock clock,
    ILogger<RetentionWorker> logger
) : PeriodicWorker("Retention", TimeSpan.FromHours(6), logger)
{
    public async Task ApplyAsync(RetentionPolicy policy, CancellationToken cancellation)
    {
        var now = await clock.ReadAsync(cancellation);
        var positionsInUse = await projector.ReadAsync(projection => projection.GetPositionsInUse(now), cancellation);
        var removedRows = await policy.ApplyAsync(database, now, positionsInUse, cancellation);
        if (removedRows > 0)
        {
            LogRemoved(removedRows);
        }
    }

    public override Task RunOnceAsync(CancellationToken cancellation) =>
        ApplyAsync(options.Value.CreateRetentionPolicy(), cancellation);

    [LoggerMessage(LogLevel.Information, "Retention removed {Rows} rows")]
    private partial void LogRemoved(int rows);
}
