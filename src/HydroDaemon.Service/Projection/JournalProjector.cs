using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;

namespace HydroDaemon.Service.Projection;

/// <summary>Keeps the <see cref="JournalProjection"/> up with the journal, whichever instance wrote to it.</summary>
internal sealed class JournalProjector(ProjectionBuilder builder, HistoryStore histories) : IDisposable
{
    // A reader that waits for the database holds the lock, and must not hold up the acknowledgement of messages.
    private static readonly TimeSpan MaxCommitDelay = TimeSpan.FromMilliseconds(20);

    private readonly SemaphoreSlim gate = new(initialCount: 1);

    /// <summary>Raised whenever the projection has taken in new entries.</summary>
    public WakeSignal Changed { get; } = new();

    /// <summary>The cases as of the last entry that was applied.</summary>
    public CaseCatalogue Catalogue => Unguarded.Catalogue;

    /// <summary>The projection without its lock. Its remarks say what may be read this way.</summary>
    /// <remarks>Do not keep it, since a withdrawal, a thinning or a return of the clock replaces it.</remarks>
    public JournalProjection Unguarded { get; private set; } = new();

    /// <summary>Applies all new entries, and returns the cases as the journal has them now.</summary>
    public Task<CaseCatalogue> CatchUpAsync(CancellationToken cancellation) =>
        ReadAsync(projection => projection.Catalogue, cancellation);

    /// <summary>Applies all new entries, and reads from the projection while no other thread changes it.</summary>
    public async Task<T> ReadAsync<T>(Func<JournalProjection, T> read, CancellationToken cancellation)
    {
        await gate.WaitAsync(cancellation);
        var knownPosition = Unguarded.Position;
        try
        {
            Unguarded = await builder.AdvanceAsync(Unguarded, lastPosition: long.MaxValue, cancellation);
            await Unguarded.LoadHistoriesAsync(histories, cancellation);
            return read(Unguarded);
        }
        finally
        {
            if (Unguarded.Position != knownPosition)
            {
                Changed.Raise();
            }

            gate.Release();
        }
    }

    /// <summary>Applies messages that this instance has just committed, without reading them back.</summary>
    /// <remarks>
    /// This is only a shortcut. What it leaves out, the next read fetches from the journal: messages that do not follow
    /// the last entry directly, since another instance may have written in between, and all if the lock stays taken.
    /// </remarks>
    public async Task ApplyCommittedAsync(IEnumerable<DecodedEntry> committed)
    {
        if (!await gate.WaitAsync(MaxCommitDelay))
        {
            Changed.Raise();
            return;
        }

        try
        {
            foreach (var decoded in committed)
            {
                // A withdrawal takes a new projection, which the next read builds.
                if (decoded.Entry.Position == Unguarded.Position + 1 && decoded.Content is not WithdrawalEntry)
                {
                    Unguarded.Apply(decoded);
                }
            }
        }
        finally
        {
            gate.Release();
            Changed.Raise();
        }
    }

    public void Dispose() => gate.Dispose();
}
