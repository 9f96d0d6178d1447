using System.Data.Common;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Thinning;
using NodaTime;

namespace HydroDaemon.Service.Storage.Recovery;

/// <summary>What was stored with a time that has not come yet, within the caller's transaction.</summary>
internal sealed class FutureRecords(DbConnection connection, Instant now)
{
    // A bid that was prepared less early than this is one for the coming gate, and a trader may have acted on it.
    private static readonly Duration MaxLeadOfKeptBid = Duration.FromDays(2);

    private readonly long nowMilliseconds = now.ToUnixTimeMilliseconds();

    /// <summary>Returns the first and the last time in the future, or null if all are within the tolerance.</summary>
    public async Task<Interval?> FindSpanAsync(CancellationToken cancellation)
    {
        const string SelectTimes = """
            select time from plans where time > @now
            union select min(time) from journal where time > @now
            union select max(time) from journal where time > @now
            """;

        var parameters = new { now = (now + ClockEntry.Tolerance).ToUnixTimeMilliseconds() };
        var stamps = await connection.QueryListAsync<long?>(SelectTimes, parameters, cancellation);
        var times = stamps.OfType<long>().Select(Instant.FromUnixTimeMilliseconds).ToList();
        foreach (var state in (await ReadStatesAsync(cancellation)).Values)
        {
            if (state.Failure?.Time > now + ClockEntry.Tolerance)
            {
                times.Add(state.Failure.Time);
            }
        }

        return times.Count > 0 ? new Interval(times.Min(), times.Max()) : null;
    }

    /// <summary>Tells a clock that was ahead from one that is behind now, whose records must be left alone.</summary>
    /// <remarks>
    /// A jump ahead leaves few records, or a gap between the present and them. A clock that has fallen behind has days
    /// of records before it: they begin at once, or the site's first plan is among them.
    /// </remarks>
    public async Task<bool> ComeFromJumpAsync(Interval span, CancellationToken cancellation)
    {
        if (span.Duration <= RetentionClock.MaxGapBetweenPlans)
        {
            return true;
        }

        const string CountEarlier = "select count(*) from plans where time <= @nowMilliseconds";
        var earlierPlans = await connection.QuerySingleAsync<long>(CountEarlier, new { nowMilliseconds }, cancellation);
        return earlierPlans > 0 && span.Start - now > RetentionClock.MaxGapBetweenPlans;
    }

    /// <summary>Removes what was thinned by the wrong time. The entries that it stood for are all still there.</summary>
    public Task RemoveThinningsAsync(CancellationToken cancellation)
    {
        const string DeleteThinnings = $"""
            delete from journal
            where type = '{ThinningEntry.Type}'
              and position >= (select min(ahead.position) from journal ahead where ahead.time > @nowMilliseconds)
            """;

        return connection.ExecuteAsync(DeleteThinnings, new { nowMilliseconds }, cancellation);
    }

    /// <summary>Gives the messages a time of arrival that is not in the future.</summary>
    /// <returns>How many of them were refused.</returns>
    public async Task<int> RestampMessagesAsync(CancellationToken cancellation)
    {
        // They must not become newer than what has arrived since the clock came back, which may correct them.
        const string RestampJournal = """
            update journal
            set time = coalesce((select min(later.time) from journal later
                                 where later.time <= @nowMilliseconds
                                   and later.position > (select max(ahead.position) from journal ahead
                                                         where ahead.time > @nowMilliseconds)),
                                @nowMilliseconds)
            where time > @nowMilliseconds
            """;
        const string RestampRefused = "update refused set time = @nowMilliseconds where time > @nowMilliseconds";

        await connection.ExecuteAsync(RestampJournal, new { nowMilliseconds }, cancellation);
        return await connection.ExecuteAsync(RestampRefused, new { nowMilliseconds }, cancellation);
    }

    /// <summary>Takes each case back to its last plan that is not in the future. The outbox keeps what was said.</summary>
    public async Task WithdrawPlansAsync(CancellationToken cancellation)
    {
        // A new version makes every solve fail to save that began before this, and locks the cases against others.
        await connection.ExecuteAsync("update cases set version = version + 1", parameters: null, cancellation);

        foreach (var (caseName, state) in await ReadStatesAsync(cancellation))
        {
            var sequence = await RemovePlansAsync(caseName, cancellation);
            var revisions = await RemoveBidsAsync(caseName, sequence, state.WithdrawnRevisions, cancellation);
            var rewound = state with
            {
                Version = state.Version + 1,
                Sequence = sequence,
                Failure = null,
                WithdrawnSequence = Math.Max(state.Sequence, state.WithdrawnSequence ?? 0),
                WithdrawnRevisions = revisions,
            };

            const string UpdateState = "update cases set state = @json where name = @caseName";
            await connection.ExecuteAsync(UpdateState, new { caseName, json = WireJson.Write(rewound) }, cancellation);
        }
    }

    private async Task<Dictionary<string, CaseState>> ReadStatesAsync(CancellationToken cancellation)
    {
        const string SelectStates = "select name, state from cases";
        var rows = await connection.QueryListAsync<StateRow>(SelectStates, parameters: null, cancellation);
        return rows.ToDictionary(row => row.Name, row => WireJson.Read<CaseState>(row.State));
    }

    /// <returns>The sequence of the last plan that stays, or 0.</returns>
    private async Task<long> RemovePlansAsync(string caseName, CancellationToken cancellation)
    {
        const string DeletePlans = "delete from plans where case_name = @caseName and time > @nowMilliseconds";
        const string SelectLast = "select coalesce(max(sequence), 0) from plans where case_name = @caseName";

        // The plan that followed it may have marked it as the last before a gate that is still open.
        const string Unmark = "update plans set bid = 0 where case_name = @caseName and sequence = @sequence";

        await connection.ExecuteAsync(DeletePlans, new { caseName, nowMilliseconds }, cancellation);
        var sequence = await connection.QuerySingleAsync<long>(SelectLast, new { caseName }, cancellation);
        await connection.ExecuteAsync(Unmark, new { caseName, sequence }, cancellation);
        return sequence;
    }

    /// <summary>Removes the revisions that came far too early, and counts the others as made by now.</summary>
    /// <returns>The highest revision that was ever removed, by the id of the bid.</returns>
    private async Task<Dictionary<string, int>> RemoveBidsAsync(
        string caseName,
        long sequence,
        IReadOnlyDictionary<string, int>? removedBefore,
        CancellationToken cancellation
    )
    {
        const string FarTooEarly = "bids where case_name = @caseName and prepared > @keptUntil";
        const string SelectRevisions = $"select id, revision from {FarTooEarly} order by revision";
        const string RestampBids = """
            update bids set prepared = @nowMilliseconds, sequence = @sequence
            where case_name = @caseName and sequence > @sequence
            """;

        var early = new { caseName, keptUntil = (now + MaxLeadOfKeptBid).ToUnixTimeMilliseconds() };
        var removed = removedBefore?.ToDictionary() ?? [];
        foreach (var row in await connection.QueryListAsync<RevisionRow>(SelectRevisions, early, cancellation))
        {
            removed[row.Id] = (int)row.Revision;
        }

        await connection.ExecuteAsync($"delete from {FarTooEarly}", early, cancellation);
        await connection.ExecuteAsync(
            RestampBids,
            new
            {
                caseName,
                sequence,
                nowMilliseconds,
            },
            cancellation
        );
        return removed;
    }

    private sealed record StateRow(string Name, string State);

    private sealed record RevisionRow(string Id, long Revision);
}
