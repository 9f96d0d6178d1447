using System.Text;
using System.Text.Json.Nodes;
using Dapper;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Releases;

/// <summary>What was written against any release, or stored with it, still works. A released folder of fixtures never changes.</summary>
[Collection(nameof(PrivateServers))]
public class ReleaseTests(PrivateServers servers)
{
    public static TheoryData<string> Versions => [.. Released()];

    public static IEnumerable<TheoryDataRow<string, string>> Databases()
    {
        foreach (var version in Released())
        {
            yield return new TheoryDataRow<string, string>(version, "sqlite");
            yield return new TheoryDataRow<string, string>(version, "postgres").Needing(Prerequisite.Postgres);
        }
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task This_version_has_its_fixtures()
    {
        var fixtures = new ReleaseFixtures(typeof(WireJson).Assembly.GetName().Version!.ToString(3));
        if (!Directory.Exists(fixtures.Folder))
        {
            await fixtures.Write(servers);
            Assert.Fail($"They were missing, and are now in {fixtures.Folder}. Commit them.");
        }

        var types = Recording.Read(fixtures.Recording).Select(line => line.Type);
        Assert.Empty(MessageTypes.Inbound.Keys.Except(types));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void No_command_route_or_field_is_gone(string version) =>
        Assert.Empty(File.ReadAllLines(new ReleaseFixtures(version).Surface).Except(Surface.Lines()));

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task The_recording_replays_on_the_case(string version)
    {
        var fixtures = new ReleaseFixtures(version);
        var (code, output, errors) = await Project.Run("replay", fixtures.Recording, "--case", fixtures.Case);

        Assert.Equal(0, code);
        Assert.DoesNotContain("refused", errors);
        Assert.All(MessageTypes.Outbound.Keys, type => Assert.Contains($"\"type\":\"{type}\"", output));
    }

    [Theory]
    [MemberData(nameof(Databases))]
    public async Task The_database_opens_whole_and_a_daemon_carries_on(string version, string kind)
    {
        using var folder = new ScratchFolder();
        var fixtures = new ReleaseFixtures(version);
        var (stored, site) = await fixtures.Restore(kind, folder, servers);
        var journal = stored.Query<(string, string)>("select id, body from journal order by position").AsList();
        var plans = stored
            .Query<(string Id, byte[] Document)>("select id, document from plans order by sequence")
            .AsList();
        var bids = stored
            .Query<(string Id, long Revision, byte[] Document)>(
                "select id, revision, document from bids order by prepared"
            )
            .AsList();
        var state = stored.QuerySingle<string>("select state from cases");
        await stored.DisposeAsync();

        using (
            Database database =
                kind == "sqlite"
                    ? SqliteDatabase.Open(folder.Path, create: false)
                    : new PostgresDatabase(PostgresSettings.Parse(site[1]))
        )
        {
            Assert.Equal(journal, new Journal(database).After(0).Select(entry => (entry.Id, entry.Body)));
            Assert.All(plans, plan =>
                AssertWhole(Compression.Open(plan.Document), new PlanStore(database).Get(plan.Id)!.Document)
            );
            Assert.All(bids, bid =>
                AssertWhole(
                    Compression.Open(bid.Document),
                    new BidStore(database).Get("plant", bid.Id)!.Revisions.Single(one => one.Revision == bid.Revision)
                )
            );
            AssertWhole(Encoding.UTF8.GetBytes(state), new PlanStore(database).StateOf("plant"));
            Assert.Single(new RefusedMessageStore(database).All());
        }

        Assert.Equal(File.ReadAllText(fixtures.Recording), (await Project.Run(["journal", .. site])).Output);
        Assert.Equal(0, (await Project.Run(["why", plans[2].Id, .. site])).Code);

        await using var daemon = await DaemonProcess.Start([
            fixtures.Case,
            .. site,
            "--keep-days",
            "30000",
            "--keep-bid-days",
            "30000",
        ]);
        Assert.Contains("\"desk\"", await daemon.Http.GetStringAsync($"/api/cases/plant/bids/{bids[0].Id}"));
        (await daemon.Post("reservoir-level", RunTests.Level("next", 33))).EnsureSuccessStatusCode();
        await daemon.Targets("plant", targets =>
            targets.Sequence > plans.Count && Math.Abs(targets.Reservoirs[0].Level - 33) < 0.01
        );
    }

    private static string[] Released() =>
        [.. Directory.GetDirectories(ReleaseFixtures.Root).Select(folder => Path.GetFileName(folder))];

    private static void AssertWhole(byte[] stored, object read) =>
        Assert.Empty(Leaves(JsonNode.Parse(stored)).Except(Leaves(JsonNode.Parse(WireJson.Write(read)))));

    private static IEnumerable<string> Leaves(JsonNode? node) =>
        node switch
        {
            JsonObject map => map.SelectMany(pair => Leaves(pair.Value)),
            JsonArray list => list.SelectMany(Leaves),
            _ => node is null ? [] : [$"{node.GetPath()} = {node}"],
        };
}
