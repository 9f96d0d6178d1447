using System.Data.Common;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>Applies a retention policy once, within the caller's transaction.</summary>
/// <remarks>Each step returns the number of rows that it removed.</remarks>
internal sealed class RetentionSweep(DbConnection connection, RetentionPolicy policy, Instant now)
{
    // A faulty sender must not fill the disk, however young its messages are.
    private const int MaxRefusedMessages = 10_000;

    private const int PositionsPerStatement = 500;

    private readonly Cutoffs cutoffs = new(
        Now: now.ToUnixTimeMilliseconds(),
        KeepFrom: (now - policy.Keep).ToUnixTimeMilliseconds(),
        KeepBidsFrom: (now - policy.KeepBids).ToUnixTimeMilliseconds()
    );

    /// <param name="inUse">The positions of the journal entries in force, apart from the values of series.</param>
    public async Task<int> RunAsync(IReadOnlyCollection<long> inUse, CancellationToken cancellation)
    {
        // Plans and bids go first, because those that remain decide what else must stay.
        var removed = await RemovePlansAsync(cancellation);
        removed += await RemoveBidsAsync(cancellation);
        removed += await RemoveSentMessagesAsync(cancellation);
        removed += await RemoveRefusedMessagesAsync(cancellation);
        removed += await RemoveExpiredValuesAsync(cancellation);
        removed += await RemoveUnusedFactsAsync(inUse, cancellation);
        return removed;
    }

    // A plan is computed again from the one before it, so a plan stays if it or its successor is to be kept.
    // For the same reason a case's last two plans stay, however old they are.
    private Task<int> RemovePlansAsync(CancellationToken cancellation)
    {
        const string DeletePlans = """
            delete from plans
            where time < @KeepFrom
                and sequence < (select later.sequence from plans later where later.case_name = plans.case_name
                              order by later.sequence desc limit 1 offset 1)
                and not exists (
                    select 1 from plans kept
                    where kept.case_name = plans.case_name and kept.sequence in (plans.sequence, (select min(later.sequence) from plans later
                                                                       where later.case_name = plans.case_name
                                                                         and later.sequence > plans.sequence))
                                and plans.sequence >= coalesce(kept.skipped_from, kept.sequence - 1)
                        and (kept.time >= @KeepFrom or (kept.bid = 1 and kept.time >= @KeepBidsFrom)))
            """;
        return connection.ExecuteAsync(DeletePlans, cutoffs, cancellation);
    }

    private Task<int> RemoveBidsAsync(CancellationToken cancellation)
    {
        const string DeleteBids = "delete from bids where delivery_end < @KeepBidsFrom and delivery_end < @KeepFrom";
        return connection.ExecuteAsync(DeleteBids, cutoffs, cancellation);
    }

    // What was published with a plan stays as long as the plan.
    private Task<int> RemoveSentMessagesAsync(CancellationToken cancellation)
    {
        const string DeleteMessages = """
            delete from outbox
            where time < @KeepFrom and sent is not null
                and not exists (
                    select 1 from plans where plans.case_name = outbox.case_name and plans.time = outbox.time)
            """;
        return connection.ExecuteAsync(DeleteMessages, cutoffs, cancellation);
    }

    private Task<int> RemoveRefusedMessagesAsync(CancellationToken cancellation)
    {
        var deleteMessages = $"""
            delete from refused
            where time < @KeepFrom or number <= (select max(number) from refused) - {MaxRefusedMessages}
            """;
        return connection.ExecuteAsync(deleteMessages, cutoffs, cancellation);
    }

    // The values of a series stay while a plan remains that knew them and was made before they expired.
    private async Task<int> RemoveExpiredValuesAsync(CancellationToken cancellation)
    {
        const string IsExpired = """
            time < @KeepFrom and expires < @Now
                and not exists (
                    select 1 from plans where plans.position >= journal.position and plans.time < journal.expires)
            """;
        const string SelectImports = $"select body from journal where {IsExpired} and type = '{ImportEntry.Type}'";

        var imports = await connection.QueryListAsync<string>(SelectImports, cutoffs, cancellation);
        var removed = await connection.ExecuteAsync($"delete from journal where {IsExpired}", cutoffs, cancellation);
        var digests = imports.Select(body => WireJson.Read<ImportEntry>(body).Digest);
        return removed + await RemoveUnusedHistoriesAsync(digests, cancellation);
    }

    /// <summary>Removes the old entries that do not expire, unless they are in force or a plan rests on them.</summary>
    private async Task<int> RemoveUnusedFactsAsync(IReadOnlyCollection<long> inUse, CancellationToken cancellation)
    {
        var oldPositions = await FindOldFactsAsync(cancellation);
        var usedByPlans = await FindFactsUsedByPlansAsync(cancellation);
        var unusedPositions = oldPositions.Except(usedByPlans).Except(inUse);

        var removed = 0;
        List<string> histories = [];
        foreach (var positions in unusedPositions.Chunk(PositionsPerStatement))
        {
            var unusedRows = $"journal where position in {Sql.FormatList(positions)}";
            var selectHistories = $"select body from {unusedRows} and type = '{HistoryEntry.Type}'";
            histories.AddRange(
                await connection.QueryListAsync<string>(selectHistories, parameters: null, cancellation)
            );
            removed += await connection.ExecuteAsync($"delete from {unusedRows}", parameters: null, cancellation);
        }

        var digests = histories.Select(body => WireJson.Read<HistoryEntry>(body).Digest);
        return removed + await RemoveUnusedHistoriesAsync(digests, cancellation);
    }

    // A correction or a release stays as long as the entry that it names, which would otherwise come back or be lost.
    // Approvals and results stay as long as a bid that was prepared before them.
    private Task<List<long>> FindOldFactsAsync(CancellationToken cancellation)
    {
        const string SelectPositions = $"""
            select position from journal
            where time < @KeepFrom and expires is null
                and not exists (select 1 from journal named where named.id = journal.replaces)
                and not ({BidAnswers.IsAnswer} and time >= coalesce((select min(prepared) from bids), @KeepFrom))
            """;
        return connection.QueryListAsync<long>(SelectPositions, cutoffs, cancellation);
    }

    private async Task<IEnumerable<long>> FindFactsUsedByPlansAsync(CancellationToken cancellation)
    {
        const string SelectUses = "select distinct uses from plans";
        var jsonArrays = await connection.QueryListAsync<string>(SelectUses, parameters: null, cancellation);
        return jsonArrays.SelectMany(WireJson.Read<long[]>);
    }

    // Entries with equal values share one history, so it goes only with the last entry that names its digest.
    private Task<int> RemoveUnusedHistoriesAsync(IEnumerable<string> digests, CancellationToken cancellation)
    {
        const string DeleteHistory = $"""
            delete from histories
            where digest = @digest
                and not exists (
                    select 1 from journal
                    where type in ('{HistoryEntry.Type}', '{ImportEntry.Type}') and body like @pattern)
            """;
        var candidates = digests.Select(digest => new { digest, pattern = $"%{digest}%" });
        return connection.ExecuteAsync(DeleteHistory, candidates.ToList(), cancellation);
    }

    /// <summary>The statements' parameters, in Unix milliseconds.</summary>
    private sealed record Cutoffs(long Now, long KeepFrom, long KeepBidsFrom);
}
