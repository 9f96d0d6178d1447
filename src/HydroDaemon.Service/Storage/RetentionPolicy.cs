using System.Data.Common;
using Dapper;
using HydroDaemon.Files.Formats;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>Removes what is old, but nothing that a kept plan or a future one rests on.</summary>
/// <param name="KeepBids">For bids with their approvals and results, and the last plan before each gate closure.</param>
internal sealed record RetentionPolicy(Duration Keep, Duration KeepBids)
{
    public static readonly RetentionPolicy Default = new(Duration.FromDays(400), Duration.FromDays(3653));

    private const int MostRefused = 10_000;

    /// <param name="inUse">The entries that stand now, the values of series aside.</param>
    /// <returns>The number of rows removed.</returns>
    public int Apply(Database database, Instant now, IReadOnlyCollection<long> inUse) =>
        database.Write(
            connection =>
            {
                var times = new
                {
                    now = now.ToUnixTimeMilliseconds(),
                    old = (now - Keep).ToUnixTimeMilliseconds(),
                    oldBid = (now - KeepBids).ToUnixTimeMilliseconds(),
                };

                // A plan is computed again from the one before it, so that one stays too.
                var removed = connection.Execute(
                    """
                    delete from plans where time < @old
                        and exists (select 1 from plans later where later.case_name = plans.case_name and later.sequence > plans.sequence + 1)
                        and not exists (
                            select 1 from plans kept
                            where kept.case_name = plans.case_name and kept.sequence in (plans.sequence, plans.sequence + 1)
                                and (kept.time >= @old or (kept.bid = 1 and kept.time >= @oldBid)))
                    """,
                    times
                );
                removed += connection.Execute(
                    """
                    delete from outbox where time < @old and sent is not null
                        and not exists (select 1 from plans where plans.case_name = outbox.case_name and plans.time = outbox.time)
                    """,
                    times
                );
                removed += connection.Execute(
                    "delete from bids where delivery_end < @oldBid and delivery_end < @old",
                    times
                );
                removed += connection.Execute(
                    $"delete from refused where time < @old or number <= (select max(number) from refused) - {MostRefused}",
                    times
                );
                const string Expired = """
                    from journal where time < @old and expires < @now
                        and not exists (select 1 from plans where plans.position >= journal.position and plans.time < journal.expires)
                    """;
                var imports = connection
                    .Query<string>($"select body {Expired} and type = '{ImportEntry.Type}'", times)
                    .AsList();
                removed += connection.Execute($"delete {Expired}", times);
                return removed
                    + RemoveFiles(connection, imports.Select(body => WireJson.Read<ImportEntry>(body).Digest))
                    + RemoveFacts(connection, times.old, inUse);
            },
            WriteQueue.Retention
        );

    // A correction or a release stays for as long as what it names, which would otherwise come back or be lost.
    private static int RemoveFacts(DbConnection connection, long old, IReadOnlyCollection<long> inUse)
    {
        var used = connection
            .Query<string>("select distinct uses from plans")
            .SelectMany(WireJson.Read<long[]>)
            .Concat(inUse)
            .ToHashSet();
        var spent = connection
            .Query<(long Position, string Type, string? Body)>(
                $"""
                select position, type, case when type = '{HistoryEntry.Type}' then body end from journal
                where time < @old and expires is null and not exists (select 1 from journal named where named.id = journal.replaces)
                and not ({BidStore.RecordTypes} and time >= coalesce((select min(prepared) from bids), @old))
                """,
                new { old }
            )
            .Where(entry => !used.Contains(entry.Position))
            .ToList();
        foreach (var page in spent.Chunk(500))
        {
            connection.Execute(
                $"delete from journal where position in ({string.Join(", ", page.Select(entry => entry.Position))})"
            );
        }

        return spent.Count
            + RemoveFiles(
                connection,
                spent
                    .Where(entry => entry.Body is not null)
                    .Select(entry => WireJson.Read<HistoryEntry>(entry.Body!).Digest)
            );
    }

    private static int RemoveFiles(DbConnection connection, IEnumerable<string> digests) =>
        connection.Execute(
            $"""
            delete from histories where digest = @Digest
                and not exists (select 1 from journal where type in ('{HistoryEntry.Type}', '{ImportEntry.Type}') and body like @pattern)
            """,
            digests.Select(digest => new { Digest = digest, pattern = $"%{digest}%" }).ToList()
        );
}
