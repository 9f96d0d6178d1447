using System.Threading.Channels;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Ingestion;

/// <summary>
/// Appends messages to the journal for many senders at once, and hands them on to the projection. Whatever arrives
/// during one commit goes into the next, so the cost of writing to disk is shared.
/// </summary>
internal sealed class JournalWriter : IAsyncDisposable
{
    private const int MaxEntriesPerCommit = 500;

    private readonly Channel<PendingEntry> queue = Channel.CreateUnbounded<PendingEntry>(new() { SingleReader = true });
    private readonly Journal journal;
    private readonly JournalProjector projector;
    private readonly Task commitLoop;

    public JournalWriter(Journal journal, JournalProjector projector)
    {
        this.journal = journal;
        this.projector = projector;

        // This is no hosted service, since commands write without a host, and since it must outlast every sender.
        commitLoop = CommitUntilDisposedAsync();
    }

    /// <summary>Completes once the entry is on disk. Cancelling ends the wait, but may leave the entry stored.</summary>
    public Task<AppendStatus> AppendAsync(DecodedEntry decoded, CancellationToken cancellation)
    {
        var pending = new PendingEntry(decoded);
        var isQueued = queue.Writer.TryWrite(pending);
        ObjectDisposedException.ThrowIf(!isQueued, this);
        return pending.Outcome.Task.WaitAsync(cancellation);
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

        await projector.ApplyCommittedAsync(committed);
        foreach (var (pending, result) in batch.Zip(results))
        {
            pending.Outcome.SetResult(result.Status);
        }
    }

    private sealed record PendingEntry(DecodedEntry Decoded)
    {
        public TaskCompletionSource<AppendStatus> Outcome { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
