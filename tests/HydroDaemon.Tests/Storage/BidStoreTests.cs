using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Bidding;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Servers;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class BidStoreTests(PrivateServers servers)
{
    private const string BidId = BidRoutineTests.Id;

    private static readonly string November =
        $"'case':'plant','product':'secondary','start':'{At("2025-11-01")}','end':'{At("2025-12-01")}'";

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task A_bid_keeps_its_approval_and_its_corrected_result_for_as_long_as_it_is_kept(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        await using var rig = await StartBeforeGateClosureAsync(database);
        await rig.SendAsync(
            "2025-10-24T21:00",
            "bid-approval",
            $"'case':'plant','bidId':'{BidId}','revision':1,'by':'desk'"
        );
        await rig.SendAsync("2025-10-25T08:00", "reserve-result", $"'id':'wrong',{November},'mw':10,'price':300");
        await rig.SendAsync("2025-10-25T09:00", "reserve-result", $"'replaces':'wrong',{November},'mw':48,'price':300");
        var policy = new RetentionPolicy(Keep: Duration.FromDays(5), KeepBids: Duration.FromDays(400));
        var store = new BidStore(database);

        await policy.ApplyAsync(database, At("2026-06-01"), inUse: [], CancellationToken.None);

        var bid = Assert.Single(await store.ListBeforeAsync("plant", time: null, count: 5, CancellationToken.None));
        Assert.Equal("desk", Assert.Single(bid.Approvals).By);
        Assert.Equal(48, Assert.Single(bid.Results).Mw);

        await policy.ApplyAsync(database, At("2027-06-01"), inUse: [], CancellationToken.None);

        Assert.Null(await store.FindAsync("plant", BidId, CancellationToken.None));
    }

    [Fact]
    public async Task A_held_correction_replaces_a_result_once_it_is_released()
    {
        await using var rig = await StartBeforeGateClosureAsync(database: null);
        await rig.SendAsync("2025-10-25T08:00", "reserve-result", $"'id':'wrong',{November},'mw':10,'price':300");

        // It is held because the plant has no 500 MW.
        var correction = $"'id':'huge','replaces':'wrong',{November},'mw':500,'price':300";
        await rig.SendAsync("2025-10-25T09:00", "reserve-result", correction);
        Assert.Equal([10], await ReadAwardedMwAsync(rig));

        await rig.SendAsync("2025-10-25T09:00", "release", "'heldId':'huge','by':'desk'");
        Assert.Equal([500], await ReadAwardedMwAsync(rig));
    }

    private static Task<DaemonRig> StartBeforeGateClosureAsync(Database? database) =>
        DaemonRig.StartAsync(ReplanTests.Patient + ReserveDearInNovember, "2025-10-24T20:00", database);

    private static async Task<IEnumerable<double>> ReadAwardedMwAsync(DaemonRig rig)
    {
        var bid = await rig.Get<BidStore>().FindAsync("plant", BidId, CancellationToken.None);
        Assert.NotNull(bid);
        return bid.Results.Select(result => result.Mw);
    }
}
