using HydroDaemon.Contracts;
using HydroDaemon.Planning;
using HydroDaemon.Service.Ingestion.Senders;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;

namespace HydroDaemon.Service.Ingestion.Requests;

/// <summary>Checks requests against the journal as it is now. <see cref="RequestValidator"/> has the rules.</summary>
internal sealed class RequestChecker(JournalProjector projector, JournalLookup lookup) : IDisposable
{
    private readonly SemaphoreSlim gate = new(initialCount: 1);

    /// <summary>
    /// Checks and stores people's decisions one at a time, so that of two that exclude each other the second is
    /// refused. The values of feeds do not wait.
    /// </summary>
    public Task<Receipt> RunInTurnAsync(string type, Func<Task<Receipt>> store, CancellationToken cancellation) =>
        Rights.GetNeededFor(type) == Rights.Feed ? store() : RunAloneAsync(type, store, cancellation);

    /// <summary>
    /// Tells whether the journal has a request's id already. That comes before the checks, since a request that has
    /// had its effect would fail them when it is delivered again.
    /// </summary>
    public async ValueTask<AppendStatus> CompareWithJournalAsync(Message message, CancellationToken cancellation)
    {
        if (!RequestValidator.IsRequest(message) || await lookup.FindAsync(message.Id, cancellation) is not { } entry)
        {
            return AppendStatus.New;
        }

        var content = DecodedEntry.ReadContent(entry);
        var stored = content is WithdrawalEntry withdrawal ? withdrawal.Message : (Message)content;
        return Authorship.HaveSameContent(stored, message) ? AppendStatus.Repeat : AppendStatus.Conflict;
    }

    /// <exception cref="InputException">The message is a request that could have no effect.</exception>
    public async ValueTask<CheckedEntry> CheckAsync(DecodedEntry decoded, CancellationToken cancellation)
    {
        var message = (Message)decoded.Content;
        if (!RequestValidator.IsRequest(message))
        {
            return new CheckedEntry(decoded);
        }

        var namedId = RequestValidator.GetNamedId(message);
        var named = namedId is null ? null : await lookup.FindByPublicIdAsync(namedId, cancellation);
        return await projector.ReadAsync(
            projection => RequestValidator.Validate(decoded, named, projection),
            cancellation
        );
    }

    public void Dispose() => gate.Dispose();

    private async Task<Receipt> RunAloneAsync(string type, Func<Task<Receipt>> store, CancellationToken cancellation)
    {
        await gate.WaitAsync(cancellation);
        try
        {
            var receipt = await store();
            if (type == WithdrawalEntry.Type && receipt.Status == Verdict.Accepted)
            {
                // The next values must not be judged by those that have just been withdrawn.
                await projector.CatchUpAsync(CancellationToken.None);
            }

            return receipt;
        }
        finally
        {
            gate.Release();
        }
    }
}
