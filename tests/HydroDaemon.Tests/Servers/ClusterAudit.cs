using System.Globalization;
using System.Text.Json.Nodes;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Tests.Servers;

/// <summary>Checks that the faults of a cluster have lost nothing, doubled nothing and not changed the plan.</summary>
internal sealed class ClusterAudit(Cluster cluster)
{
    private const string CaseName = "plant";

    // The final plan is recognised by this level, which no other message carries.
    private const double FinalLevel = 77;

    private readonly PlanStore plans = new(cluster.Database);
    private readonly Outbox outbox = new(cluster.Database);
    private readonly CancellationToken cancellation = TestContext.Current.CancellationToken;

    public async Task RunAsync()
    {
        await Wait.UntilAsync(AreAllMessagesJournalledAsync, () => $"all messages:\n{cluster.Logs}");
        var finalPlan = await CauseFinalPlanAsync();
        await Wait.UntilAsync(IsOutboxEmptyAsync, () => $"an empty outbox:\n{cluster.Logs}");

        await AssertEachMessageJournalledOnceAsync();

        var published = await ReceivePublishedAsync();
        AssertCopiesAreIdentical(published);
        await AssertEachPlanPublishedInOrderAsync(published, finalPlan.Sequence);

        AssertSamePlan(await PlanWithoutFaultsAsync(finalPlan.Time), finalPlan);
    }

    private static string GetId(JsonNode message) => (string)message["id"]!;

    // A plan's id ends with its sequence.
    private static long ReadSequence(string planId) => long.Parse(planId.Split('-')[^1], CultureInfo.InvariantCulture);

    private static void AssertCopiesAreIdentical(List<JsonNode> published)
    {
        foreach (var copies in published.GroupBy(GetId))
        {
            Assert.Single(copies.DistinctBy(copy => copy.ToJsonString()));
        }
    }

    private static void AssertSamePlan(StoredPlan expected, StoredPlan actual)
    {
        Assert.Equal(expected.Live.InputAges, actual.Live.InputAges);

        var expectedSeries = WireJson.Write(expected.Document.Live!.Expectations);
        var actualSeries = WireJson.Write(actual.Document.Live!.Expectations);
        Assert.Equal(expectedSeries, actualSeries);

        var tolerance = SolveOptions.DefaultGap * expected.Document.Objective;
        Assert.Equal(expected.Document.Objective, actual.Document.Objective, tolerance);
    }

    private Task<List<string>> ListJournalledIdsAsync() =>
        cluster.Database.QueryListAsync<string>(
            "select id from journal where type not in ('case', 'history')",
            parameters: null,
            cancellation
        );

    private async Task<bool> AreAllMessagesJournalledAsync()
    {
        var ids = await ListJournalledIdsAsync();
        return ids.Count >= cluster.Feed.Confirmed.Count;
    }

    private async Task<bool> IsOutboxEmptyAsync() => await outbox.CountWaitingAsync(cancellation) == 0;

    private async Task<StoredPlan> CauseFinalPlanAsync()
    {
        // A level from just ahead is not carried forward by earlier plans, so it does not matter how many there were.
        var justAhead = DateTimeOffset.UtcNow.AddMinutes(50);
        await cluster.Feed.SendLevelAsync("last", justAhead, FinalLevel);
        return await Wait.ForAsync(FindFinalPlanAsync, () => cluster.Logs);
    }

    private async Task<StoredPlan?> FindFinalPlanAsync()
    {
        var latest = await plans.FindLastByAsync(CaseName, Instant.MaxValue, cancellation);
        return latest is { Live.Reservoirs: [{ Level: FinalLevel }] } ? latest : null;
    }

    private async Task AssertEachMessageJournalledOnceAsync()
    {
        var sentIds = cluster.Feed.Confirmed.Select(message => message.Id);
        var journalledIds = await ListJournalledIdsAsync();
        Assert.Equal(sentIds.Order(), journalledIds.Order());
        Assert.Equal(0, await cluster.CountRowsAsync("refused"));
    }

    private async Task<List<JsonNode>> ReceivePublishedAsync()
    {
        var bodies = await cluster.Client.DrainAsync(Cluster.AuditQueue);
        var messages = bodies.Select(body => JsonNode.Parse(body)!);
        return [.. messages.Where(message => (string?)message["case"] == CaseName)];
    }

    private async Task AssertEachPlanPublishedInOrderAsync(List<JsonNode> published, long finalSequence)
    {
        var stored = await plans.ListAsync(CaseName, cancellation);
        var planIds = stored.Select(plan => plan.Id).Where(id => ReadSequence(id) <= finalSequence).ToList();

        // A start may skip numbers, but each plan must follow the one before it.
        long previous = 0;
        foreach (var id in planIds)
        {
            var plan = await plans.FindAsync(id, cancellation);
            Assert.Equal(previous, plan!.Previous);
            previous = ReadSequence(id);
        }

        var expectedIds = planIds.SelectMany(id => new[] { $"{id}/targets", $"{id}/offers", $"{id}/schedule" });
        var planMessages = published.Where(message => (long?)message["sequence"] <= finalSequence);
        Assert.Equal(expectedIds, planMessages.Select(GetId).Distinct());
    }

    /// <summary>Gives the same messages, each once and in the order of sending, to a daemon without faults.</summary>
    private async Task<StoredPlan> PlanWithoutFaultsAsync(Instant time)
    {
        await using var daemon = await InProcessDaemon.StartAsync(CaseFile.Load(cluster.CasePaths[0]), time);
        foreach (var message in cluster.Feed.Confirmed)
        {
            await daemon.SendAsync(new RecordedMessage(time, message.Type, message.Body));
        }

        await daemon.SettleAsync();
        var plan = await daemon.Plans.FindLastByAsync(CaseName, Instant.MaxValue, cancellation);
        return plan!;
    }
}
