using System.Collections.Concurrent;
using System.Data.Common;
using HydroDaemon.Files.Bids;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Storage.Databases;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>Stores the revisions of bids, and joins them with their approvals and results in the journal.</summary>
internal sealed class BidStore(Database database)
{
    // This is far more than are running at once. Only paging through old bids fills the cache.
    private const int MaxCachedRevisions = 200;

    private const long EndOfJournal = long.MaxValue;

    // The running bids are looked at every few seconds, and a revision never changes.
    private readonly ConcurrentDictionary<RevisionKey, BidDocument> cachedRevisions = [];

    /// <summary>Adds revisions of bids within the caller's transaction.</summary>
    /// <param name="sequence">The sequence number of the plan that they were made from.</param>
    public static Task AddAsync(
        DbConnection connection,
        long sequence,
        IEnumerable<BidDocument> bids,
        CancellationToken cancellation
    )
    {
        const string InsertBid = """
            insert into bids (case_name, id, revision, sequence, prepared, deadline, delivery_end, document)
            values (@Case, @Id, @Revision, @sequence, @prepared, @deadline, @deliveryEnd, @document)
            """;

        var rows = bids.Select(bid => new
        {
            bid.Case,
            bid.Id,
            bid.Revision,
            sequence,
            prepared = bid.PreparedAt.ToUnixTimeMilliseconds(),
            deadline = bid.Deadline.ToUnixTimeMilliseconds(),
            deliveryEnd = GetDeliveryEnd(bid).ToUnixTimeMilliseconds(),
            document = Compression.CompressJson(bid),
        });
        return connection.ExecuteAsync(InsertBid, rows.ToList(), cancellation);
    }

    public async Task<BidRecord?> FindAsync(string caseName, string bidId, CancellationToken cancellation)
    {
        var parameters = new { caseName, bidId };
        var records = await ListWhereAsync(caseName, "id = @bidId", parameters, EndOfJournal, cancellation);
        return records.SingleOrDefault();
    }

    /// <summary>Lists the bids for the latest deadlines before a time, the latest first.</summary>
    /// <param name="time">Null for the latest of all.</param>
    /// <param name="count">The number of deadlines.</param>
    public async Task<List<BidRecord>> ListBeforeAsync(
        string caseName,
        Instant? time,
        int count,
        CancellationToken cancellation
    )
    {
        const string HasLateDeadline = """
            deadline in (
                select distinct deadline from bids
                where case_name = @caseName and deadline < @before
                order by deadline desc limit @count)
            """;

        var before = time?.ToUnixTimeMilliseconds() ?? long.MaxValue;
        var parameters = new
        {
            caseName,
            before,
            count,
        };
        var records = await ListWhereAsync(caseName, HasLateDeadline, parameters, EndOfJournal, cancellation);
        records.Reverse();
        return records;
    }

    /// <summary>Lists the bids whose delivery is not over, as they stood after a plan and a journal entry.</summary>
    public async Task<List<BidRecord>> ListRunningAsync(
        Case planningCase,
        Instant now,
        long sequence,
        long position,
        CancellationToken cancellation
    )
    {
        const string IsRunning = "delivery_end > @now and sequence <= @sequence";
        if (planningCase.Portfolio.Reserves.Count == 0)
        {
            return [];
        }

        var parameters = new
        {
            caseName = planningCase.Name,
            now = now.ToUnixTimeMilliseconds(),
            sequence,
        };
        return await ListWhereAsync(planningCase.Name, IsRunning, parameters, position, cancellation);
    }

    private static Instant GetDeliveryEnd(BidDocument bid) => bid.Ladders.Max(ladder => ladder.End);

    /// <summary>Lists a case's bids that meet an SQL condition, the earliest deadline first.</summary>
    /// <param name="parameters">The condition's parameters, and <c>caseName</c>.</param>
    /// <param name="position">The last journal entry whose approval or result counts.</param>
    private async Task<List<BidRecord>> ListWhereAsync(
        string caseName,
        string condition,
        object parameters,
        long position,
        CancellationToken cancellation
    )
    {
        var sql = $"""
            select id, revision, prepared from bids
            where case_name = @caseName and {condition} order by deadline, revision
            """;
        await using var connection = await database.ConnectAsync(cancellation);
        List<BidDocument> revisions = [];
        var rows = await connection.QueryListAsync<RevisionRow>(sql, parameters, cancellation);
        foreach (var row in rows)
        {
            revisions.Add(await GetRevisionAsync(connection, new RevisionKey(row.Id, row.Revision), cancellation));
        }

        if (revisions.Count == 0)
        {
            return [];
        }

        // No answer comes before its bid was prepared, or later than a result may be corrected.
        var from = Instant.FromUnixTimeMilliseconds(rows.Min(row => row.Prepared));
        var to = revisions.Max(GetDeliveryEnd) + Journal.CorrectionPeriod;
        var answers = await BidAnswers.ReadAsync(connection, caseName, new Interval(from, to), position, cancellation);
        return [.. revisions.GroupBy(bid => bid.Id).Select(group => answers.CreateRecord([.. group]))];
    }

    private async Task<BidDocument> GetRevisionAsync(
        DbConnection connection,
        RevisionKey key,
        CancellationToken cancellation
    )
    {
        const string SelectDocument = "select document from bids where id = @Id and revision = @Revision";
        if (cachedRevisions.TryGetValue(key, out var cached))
        {
            return cached;
        }

        if (cachedRevisions.Count >= MaxCachedRevisions)
        {
            cachedRevisions.Clear();
        }

        var compressed = await connection.QuerySingleAsync<byte[]>(SelectDocument, key, cancellation);
        return cachedRevisions.GetOrAdd(key, Compression.DecompressJson<BidDocument>(compressed));
    }

    private sealed record RevisionKey(string Id, long Revision);

    /// <param name="Prepared">Unlike the time in the document, it is corrected after a jump of the clock.</param>
    private sealed record RevisionRow(string Id, long Revision, long Prepared);
}
