using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Messaging;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Releases;

/// <summary>What was written against any release still works. A released folder of fixtures never changes.</summary>
[Collection(nameof(PrivateServers))]
public class ReleaseTests(PrivateServers servers)
{
    public static TheoryData<string> Versions => [.. ReleaseFixtures.ListVersions()];

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task This_version_has_its_fixtures()
    {
        var version = typeof(WireJson).Assembly.GetName().Version!.ToString(fieldCount: 3);
        var fixtures = new ReleaseFixtures(version);
        if (!Directory.Exists(fixtures.Folder))
        {
            await ReleaseFixtureWriter.WriteAsync(fixtures, await servers.GetPostgresAsync());
            Assert.Fail($"They were missing, and are now in {fixtures.Folder}. Commit them.");
        }

        // A type that has been added since the release is recorded with the next one.
        var surface = await File.ReadAllTextAsync(fixtures.SurfacePath);
        var releasedTypes = MessageTypes.Inbound.Keys.Where(surface.Contains);
        var recordedTypes = Recording.Read(fixtures.RecordingPath).Select(line => line.Type);
        Assert.Empty(releasedTypes.Except(recordedTypes));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void No_command_route_or_field_is_gone(string version)
    {
        var released = File.ReadAllLines(new ReleaseFixtures(version).SurfacePath);

        Assert.Empty(released.Except(Surface.ListLines()));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task The_recording_replays_on_the_case(string version)
    {
        var fixtures = new ReleaseFixtures(version);

        var replay = await Project.RunAsync("replay", fixtures.RecordingPath, "--case", fixtures.CasePath);

        Assert.Equal(0, replay.Code);
        Assert.DoesNotContain("refused", replay.Errors);
        Assert.All(MessageTypes.Outbound.Keys, type => Assert.Contains($"\"type\":\"{type}\"", replay.Output));
    }
}
