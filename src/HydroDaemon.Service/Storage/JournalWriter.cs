using System.Collections.Concurrent;

namespace HydroDaemon.Service.Storage;

/// <summary>Appends for many senders at once: whatever arrives during one commit goes into the next.</summary>
internal sealed class JournalWriter : IDisposable
{
    private const int MostPerCommit = 500;

    private readonly BlockingCollection<(JournalEntry Entry, TaskCompletionSource<AppendStatus> Done)> waiting = [];
    private readonly Journal journal;
    private readonly Thread thread;

    public JournalWriter(Journal journal)
    {
        this.journal = journal;
        thread = new Thread(Commit) { IsBackground = true, Name = "journal" };
        thread.Start();
    }

    /// <summary>Completes once the entry is on disk.</summary>
    public Task<AppendStatus> Append(JournalEntry entry)
    {
        var done = new TaskCompletionSource<AppendStatus>(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting.Add((entry, done));
        return done.Task;
    }

    public void Dispose()
    {
        waiting.CompleteAdding();
        thread.Join();
    }

    private void Commit()
    {
        foreach (var first in waiting.GetConsumingEnumerable())
        {
            List<(JournalEntry Entry, TaskCompletionSource<AppendStatus> Done)> batch = [first];
            while (batch.Count < MostPerCommit && waiting.TryTake(out var next))
            {
                batch.Add(next);
            }

            try
            {
                foreach (var (item, result) in batch.Zip(journal.Append(batch.ConvertAll(item => item.Entry))))
                {
                    item.Done.SetResult(result);
                }
            }
            catch (Exception error)
            {
                batch.ForEach(item => item.Done.TrySetException(error));
            }
        }
    }
}
