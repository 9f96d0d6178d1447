using HydroDaemon.Service.Projection.Thinning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace HydroDaemon.Service.Hosting;

/// <summary>Thins the journal's old minute values, every hour and after a flood of messages.</summary>
internal sealed partial class ThinningWorker(
    Journal journal,
    JournalLookup lookup,
    HistoryStore histories,
    IClock clock,
    ILogger<ThinningWorker> logger
) : PeriodicWorker("Thinning", TimeSpan.FromSeconds(30), logger)
{
    // So many new entries are years of history that someone sends, which should not wait in memory for an hour.
    private const long MaxEntriesBetweenRounds = 50_000;

    // More entries than this would take too much memory if the daemon read them before they are thinned.
    private const long MaxUnthinnedEntriesAtStart = 200_000;

    private static readonly Duration RoundInterval = Duration.FromHours(1);

    private Instant lastRoundTime = clock.GetCurrentInstant();
    private long lastRoundPosition;

    /// <summary>Thins a journal that has much to thin, as after an upgrade. Call it before the journal is read.</summary>
    public async Task PrepareStartAsync(CancellationToken cancellation)
    {
        lastRoundPosition = await journal.GetLastPositionAsync(cancellation);
        var ranges = await ThinnedRange.ListAsync(journal, lastRoundPosition, cancellation);
        var unthinnedCount = lastRoundPosition - ranges.Sum(range => range.Thinning.Last - range.Thinning.After);
        if (unthinnedCount > MaxUnthinnedEntriesAtStart)
        {
            LogThinningFirst(unthinnedCount);
            await ThinAsync(cancellation);
        }
    }

    public override async Task RunOnceAsync(CancellationToken cancellation)
    {
        var newEntries = await journal.GetLastPositionAsync(cancellation) - lastRoundPosition;
        var now = clock.GetCurrentInstant();
        var isDue = now >= lastRoundTime + RoundInterval || now < lastRoundTime;
        if (isDue || newEntries >= MaxEntriesBetweenRounds)
        {
            await ThinAsync(cancellation);
        }
    }

    private async Task ThinAsync(CancellationToken cancellation)
    {
        var now = clock.GetCurrentInstant();
        var position = await journal.GetLastPositionAsync(cancellation);
        var rangeCount = await new ThinningRound(journal, lookup, histories, now).RunAsync(cancellation);
        lastRoundTime = now;
        lastRoundPosition = position;
        if (rangeCount > 0)
        {
            LogThinned(rangeCount);
        }
    }

    [LoggerMessage(
        LogLevel.Information,
        "Looking for minute values to thin in up to {Entries} entries, before the start"
    )]
    private partial void LogThinningFirst(long entries);

    [LoggerMessage(LogLevel.Information, "Thinned the minute values of {Ranges} ranges of the journal")]
    private partial void LogThinned(int ranges);
}
