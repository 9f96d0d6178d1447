using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection.Corrections;
using HydroDaemon.Service.Storage.Decisions;
using HydroDaemon.Service.Storage.Thinning;

namespace HydroDaemon.Service.Projection.Thinning;

/// <summary>Tells which thinned ranges have means that a withdrawal, or the end of one, has made wrong.</summary>
internal sealed class RangeWithdrawals
{
    private readonly List<NamedEntry> namedEntries = [];

    private RangeWithdrawals(Withdrawals withdrawals) => Withdrawals = withdrawals;

    public Withdrawals Withdrawals { get; }

    public static async Task<RangeWithdrawals> ReadAsync(
        JournalLookup lookup,
        long lastPosition,
        CancellationToken cancellation
    )
    {
        var entries = await lookup.ListWithdrawalsAsync(lastPosition, cancellation);
        var result = new RangeWithdrawals(new Withdrawals(entries));
        foreach (var entry in entries)
        {
            // Only series have means. A level is either read as it is, or not at all.
            if (entry.Replaces is not { } id || WireJson.Read<WithdrawalEntry>(entry.Body).Series is null)
            {
                continue;
            }

            if (await lookup.FindAsync(id, cancellation) is { } named)
            {
                result.namedEntries.Add(new NamedEntry(named.Position, entry.Position));
            }
        }

        return result;
    }

    public bool Outdate(ThinningEntry thinning)
    {
        var hasNewId = namedEntries.Exists(named =>
            named.WithdrawnAt > thinning.KnownUntil
            && named.Position > thinning.After
            && named.Position <= thinning.Last
        );
        var spans = thinning.Series.SelectMany(series =>
            Withdrawals.FindMeasuredSpans(series.Series, series.Start, series.End, thinning.After)
        );
        var hasNewSpan = spans.Except(thinning.WithdrawnSpans).Any();
        var hasUndoneSpan = !thinning.WithdrawnSpans.All(Withdrawals.HasSpanAt);
        return hasNewId || hasNewSpan || hasUndoneSpan;
    }

    /// <param name="WithdrawnAt">The position of the withdrawal that names it.</param>
    private readonly record struct NamedEntry(long Position, long WithdrawnAt);
}
