using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Servers;
using NodaTime;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class JournalTests(PrivateServers servers)
{
    private static readonly Instant Now = Synthetic.At("2025-06-02");

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task The_journal_keeps_each_id_once_and_its_text_as_it_was(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var journal = new Journal(database);
        var entry = new JournalEntry(Now, "t", "'; drop table journal; -- é😀", "$body$ @p0")
        {
            Held = "why",
            Expires = Now,
        };
        var withOtherBody = entry with { Body = "other" };
        var withOtherType = entry with { Type = "u" };
        var sentAgainLater = entry with { Time = Now + Duration.FromDays(1) };

        var first = await journal.AppendAsync([entry, entry, withOtherBody], CancellationToken.None);
        var second = await journal.AppendAsync([withOtherType, sentAgainLater], CancellationToken.None);

        Assert.Equal(
            [AppendStatus.New, AppendStatus.Repeat, AppendStatus.Conflict],
            first.Select(result => result.Status)
        );
        Assert.Equal([AppendStatus.Conflict, AppendStatus.Repeat], second.Select(result => result.Status));
        Assert.Equal(entry with { Position = 1 }, Assert.Single(await ReadAfterAsync(journal, position: 0)));
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task Only_new_entries_are_told_their_position(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var journal = new Journal(database);
        await journal.AppendAsync(CreateEntries([7]), CancellationToken.None);

        var results = await journal.AppendAsync(CreateEntries([9, 7, 9, 8]), CancellationToken.None);

        Assert.Equal([2, 0, 0, 3], results.Select(result => result.Position));
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_batch_of_several_pages_keeps_its_order(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var journal = new Journal(database);
        var numbers = Enumerable.Range(1, 1200).ToList();
        var entries = CreateEntries(numbers);

        var results = await journal.AppendAsync(entries, CancellationToken.None);

        Assert.Equal(numbers, results.Select(result => (int)result.Position));
        var expected = entries.Select((entry, index) => entry with { Position = index + 1 });
        Assert.Equal(expected, await ReadAfterAsync(journal, position: 0));
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task Entries_are_found_by_their_positions(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var journal = new Journal(database);
        await journal.AppendAsync(CreateEntries([10, 20, 30]), CancellationToken.None);

        var found = await journal.ReadAtAsync([3, 1], CancellationToken.None);

        Assert.Equal(["10", "30"], found.Select(entry => entry.Id));
        Assert.Empty(await journal.ReadAtAsync([], CancellationToken.None));
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_reader_that_follows_concurrent_writers_misses_nothing(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var journal = new Journal(database);

        // Each writer shares half of its ids with the next, so together they write 0 to 1499.
        int[] firstIds = [0, 300, 600, 900];
        var writers = firstIds.Select(firstId => StartWriterAsync(journal, Enumerable.Range(firstId, 600)));
        var seen = await FollowWritersAsync(journal, Task.WhenAll(writers));

        var expectedIds = Enumerable.Range(0, 1500).Select(id => $"{id}");
        Assert.Equal(expectedIds.Order(), seen.Select(entry => entry.Id).Order());
    }

    private static List<JournalEntry> CreateEntries(IEnumerable<int> ids) =>
        [.. ids.Select(id => new JournalEntry(Now, "t", $"{id}", Body: ""))];

    private static ValueTask<List<JournalEntry>> ReadAfterAsync(Journal journal, long position) =>
        journal.ReadAfterAsync(position, CancellationToken.None).ToListAsync();

    // SQLite's calls never yield, so the writers overlap only if each has a thread of its own.
    private static Task StartWriterAsync(Journal journal, IEnumerable<int> ids) =>
        Task.Factory.StartNew(() => AppendInSmallBatchesAsync(journal, ids), TaskCreationOptions.LongRunning).Unwrap();

    private static async Task AppendInSmallBatchesAsync(Journal journal, IEnumerable<int> ids)
    {
        foreach (var batch in ids.Chunk(6))
        {
            await journal.AppendAsync(CreateEntries(batch), CancellationToken.None);
        }
    }

    /// <summary>Keeps reading on from the last position that it saw, until the writers are done.</summary>
    private static async Task<List<JournalEntry>> FollowWritersAsync(Journal journal, Task writers)
    {
        List<JournalEntry> seen = [];
        bool isLastRead;
        do
        {
            isLastRead = writers.IsCompleted;
            var lastPosition = seen.Count == 0 ? 0 : seen[^1].Position;
            seen.AddRange(await ReadAfterAsync(journal, lastPosition));
        } while (!isLastRead);

        await writers;
        return seen;
    }
}
