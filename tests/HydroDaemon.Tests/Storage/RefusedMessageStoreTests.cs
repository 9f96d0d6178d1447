using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Servers;
using NodaTime;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class RefusedMessageStoreTests(PrivateServers servers)
{
    private static readonly Instant Now = Synthetic.At("2025-06-02");

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_refused_message_is_kept_byte_for_byte(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var store = new RefusedMessageStore(database);

        await store.AddAsync(Now, "a\0b", "half \ud800 a pair", [0, 255, 7], CancellationToken.None);

        var message = Assert.Single(await store.ReadAllAsync(CancellationToken.None).ToListAsync());
        Assert.Equal([0, 255, 7], message.Body);
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task Settling_forgets_a_message_or_gives_it_a_new_reason(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var store = await FillStoreAsync(database, ["first", "second"]);
        var versionBefore = await store.GetVersionAsync(CancellationToken.None);

        await store.SettleAsync(number: 1, reason: null, CancellationToken.None);
        await store.SettleAsync(number: 2, reason: "still wrong", CancellationToken.None);

        var message = Assert.Single(await store.ReadAllAsync(CancellationToken.None).ToListAsync());
        Assert.Equal("still wrong", message.Reason);
        Assert.NotEqual(versionBefore, await store.GetVersionAsync(CancellationToken.None));
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task The_latest_messages_are_listed_first(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        var store = await FillStoreAsync(database, ["first", "second", "third"]);

        var latest = await store.ListLatestAsync(count: 2, CancellationToken.None);

        Assert.Equal(["third", "second"], latest.Select(message => message.Reason));
    }

    private static async Task<RefusedMessageStore> FillStoreAsync(Database database, string[] reasons)
    {
        var store = new RefusedMessageStore(database);
        foreach (var reason in reasons)
        {
            await store.AddAsync(Now, "inflow", reason, body: [1], CancellationToken.None);
        }

        return store;
    }
}
