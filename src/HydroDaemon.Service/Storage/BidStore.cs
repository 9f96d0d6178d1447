using System.Collections.Concurrent;
using System.Data.Common;
using System.Text;
using Dapper;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>The revisions of bids, which never change, joined with the approvals and results in the journal.</summary>
internal sealed class BidStore(Database database)
{
    /// <summary>The types of journal entry that belong to the record of a bid, as SQL.</summary>
    public const string RecordTypes = "type in ('bid-approval', 'reserve-result')";

    private readonly ConcurrentDictionary<(string Id, long Revision), BidDocument> recent = [];

    public static void Add(DbConnection connection, long sequence, IEnumerable<BidDocument> bids) =>
        connection.Execute(
            """
            insert into bids (case_name, id, revision, sequence, prepared, deadline, delivery_end, document)
            values (@Case, @Id, @Revision, @sequence, @prepared, @deadline, @end, @document)
            """,
            bids.Select(bid => new
                {
                    bid.Case,
                    bid.Id,
                    bid.Revision,
                    sequence,
                    prepared = bid.PreparedAt.ToUnixTimeMilliseconds(),
                    deadline = bid.Deadline.ToUnixTimeMilliseconds(),
                    end = bid.Ladders.Max(ladder => ladder.End).ToUnixTimeMilliseconds(),
                    document = Compression.From(Encoding.UTF8.GetBytes(WireJson.Write(bid))),
                })
                .ToList()
        );

    public BidRecord? Get(string name, string id) => Records(name, "id = @id", new { id }).SingleOrDefault();

    /// <summary>The bids with the latest deadlines before a time, the latest first.</summary>
    public List<BidRecord> Before(string name, Instant? time, int count) =>
        [
            .. Records(
                    name,
                    "deadline in (select distinct deadline from bids where case_name = @name and deadline < @time order by deadline desc limit @count)",
                    new { time = time?.ToUnixTimeMilliseconds() ?? long.MaxValue, count }
                )
                .AsEnumerable()
                .Reverse(),
        ];

    /// <summary>The bids whose delivery is not over, as they stood after a plan and an entry of the journal.</summary>
    public List<BidRecord> Running(Case planningCase, Instant now, long sequence, long position) =>
        planningCase.Portfolio.Reserves.Count == 0
            ? []
            : Records(
                planningCase.Name,
                "delivery_end > @now and sequence <= @sequence",
                new { now = now.ToUnixTimeMilliseconds(), sequence },
                position
            );

    private List<BidRecord> Records(string name, string condition, object values, long position = long.MaxValue) =>
        database.Read(connection =>
        {
            var parameters = new DynamicParameters(values);
            parameters.Add("name", name);
            var bids = connection
                .Query<(string Id, long Revision)>(
                    $"select id, revision from bids where case_name = @name and {condition} order by deadline, revision",
                    parameters
                )
                .Select(key => Document(connection, key))
                .ToList();
            var entries =
                bids.Count == 0
                    ? []
                    : connection
                        .Query<(long Time, string Type, string Body, string? Held, string? Replaces, string Id)>(
                            $"""
                            select time, type, body, held, replaces, id from journal
                            where {RecordTypes} and time between @from and @to and position <= @position order by position
                            """,
                            new
                            {
                                from = bids.Min(bid => bid.PreparedAt).ToUnixTimeMilliseconds(),
                                to = (
                                    bids.Max(bid => bid.Ladders.Max(ladder => ladder.End)) + Journal.Grace
                                ).ToUnixTimeMilliseconds(),
                                position,
                            }
                        )
                        .ToList();
            var replaced = entries.Where(entry => entry.Held is null).Select(entry => entry.Replaces).ToHashSet();
            var approvals = entries
                .Where(entry => entry.Type == "bid-approval")
                .Select(entry => (entry.Time, Message: WireJson.Read<BidApproval>(entry.Body)))
                .ToLookup(
                    one => one.Message.BidId,
                    one => new Approval(
                        Instant.FromUnixTimeMilliseconds(one.Time),
                        one.Message.Id,
                        one.Message.Revision,
                        one.Message.By,
                        one.Message.Withdraw
                    )
                );
            var results = entries
                .Where(entry =>
                    entry.Type == "reserve-result"
                    && !replaced.Contains(entry.Id)
                    && (entry.Held is null || IsReleased(entry.Id))
                )
                .Select(entry => WireJson.Read<ReserveResult>(entry.Body))
                .Where(result => result.Case == name)
                .ToList();
            return bids.GroupBy(bid => bid.Id)
                .Select(revisions => new BidRecord(
                    [.. revisions],
                    [.. approvals[revisions.Key]],
                    results.FindAll(result =>
                        revisions.Any(bid => bid.Ladders.Any(ladder => BidRecord.IsResultFor(result, ladder)))
                    )
                ))
                .ToList();

            bool IsReleased(string id) =>
                connection.QueryFirstOrDefault<string>(
                    "select body from journal where type = 'release' and replaces = @id and position <= @position order by position",
                    new { id, position }
                )
                    is { } verdict
                && !WireJson.Read<Release>(verdict).Discard;
        });

    // The running bids are looked at every few seconds.
    private BidDocument Document(DbConnection connection, (string Id, long Revision) key)
    {
        if (recent.Count > 200)
        {
            recent.Clear();
        }

        return recent.GetOrAdd(key, _ =>
            WireJson.Read<BidDocument>(
                Encoding.UTF8.GetString(
                    Compression.Open(
                        connection.QuerySingle<byte[]>(
                            "select document from bids where id = @Id and revision = @Revision",
                            new { key.Id, key.Revision }
                        )
                    )
                )
            )
        );
    }
}
