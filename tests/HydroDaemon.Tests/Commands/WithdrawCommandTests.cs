using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Commands;

public class WithdrawCommandTests
{
    [Fact]
    [Long]
    public async Task A_running_daemon_follows_what_is_released_and_withdrawn_beside_it()
    {
        using var folder = new ScratchFolder();
        string[] data = ["--data", folder.Path];
        await using var daemon = await DaemonProcess.StartAsync([Synthetic.Write(folder, Cluster.QuickCase), .. data]);
        await PostLevelAsync(daemon, id: "right", hm3: 70);
        await PostLevelAsync(daemon, id: "high", hm3: 104);

        var release = await Project.RunAsync(["release", "high", .. data]);
        Assert.True(release.Code == 0, release.Errors);
        await daemon.WaitForTargetsAsync("plant", targets => targets.Reservoirs[0].Level > 99);

        string[] withdrawLevel = ["withdraw", "high", "--reason", "a bad gauge", .. data];
        Assert.Equal(0, (await Project.RunAsync(withdrawLevel)).Code);
        await daemon.WaitForTargetsAsync("plant", targets => Math.Abs(targets.Reservoirs[0].Level - 70) < 1);
        Assert.Contains("withdrawn already", (await Project.RunAsync(withdrawLevel)).Errors);

        string[] span = ["--series", "river", "--from", "2025-06-01", "--to", "2025-06-03"];
        Assert.Equal(0, (await Project.RunAsync(["withdraw", .. span, "--reason", "ice", .. data])).Code);
        var journal = await Project.RunAsync(["journal", .. data]);
        Assert.Contains("\"start\":\"2025-05-31T22:00:00Z\"", journal.Output);
    }

    private static async Task PostLevelAsync(DaemonProcess daemon, string id, double hm3)
    {
        var time = $"{DateTimeOffset.UtcNow:O}";
        var level =
            $$"""{"id":"{{id}}","case":"plant","reservoir":"lake","time":"{{time}}","unit":"hm3","value":{{hm3}}}""";
        using var answer = await daemon.PostMessageAsync("reservoir-level", level);
        answer.EnsureSuccessStatusCode();
    }
}
