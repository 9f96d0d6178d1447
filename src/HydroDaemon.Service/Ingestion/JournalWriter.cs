using System.Threading.Channels;
using HydroDaemon.Contracts;
using HydroDaemon.Service.Ingestion.LevelChecks;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using Microsoft.Extensions.Logging;

namespace HydroDaemon.Service.Ingestion;

/// <summary>
/// Appends messages to the journal for many senders at once, and hands them on to the projection. Whatever arrives
/// during one commit goes into the next, so the cost of writing to disk is shared.
/// </summary>
internal sealed partial class JournalWriter : IAsyncDisposable
{
    private const int MaxEntriesPerCommit = 500;

    private readonly Channel<PendingEntry> queue = Channel.CreateUnbounded<PendingEntry>(new() { SingleReader = true });
    private readonly LevelScreening levelScreening = new();
    private readonly Journal journal;
    private readonly JournalProjector projector;
    private readonly ILogger<JournalWriter> logger;
    private readonly Task commitLoop;

    public JournalWriter(Journal journal, JournalProjector projector, ILogger<JournalWriter> logger)
    {
        this.journal = journal;
        this.projector = projector;
        this.logger = logger;

        // This is no hosted service, since commands write without a host, and since it must outlast every sender.
        commitLoop = CommitUntilDisposedAsync();
    }

    /// <summary>Completes once the entry is on disk.</summary>
    public Task<AppendedEntry> AppendAsync(DecodedEntry decoded)
    {
        var pending = new PendingEntry(decoded);
        var isQueued = queue.Writer.TryWrite(pending);
        ObjectDisposedException.ThrowIf(!isQueued, this);
        return pending.Outcome.Task;
    }

    public async ValueTask DisposeAsync()
    {
        queue.Writer.TryComplete();
        await commitLoop;
    }

    private async Task CommitUntilDisposedAsync()
    {
        while (await queue.Reader.WaitToReadAsync().ConfigureAwait(false))
        {
            var batch = TakeBatch();
            try
            {
                await CommitAsync(batch);
            }
            catch (Exception exception)
            {
                foreach (var pending in batch)
                {
                    pending.Outcome.TrySetException(exception);
                }
            }
        }
    }

    private List<PendingEntry> TakeBatch()
    {
        var batch = new List<PendingEntry>();
        while (batch.Count < MaxEntriesPerCommit && queue.Reader.TryRead(out var pending))
        {
            batch.Add(pending);
        }

        return batch;
    }

    private async Task CommitAsync(List<PendingEntry> batch)
    {
        await ScreenLevelsAsync(batch);
        var entries = batch.ConvertAll(pending => pending.Decoded.Entry);
        var results = await journal.AppendAsync(entries, CancellationToken.None);

        var committed = new List<DecodedEntry>(batch.Count);
        foreach (var (pending, result) in batch.Zip(results))
        {
            if (result.Status == AppendStatus.New)
            {
                committed.Add(pending.Decoded.WithPosition(result.Position));
            }
        }

        await ApplyToProjectionAsync(committed);
        foreach (var (pending, result) in batch.Zip(results))
        {
            pending.Outcome.SetResult(new AppendedEntry(result.Status, pending.Decoded));
        }
    }

    // Only here is it known which levels come before another, in a burst or from another instance.
    private async Task ScreenLevelsAsync(List<PendingEntry> batch)
    {
        var levels = batch.FindAll(pending => pending.Decoded.Content is ReservoirLevel);
        if (levels.Count == 0)
        {
            return;
        }

        var screened = await projector.ReadAsync(
            projection => levelScreening.Screen(projection, levels.Select(pending => pending.Decoded)),
            CancellationToken.None
        );
        foreach (var (pending, decoded) in levels.Zip(screened))
        {
            pending.Decoded = decoded;
        }
    }

    // The entries are stored by now, so their senders must hear that whatever happens here.
    private async Task ApplyToProjectionAsync(List<DecodedEntry> committed)
    {
        try
        {
            await projector.ApplyCommittedAsync(committed);
        }
        catch (Exception exception)
        {
            LogApplyFailed(exception);
        }
    }

    [LoggerMessage(LogLevel.Error, "A stored message could not be applied")]
    private partial void LogApplyFailed(Exception exception);

    private sealed class PendingEntry(DecodedEntry decoded)
    {
        public DecodedEntry Decoded { get; set; } = decoded;

        public TaskCompletionSource<AppendedEntry> Outcome { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
