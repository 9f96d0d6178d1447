using System.Data.Common;
using Dapper;
using NodaTime;

namespace HydroDaemon.Service.Storage;

/// <summary>Something that the daemon was told. What it knows is the sum of these, in the order of their positions.</summary>
/// <param name="Body">JSON in one spelling, so that equal content is equal text.</param>
internal sealed record JournalEntry(Instant Time, string Type, string Id, string Body)
{
    public long Position { get; init; }

    /// <summary>The zone in which the days of a series were counted when it arrived.</summary>
    public string? Zone { get; init; }

    /// <summary>Why it does not count until an operator releases it.</summary>
    public string? Held { get; init; }

    public string? Replaces { get; init; }

    /// <summary>For values of a series, from when no new plan uses them.</summary>
    public Instant? Expires { get; init; }
}

internal enum AppendStatus
{
    New,
    Repeat,
    Conflict,
}

internal sealed class Journal(Database database)
{
    /// <summary>For so long a fact that is over can still matter, or be corrected.</summary>
    public static readonly Duration Grace = Duration.FromDays(60);

    private const int PageSize = 500;

    /// <summary>Stores entries in one transaction. Writers queue, so that a reader never sees a position before an earlier one.</summary>
    public AppendStatus[] Append(IReadOnlyList<JournalEntry> entries) =>
        database.Write(
            connection =>
            {
                var known = entries
                    .Chunk(PageSize)
                    .SelectMany(page => Find(connection, page))
                    .DistinctBy(row => row.Id)
                    .ToDictionary(row => row.Id, row => (row.Type, row.Body));
                AppendStatus[] results =
                [
                    .. entries.Select(entry =>
                        known.TryAdd(entry.Id, (entry.Type, entry.Body)) ? AppendStatus.New
                        : known[entry.Id] == (entry.Type, entry.Body) ? AppendStatus.Repeat
                        : AppendStatus.Conflict
                    ),
                ];
                foreach (var page in entries.Where((_, i) => results[i] == AppendStatus.New).Chunk(PageSize))
                {
                    Insert(connection, page);
                }

                return results;
            },
            WriteQueue.Journal
        );

    public IEnumerable<JournalEntry> After(long position)
    {
        while (true)
        {
            var page = database.Read(connection =>
                connection
                    .Query<Row>(
                        $"select * from journal where position > @position order by position limit {PageSize}",
                        new { position }
                    )
                    .AsList()
            );
            foreach (var row in page)
            {
                position = row.Position;
                yield return row.ToEntry();
            }

            if (page.Count < PageSize)
            {
                yield break;
            }
        }
    }

    public List<JournalEntry> At(long[] positions) =>
        [
            .. database
                .Read(connection =>
                    connection.Query<Row>(
                        $"select * from journal where position in ({string.Join(", ", positions)}) order by position"
                    )
                )
                .Select(row => row.ToEntry()),
        ];

    private IEnumerable<(string Id, string Type, string Body)> Find(DbConnection connection, JournalEntry[] entries) =>
        connection.Query<(string, string, string)>(
            $"select id, type, body from journal where id {database.Among("@ids")}",
            new { ids = Array.ConvertAll(entries, entry => entry.Id) }
        );

    private void Insert(DbConnection connection, JournalEntry[] entries) =>
        database.Insert(
            connection,
            "journal",
            [
                ("time", Array.ConvertAll(entries, entry => entry.Time.ToUnixTimeMilliseconds())),
                ("type", Array.ConvertAll(entries, entry => entry.Type)),
                ("id", Array.ConvertAll(entries, entry => entry.Id)),
                ("body", Array.ConvertAll(entries, entry => entry.Body)),
                ("zone", Array.ConvertAll(entries, entry => entry.Zone)),
                ("held", Array.ConvertAll(entries, entry => entry.Held)),
                ("replaces", Array.ConvertAll(entries, entry => entry.Replaces)),
                ("expires", Array.ConvertAll(entries, entry => entry.Expires?.ToUnixTimeMilliseconds())),
            ]
        );

    private sealed class Row
    {
        public long Position { get; init; }

        public long Time { get; init; }

        public required string Type { get; init; }

        public required string Id { get; init; }

        public required string Body { get; init; }

        public string? Zone { get; init; }

        public string? Held { get; init; }

        public string? Replaces { get; init; }

        public long? Expires { get; init; }

        public JournalEntry ToEntry() =>
            new(Instant.FromUnixTimeMilliseconds(Time), Type, Id, Body)
            {
                Position = Position,
                Zone = Zone,
                Held = Held,
                Replaces = Replaces,
                Expires = Expires is { } expires ? Instant.FromUnixTimeMilliseconds(expires) : null,
            };
    }
}
