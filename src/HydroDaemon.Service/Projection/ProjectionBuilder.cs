using HydroDaemon.Service.Projection.Corrections;
using HydroDaemon.Service.Projection.Thinning;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Recovery;
using HydroDaemon.Service.Storage.Thinning;

namespace HydroDaemon.Service.Projection;

/// <summary>Brings a projection to a position of the journal. The result depends on that position alone.</summary>
internal sealed class ProjectionBuilder(Journal journal, JournalLookup lookup, HistoryStore histories)
{
    /// <summary>Applies the entries that a projection lacks, up to a position or the end of the journal.</summary>
    /// <returns>The same projection, or a new one if an entry changes how those before it are read.</returns>
    public async Task<JournalProjection> AdvanceAsync(
        JournalProjection projection,
        long lastPosition,
        CancellationToken cancellation
    )
    {
        if (projection.Position == 0)
        {
            return await BuildAsync(lastPosition, projection.TrustsIssueTimes, cancellation);
        }

        await foreach (var entry in journal.ReadAfterAsync(projection.Position, cancellation))
        {
            if (entry.Position > lastPosition)
            {
                break;
            }

            if (entry.Type is ClockEntry.Type or ThinningEntry.Type or WithdrawalEntry.Type)
            {
                return await BuildAsync(lastPosition, projection.TrustsIssueTimes, cancellation);
            }

            projection.Apply(await DecodedEntry.DecodeAsync(entry, histories, cancellation));
        }

        return projection;
    }

    public async Task<Withdrawals> ReadWithdrawalsAsync(long lastPosition, CancellationToken cancellation) =>
        new(await lookup.ListWithdrawalsAsync(lastPosition, cancellation));

    private async Task<JournalProjection> BuildAsync(
        long lastPosition,
        bool trustsIssueTimes,
        CancellationToken cancellation
    )
    {
        // The end is fixed first, so that no entry is applied which was unknown when the reading began.
        var end = Math.Min(lastPosition, await journal.GetLastPositionAsync(cancellation));
        var projection = new JournalProjection
        {
            Withdrawals = await ReadWithdrawalsAsync(end, cancellation),
            ThinnedRanges = await ThinnedRange.ListAsync(journal, end, cancellation),
            TrustsIssueTimes = trustsIssueTimes,
        };
        var reader = new ThinnedJournal(journal, lookup, histories);
        await foreach (var decoded in reader.ReadAsync(projection.ThinnedRanges, end, cancellation))
        {
            projection.Apply(decoded);
        }

        return projection;
    }
}
