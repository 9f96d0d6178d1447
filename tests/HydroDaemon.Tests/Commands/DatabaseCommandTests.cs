using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

/// <summary>Checks the commands that read the database of a daemon that has stopped.</summary>
public class DatabaseCommandTests(RecordedDatabase recorded) : IClassFixture<RecordedDatabase>
{
    [Fact]
    public async Task The_exported_journal_replays_to_what_was_published()
    {
        using var folder = new ScratchFolder();
        var journal = await Project.RunAsync("journal", "--data", recorded.DataFolder);
        var recordingPath = folder.Write("journal.jsonl", journal.Output);

        var replay = await Project.RunAsync("replay", recordingPath, "--case", recorded.CasePath);

        Assert.Equal(0, replay.Code);
        Assert.Equal(recorded.Published, replay.Output);
        Assert.Empty(replay.Errors);
    }

    [Fact]
    public async Task Plans_says_what_set_off_each_plan()
    {
        var result = await Project.RunAsync("plans", "synthetic", "--data", recorded.DataFolder);

        Assert.Contains("an auction result", result.Output);
    }

    [Theory]
    [InlineData("plans", "syntetic", "Did you mean 'synthetic'?")]
    [InlineData("retire", "syntetic", "Did you mean 'synthetic'?")]
    [InlineData("recompute", "yesterday", "there is no plan 'yesterday'")]
    [InlineData("retry", "99", "there is no refused message 99")]
    public async Task What_the_database_does_not_hold_is_refused(string command, string argument, string cause)
    {
        var result = await Project.RunAsync(command, argument, "--data", recorded.DataFolder);

        Assert.Equal(2, result.Code);
        Assert.Contains(cause, result.Errors);
    }

    [Fact]
    public async Task Recompute_confirms_a_stored_plan()
    {
        var result = await Project.RunAsync("recompute", "synthetic-20251024T113000Z-2", "--data", recorded.DataFolder);

        Assert.Equal(0, result.Code);
        Assert.Contains("byte for byte", result.Output);
    }

    [Fact]
    public async Task Recompute_shows_a_plan_that_does_not_follow_from_its_inputs()
    {
        using var folder = new ScratchFolder();
        using var database = SqliteDatabase.Open(folder.Path, create: true);
        await using var rig = await DaemonRig.StartAsync(Synthetic.Plant, "2025-06-02", database);
        await rig.SendLevelAsync("2025-06-02", hm3: 40);
        await rig.RunUntilAsync("2025-06-02");

        const string FalsifyLevel = "update journal set body = replace(body, ':40', ':50') where id = 'm1'";
        await database.ExecuteAsync(FalsifyLevel, parameters: null, TestContext.Current.CancellationToken);
        var result = await Project.RunAsync("recompute", rig.Targets[0].PlanId, "--data", folder.Path);

        Assert.Equal(1, result.Code);
        Assert.Contains("differs", result.Output);
    }
}
