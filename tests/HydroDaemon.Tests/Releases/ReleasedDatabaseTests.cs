using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Dapper;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;
using HydroDaemon.Tests.Storage;

namespace HydroDaemon.Tests.Releases;

/// <summary>A database that any release has written still works.</summary>
[Collection(nameof(PrivateServers))]
public sealed class ReleasedDatabaseTests(PrivateServers servers) : IDisposable
{
    // A real daemon runs on today's clock, by which the fixtures would be old enough to remove.
    private static readonly string[] KeepEverything = ["--keep-days", "30000", "--keep-bid-days", "30000"];

    private readonly ScratchFolder folder = new();

    public static IEnumerable<TheoryDataRow<string, string>> ListDatabases()
    {
        foreach (var version in ReleaseFixtures.ListVersions())
        {
            yield return new TheoryDataRow<string, string>(version, DatabaseKinds.Sqlite);
            yield return new TheoryDataRow<string, string>(version, DatabaseKinds.Postgres).Needing(
                Prerequisite.Postgres
            );
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(ListDatabases))]
    public async Task The_stores_read_all_that_was_stored(string version, string kind)
    {
        var restored = await RestoreDatabaseAsync(new ReleaseFixtures(version), kind);
        var entries = await restored.ReadRowsAsync<EntryRow>("select id, body from journal order by position");
        var plans = await ReadPlansAsync(restored);
        var bids = await ReadBidsAsync(restored);
        var state = Assert.Single(await restored.ReadRowsAsync<string>("select state from cases"));

        using var database = restored.OpenAndMigrate();

        await AssertJournalIsWholeAsync(entries, new Journal(database));
        await AssertPlansAreWholeAsync(plans, new PlanStore(database));
        await AssertBidsAreWholeAsync(bids, new BidStore(database));
        AssertNoValueIsLost(state, await new PlanStore(database).GetStateAsync("plant", CancellationToken.None));
        Assert.Single(await new RefusedMessageStore(database).ReadAllAsync(CancellationToken.None).ToListAsync());
    }

    [Theory]
    [MemberData(nameof(ListDatabases))]
    public async Task The_commands_read_the_journal_and_explain_a_plan(string version, string kind)
    {
        var fixtures = new ReleaseFixtures(version);
        var restored = await RestoreDatabaseAsync(fixtures, kind);
        var plans = await ReadPlansAsync(restored);

        var journal = await Project.RunAsync(["journal", .. restored.Arguments]);
        var why = await Project.RunAsync(["why", plans[2].Id, .. restored.Arguments]);

        Assert.Equal(await File.ReadAllTextAsync(fixtures.RecordingPath), journal.Output);
        Assert.Equal(0, why.Code);
    }

    [Theory]
    [MemberData(nameof(ListDatabases))]
    public async Task A_daemon_carries_on(string version, string kind)
    {
        var fixtures = new ReleaseFixtures(version);
        var restored = await RestoreDatabaseAsync(fixtures, kind);
        var plans = await ReadPlansAsync(restored);
        var bids = await ReadBidsAsync(restored);

        await using var daemon = await StartDaemonAsync(fixtures, restored);

        Assert.Contains("\"desk\"", await daemon.Http.GetStringAsync($"/api/cases/plant/bids/{bids[0].Id}"));
        using var response = await daemon.PostMessageAsync("reservoir-level", RunTests.CreateLevelJson("next", 33));
        response.EnsureSuccessStatusCode();
        await daemon.WaitForTargetsAsync("plant", targets =>
            targets.Sequence > plans.Count && Math.Abs(targets.Reservoirs[0].Level - 33) < 0.01
        );
    }

    [Fact]
    public async Task A_plan_of_the_first_release_says_that_it_has_no_schedule()
    {
        var fixtures = new ReleaseFixtures("0.1.0");
        var restored = await fixtures.RestoreSqliteAsync(folder);
        await HoldLatestPlanAsync(restored);

        await using var daemon = await StartDaemonAsync(fixtures, restored);

        string[] routes = ["schedule", "exports/schedule.csv", "exports/break-even.csv", "exports/paths.csv"];
        foreach (var route in routes)
        {
            using var answer = await daemon.Http.GetAsync($"/api/cases/plant/{route}");
            Assert.Equal(HttpStatusCode.NotFound, answer.StatusCode);
            Assert.Contains("a release without schedules", await answer.Content.ReadAsStringAsync());
        }

        Assert.DoesNotContain("schedule", await daemon.Http.GetStringAsync("/api/cases/plant/exports/export.json"));
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task A_timer_job_still_runs_under_its_released_type_name()
    {
        // A daemon schedules its own cases anew, which replaces their stored jobs. So the stored job is
        // given to another case, and its trigger is made to fire once, however late (misfire instruction -1).
        const string StoreOneRunForOtherCase = """
            insert into qrtz_job_details
            select sched_name, 'other', job_group, description, job_class_name,
                is_durable, is_nonconcurrent, is_update_data, requests_recovery, job_data
            from qrtz_job_details;
            insert into qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group,
                next_fire_time, priority, trigger_state, trigger_type, start_time, misfire_instr)
            values ('hydrodaemon', 'other', 'due', 'other', 'cases', @dueTicks, 5, 'WAITING', 'SIMPLE', @dueTicks, -1);
            insert into qrtz_simple_triggers values ('hydrodaemon', 'other', 'due', 0, 0, 0)
            """;
        const string SelectTypeName = "select job_class_name from qrtz_job_details where job_name = 'other'";

        var fixtures = new ReleaseFixtures("0.1.0");
        var restored = await RestoreDatabaseAsync(fixtures, DatabaseKinds.Postgres);
        await using var connection = restored.Connect();
        await connection.ExecuteAsync(StoreOneRunForOtherCase, new { dueTicks = DateTime.UtcNow.Ticks });
        var typeName = await connection.QuerySingleAsync<string>(SelectTypeName);
        Assert.Equal("HydroDaemon.Scheduling.CaseTimers+TendJob, hydrodaemon", typeName);

        await using var daemon = await StartDaemonAsync(fixtures, restored);

        // Quartz deletes the trigger when its job has run, and marks it if the job cannot be created.
        await Wait.UntilAsync(
            async () => await FindTriggerStateAsync() is null or "ERROR",
            () => $"the job:\n{daemon.Log}"
        );
        Assert.Null(await FindTriggerStateAsync());

        Task<string?> FindTriggerStateAsync() =>
            connection.ExecuteScalarAsync<string>("select trigger_state from qrtz_triggers where job_name = 'other'");
    }

    private static Task<DaemonProcess> StartDaemonAsync(ReleaseFixtures fixtures, RestoredDatabase restored) =>
        DaemonProcess.StartAsync([fixtures.CasePath, .. restored.Arguments, .. KeepEverything]);

    private static Task<List<PlanRow>> ReadPlansAsync(RestoredDatabase restored) =>
        restored.ReadRowsAsync<PlanRow>("select id, document from plans order by sequence");

    private static Task<List<BidRow>> ReadBidsAsync(RestoredDatabase restored) =>
        restored.ReadRowsAsync<BidRow>("select id, revision, document from bids order by prepared");

    private static async Task AssertJournalIsWholeAsync(List<EntryRow> rows, Journal journal)
    {
        var entries = await journal.ReadAfterAsync(position: 0, CancellationToken.None).ToListAsync();
        Assert.Equal(rows, entries.Select(entry => new EntryRow(entry.Id, entry.Body)));
    }

    private static async Task AssertPlansAreWholeAsync(List<PlanRow> rows, PlanStore store)
    {
        foreach (var row in rows)
        {
            var plan = await store.FindAsync(row.Id, CancellationToken.None);
            Assert.NotNull(plan);
            AssertNoValueIsLost(DecompressText(row.Document), plan.Document);
        }
    }

    private static async Task AssertBidsAreWholeAsync(List<BidRow> rows, BidStore store)
    {
        foreach (var row in rows)
        {
            var bid = await store.FindAsync("plant", row.Id, CancellationToken.None);
            Assert.NotNull(bid);
            var revision = Assert.Single(bid.Revisions, candidate => candidate.Revision == row.Revision);
            AssertNoValueIsLost(DecompressText(row.Document), revision);
        }
    }

    /// <summary>Journals a hold, so that a daemon on the database makes no new plan.</summary>
    private static async Task HoldLatestPlanAsync(RestoredDatabase restored)
    {
        var now = DateTimeOffset.UtcNow;
        var hold = new Contracts.PlanOverride
        {
            Id = "last-hold",
            Case = "plant",
            Kind = "hold",
            Reason = "upgrade",
            Until = now.AddDays(1),
        };
        await using var connection = restored.Connect();
        await connection.ExecuteAsync(
            "insert into journal (time, type, id, body) values (@time, 'override', @Id, @body)",
            new
            {
                time = now.ToUnixTimeMilliseconds(),
                hold.Id,
                body = WireJson.Write(hold),
            }
        );
    }

    private static string DecompressText(byte[] compressed) =>
        Encoding.UTF8.GetString(Compression.Decompress(compressed));

    /// <summary>Asserts that an object has every value of the JSON that it was read from. It may have more.</summary>
    private static void AssertNoValueIsLost(string storedJson, object read)
    {
        var storedValues = ListValues(JsonNode.Parse(storedJson));
        var readValues = ListValues(JsonNode.Parse(WireJson.Write(read)));
        Assert.Empty(storedValues.Except(readValues));
    }

    private static IEnumerable<string> ListValues(JsonNode? node) =>
        node switch
        {
            null => [],
            JsonObject properties => properties.SelectMany(property => ListValues(property.Value)),
            JsonArray items => items.SelectMany(ListValues),
            _ => [$"{node.GetPath()} = {node}"],
        };

    private async Task<RestoredDatabase> RestoreDatabaseAsync(ReleaseFixtures fixtures, string kind)
    {
        if (kind == DatabaseKinds.Sqlite)
        {
            return await fixtures.RestoreSqliteAsync(folder);
        }

        return await fixtures.RestorePostgresAsync(await servers.GetPostgresAsync());
    }

    private sealed record EntryRow(string Id, string Body);

    private sealed record PlanRow(string Id, byte[] Document);

    private sealed record BidRow(string Id, long Revision, byte[] Document);
}
