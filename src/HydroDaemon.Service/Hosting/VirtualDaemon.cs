using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Series;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Replanning;
using HydroDaemon.Service.Storage;
using NodaTime;

namespace HydroDaemon.Service.Hosting;

/// <summary>
/// Drives the daemon on a clock that jumps from one message or timer to the next. It stands in for the bus and for
/// Quartz, and solving takes no time on its clock.
/// </summary>
internal sealed class VirtualDaemon(
    VirtualClock clock,
    CaseInstaller installer,
    MessageIngestor ingestor,
    JournalProjector projector,
    ReplanService replanService,
    Outbox outbox
)
{
    // Sorted, so that cases that are due at the same instant are always processed in the same order.
    private readonly SortedDictionary<string, Instant> timers = new(StringComparer.Ordinal);
    private long scheduledPosition;

    /// <summary>Raised for each message that the daemon publishes.</summary>
    public event Action<RecordedMessage>? Published;

    public Instant Now => clock.GetCurrentInstant();

    /// <summary>Serves these cases and no others. Their history files supply only what is known by now.</summary>
    public Task InstallAsync(IReadOnlyList<CaseFile> files, CancellationToken cancellation) =>
        installer.InstallAsync([.. files.Select(CutHistoriesAtNow)], shouldRetire: _ => true, cancellation);

    /// <summary>Fires the timers before a message's time, and delivers it. A timer for the same instant comes after it.</summary>
    public async Task<Receipt> SendAsync(RecordedMessage message, CancellationToken cancellation)
    {
        await RunUntilAsync(message.Time - Duration.Epsilon, cancellation);
        clock.Set(message.Time);
        return await ingestor.IngestAsync(message.Type, message.GetBodyBytes(), cancellation);
    }

    /// <summary>Fires all timers up to and including a time, and sets the clock to it. It never runs backwards.</summary>
    public async Task RunUntilAsync(Instant time, CancellationToken cancellation)
    {
        if (time < Now)
        {
            return;
        }

        await SetTimersForNewEntriesAsync(cancellation);
        while (timers.Count > 0)
        {
            var (caseName, dueTime) = timers.MinBy(timer => timer.Value);
            if (dueTime > time)
            {
                break;
            }

            clock.Set(Instant.Max(Now, dueTime));
            timers[caseName] = await replanService.ProcessCaseAsync(caseName, cancellation) ?? Instant.MaxValue;
            await outbox.DrainAsync(PublishAsync, Now, cancellation);
        }

        clock.Set(time);
    }

    /// <summary>Runs on until the last messages have had their effect.</summary>
    public Task SettleAsync(CancellationToken cancellation)
    {
        var longestQuietPeriod = projector.Catalogue.Cases.Max(planningCase => planningCase.Live.Replan.QuietPeriod);
        return RunUntilAsync(Now + longestQuietPeriod, cancellation);
    }

    private CaseFile CutHistoriesAtNow(CaseFile file)
    {
        var live = file.Case.Live;
        var knownHistories = new Dictionary<string, TimeSeries>();
        foreach (var (name, history) in file.Histories)
        {
            knownHistories[name] = KnownSeries.HistoryKnownAt(history, live.FindSeries(name)!, live.TimeZone, Now);
        }

        return file with
        {
            Histories = knownHistories,
        };
    }

    private async Task SetTimersForNewEntriesAsync(CancellationToken cancellation)
    {
        var wakeUps = await projector.ReadAsync(
            projection => WakeUps.FindAfter(projection, scheduledPosition),
            cancellation
        );
        foreach (var wakeUp in wakeUps.Cases)
        {
            var timeSoFar = timers.GetValueOrDefault(wakeUp.CaseName, Instant.MaxValue);
            timers[wakeUp.CaseName] = Instant.Min(timeSoFar, Now + wakeUp.Delay);
        }

        scheduledPosition = wakeUps.Position;
    }

    private Task PublishAsync(OutgoingMessage message, CancellationToken cancellation)
    {
        Published?.Invoke(new RecordedMessage(message.Time, message.Type, message.Body));
        return Task.CompletedTask;
    }
}
