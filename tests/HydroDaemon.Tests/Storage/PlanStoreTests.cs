using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Servers;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Storage;

[Collection(nameof(PrivateServers))]
public class PlanStoreTests(PrivateServers servers)
{
    private const string Today = "2025-06-02";

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task Work_from_an_outdated_state_is_neither_stored_nor_published(string kind)
    {
        using var database = await servers.CreateDatabaseAsync(kind);
        await using var rig = await DaemonRig.StartAsync(Plant, Today, database);
        await rig.RunUntilAsync(Today);
        var state = await rig.Plans.GetStateAsync("plant", CancellationToken.None);
        var firstPlan = await rig.GetLatestPlanAsync();
        var otherInstance = new PlanStore(database);
        Assert.Equal(firstPlan.Id, (await otherInstance.FindLatestAsync("plant", CancellationToken.None))?.Id);

        Assert.True(await TrySaveSecondPlanAsync(rig.Plans, "quick"));
        Assert.False(await TrySaveSecondPlanAsync(otherInstance, "slow"));
        Assert.False(await TrySaveFirstStateAsync(otherInstance, "slower"));

        Assert.Equal("quick", (await otherInstance.FindAsync("plant", sequence: 2, CancellationToken.None))?.Id);
        Assert.Equal("quick", (await otherInstance.FindLatestAsync("plant", CancellationToken.None))?.Id);
        Assert.Equal(["quick"], await DrainOutboxAsync(database));

        Task<bool> TrySaveSecondPlanAsync(PlanStore store, string id)
        {
            var nextState = state with { Sequence = 2 };
            var plan = firstPlan with { Sequence = 2, Id = id };
            var message = rig.Targets[0] with { Id = id };
            return store.TrySaveAsync("plant", nextState, plan, [message], bids: [], CancellationToken.None);
        }

        Task<bool> TrySaveFirstStateAsync(PlanStore store, string id)
        {
            var message = rig.Targets[0] with { Id = id };
            return store.TrySaveAsync("plant", CaseState.New, plan: null, [message], bids: [], CancellationToken.None);
        }
    }

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task Every_plan_can_be_computed_again_through_edits_and_corrections(string kind)
    {
        var caseText = ReplanTests.Patient + Reserve;
        var editedText = ReplanTests.Patient.Replace("maxMw: 120", "maxMw: 100") + Reserve;
        using var database = await servers.CreateDatabaseAsync(kind);
        await using var rig = await DaemonRig.StartAsync(caseText, "2025-06-22T08:00", database);

        await rig.SendLevelAsync("2025-06-22T09:00", 30, ",'id':'first'");
        await rig.SendDayAsync("2025-06-23T06:00", "river", "2025-06-22", 14);
        await rig.RunUntilAsync("2025-06-23T07:00");
        await rig.RestartAsync(editedText, "2025-06-23T08:00");
        await rig.SendLevelAsync("2025-06-24T09:00", 31, ",'replaces':'first'");
        await rig.RunUntilAsync("2025-06-25");

        Assert.Contains("the case was edited", await rig.GetPlanReasonsAsync());
        foreach (var targets in rig.Targets)
        {
            await StoredPlanAssert.IsReproducibleAsync(rig, targets.PlanId);
        }
    }

    /// <returns>The ids of the messages that were waiting.</returns>
    private static async Task<List<string>> DrainOutboxAsync(Database database)
    {
        List<string> ids = [];
        await new Outbox(database).DrainAsync(SendAsync, At(Today), CancellationToken.None);
        return ids;

        Task SendAsync(OutgoingMessage message, CancellationToken cancellation)
        {
            ids.Add(message.Id);
            return Task.CompletedTask;
        }
    }
}
