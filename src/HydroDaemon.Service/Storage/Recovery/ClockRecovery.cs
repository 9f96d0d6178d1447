using System.Data.Common;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage.Recovery;

/// <summary>Brings a site back to the present after its clock was ahead.</summary>
internal sealed class ClockRecovery(Database database, Journal journal, IClock clock)
{
    /// <summary>Does it in one transaction, which ends with a <see cref="ClockEntry"/> in the journal.</summary>
    /// <returns>That entry, or null if nothing is in the future, or if it is the clock that is behind.</returns>
    public Task<ClockEntry?> ReturnToPresentAsync(CancellationToken cancellation) =>
        database.WriteAsync(WriteQueue.Journal, connection => RewindAsync(connection, cancellation), cancellation);

    private async Task<ClockEntry?> RewindAsync(DbConnection connection, CancellationToken cancellation)
    {
        var now = Instant.FromUnixTimeMilliseconds(clock.GetCurrentInstant().ToUnixTimeMilliseconds());
        var records = new FutureRecords(connection, now);
        var found = await records.FindSpanAsync(cancellation);
        if (found is not { } span || !await records.ComeFromJumpAsync(span, cancellation))
        {
            return null;
        }

        await records.RemoveThinningsAsync(cancellation);
        var refused = await records.RestampMessagesAsync(cancellation);
        await records.WithdrawPlansAsync(cancellation);

        // The tab keeps this id apart from those of messages, which hold no control characters.
        var correction = new ClockEntry(now, span.End, refused);
        var id = $"{ClockEntry.Type}\t{now.ToUnixTimeMilliseconds()}\t{span.End.ToUnixTimeMilliseconds()}";
        var entry = new JournalEntry(now, ClockEntry.Type, id, WireJson.Write(correction));
        await journal.AppendInTransactionAsync(connection, [entry], cancellation);
        return correction;
    }
}
