using System.Data.Common;
using System.Runtime.CompilerServices;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Service.Storage.Thinning;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>All that the daemon was told. It knows the sum of these entries, in the order of their positions.</summary>
internal sealed class Journal(Database database)
{
    /// <summary>For so long a fact that is over can still matter, or be corrected.</summary>
    public static readonly Duration CorrectionPeriod = Duration.FromDays(60);

    // This bounds the parameters of a statement, and the rows that a reader holds in memory.
    private const int PageSize = 500;

    /// <summary>Stores the entries whose ids are new, in one transaction.</summary>
    /// <remarks>Writers take turns, so that a reader never sees a position before an earlier one.</remarks>
    /// <returns>A result for each entry, in their order.</returns>
    public Task<AppendResult[]> AppendAsync(IReadOnlyList<JournalEntry> entries, CancellationToken cancellation) =>
        database.WriteAsync(
            WriteQueue.Journal,
            connection => AppendInTransactionAsync(connection, entries, cancellation),
            cancellation
        );

    /// <summary>Appends within the caller's transaction, which must be one of <see cref="WriteQueue.Journal"/>.</summary>
    public async Task<AppendResult[]> AppendInTransactionAsync(
        DbConnection connection,
        IReadOnlyList<JournalEntry> entries,
        CancellationToken cancellation
    )
    {
        var contentById = await FindStoredContentAsync(connection, entries, cancellation);
        var results = new AppendResult[entries.Count];
        List<int> newIndexes = [];
        foreach (var (index, entry) in entries.Index())
        {
            var content = new ContentRow(entry.Id, entry.Type, entry.Body);
            if (contentById.TryGetValue(entry.Id, out var earlier))
            {
                var status = earlier == content ? AppendStatus.Repeat : AppendStatus.Conflict;
                results[index] = new AppendResult(status, Position: 0);
            }
            else
            {
                // The same id may come again in this batch.
                contentById.Add(entry.Id, content);
                newIndexes.Add(index);
            }
        }

        foreach (var indexes in newIndexes.Chunk(PageSize))
        {
            var columns = ToColumns(Array.ConvertAll(indexes, index => entries[index]));
            var positions = await database.InsertRowsAsync(connection, DatabaseTable.Journal, columns, cancellation);
            foreach (var (index, position) in indexes.Zip(positions))
            {
                results[index] = new AppendResult(AppendStatus.New, position);
            }
        }

        return results;
    }

    /// <summary>Reads the entries after a position, in order. It holds no connection while the caller works.</summary>
    public async IAsyncEnumerable<JournalEntry> ReadAfterAsync(
        long position,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var selectPage = $"{JournalRow.Select} where position > @position order by position limit {PageSize}";
        List<JournalRow> page;
        do
        {
            page = await database.QueryListAsync<JournalRow>(selectPage, new { position }, cancellation);
            foreach (var row in page)
            {
                position = row.Position;
                yield return row.ToEntry();
            }
        } while (page.Count == PageSize);
    }

    /// <summary>Reads the entries that stand for thinned ranges, up to a position and in order.</summary>
    public async Task<List<JournalEntry>> ReadThinningsAsync(long lastPosition, CancellationToken cancellation)
    {
        // The type is spelled as in the partial index journal_of_thinnings, so that the index is used.
        const string SelectThinnings = $"""
            {JournalRow.Select} where type = '{ThinningEntry.Type}' and position <= @lastPosition order by position
            """;
        var rows = await database.QueryListAsync<JournalRow>(SelectThinnings, new { lastPosition }, cancellation);
        return rows.ConvertAll(row => row.ToEntry());
    }

    /// <summary>Returns the position of the last entry, or 0 if there is none.</summary>
    public Task<long> GetLastPositionAsync(CancellationToken cancellation) =>
        database.QuerySingleAsync<long>("select coalesce(max(position), 0) from journal", null, cancellation);

    /// <summary>Returns the position of the last entry that had come by a time, or 0 if there is none.</summary>
    public Task<long> GetLastPositionByAsync(Instant time, CancellationToken cancellation) =>
        database.QuerySingleOrDefaultAsync<long>(
            "select position from journal where time <= @time order by position desc limit 1",
            new { time = time.ToUnixTimeMilliseconds() },
            cancellation
        );

    /// <summary>Reads the entries at some positions, in the journal's order.</summary>
    public async Task<List<JournalEntry>> ReadAtAsync(long[] positions, CancellationToken cancellation)
    {
        if (positions.Length == 0)
        {
            return [];
        }

        var sql = $"{JournalRow.Select} where position in {Sql.FormatList(positions)} order by position";
        var rows = await database.QueryListAsync<JournalRow>(sql, parameters: null, cancellation);
        return rows.ConvertAll(row => row.ToEntry());
    }

    private static ColumnValues[] ToColumns(JournalEntry[] entries) =>
        [
            new("time", Array.ConvertAll(entries, entry => entry.Time.ToUnixTimeMilliseconds())),
            new("type", Array.ConvertAll(entries, entry => entry.Type)),
            new("id", Array.ConvertAll(entries, entry => entry.Id)),
            new("body", Array.ConvertAll(entries, entry => entry.Body)),
            new("zone", Array.ConvertAll(entries, entry => entry.Zone)),
            new("held", Array.ConvertAll(entries, entry => entry.Held)),
            new("replaces", Array.ConvertAll(entries, entry => entry.Replaces)),
            new("expires", Array.ConvertAll(entries, entry => entry.Expires?.ToUnixTimeMilliseconds())),
        ];

    /// <summary>Finds what the journal already has under the ids of some entries.</summary>
    private async Task<Dictionary<string, ContentRow>> FindStoredContentAsync(
        DbConnection connection,
        IReadOnlyList<JournalEntry> entries,
        CancellationToken cancellation
    )
    {
        var sql = $"select id, type, body from journal where {database.FormatInArray("id", "@ids")}";
        Dictionary<string, ContentRow> contentById = [];
        foreach (var ids in entries.Select(entry => entry.Id).Chunk(PageSize))
        {
            foreach (var row in await connection.QueryListAsync<ContentRow>(sql, new { ids }, cancellation))
            {
                contentById[row.Id] = row;
            }
        }

        return contentById;
    }

    /// <summary>What must be equal for an entry to be a repeat of another.</summary>
    private sealed record ContentRow(string Id, string Type, string Body);
}
