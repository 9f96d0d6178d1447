using System.Diagnostics;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Recovery;
using HydroDaemon.Service.Telemetry;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace HydroDaemon.Service.Hosting.Outages;

/// <summary>Notices that the site is ahead of the clock, and brings it back.</summary>
internal sealed partial class ClockWatchdog(
    JournalProjector projector,
    PlanStore plans,
    ClockRecovery recovery,
    IClock clock,
    DaemonMetrics metrics,
    ILogger<ClockWatchdog> logger
) : PeriodicWorker("Watching the clock", TimeSpan.FromSeconds(2), logger)
{
    // An attempt reads the whole journal. Its cause may also last, as when one of several instances stays ahead.
    private static readonly TimeSpan MinTimeBetweenAttempts = TimeSpan.FromSeconds(20);

    private Stopwatch? sinceLastAttempt;

    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (sinceLastAttempt?.Elapsed < MinTimeBetweenAttempts)
        {
            return;
        }

        var latestTime = await FindLatestTimeAsync(cancellation);
        if (latestTime <= clock.GetCurrentInstant() + ClockEntry.Tolerance)
        {
            return;
        }

        var correction = await recovery.ReturnToPresentAsync(cancellation);
        sinceLastAttempt = Stopwatch.StartNew();
        if (correction is not null)
        {
            metrics.CountOutage(DaemonMetrics.ClockJumped);
            LogReturn(WireJson.FormatTime(correction.Reached));
            await projector.CatchUpAsync(cancellation);
        }
    }

    private async Task<Instant> FindLatestTimeAsync(CancellationToken cancellation)
    {
        var latest = await projector.ReadAsync(projection => projection.Clock.LatestTime, cancellation);
        foreach (var planningCase in projector.Catalogue.Cases)
        {
            var state = await plans.GetStateAsync(planningCase.Name, cancellation);
            var plan = await plans.FindLatestAsync(planningCase.Name, state, cancellation);
            latest = Instant.Max(latest, state.Failure?.Time ?? plan?.Time ?? Instant.MinValue);
        }

        return latest;
    }

    [LoggerMessage(LogLevel.Warning, "The clock had been ahead, as far as {Reached}. The site returns to the present")]
    private partial void LogReturn(string reached);
}
