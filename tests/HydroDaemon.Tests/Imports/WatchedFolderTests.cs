using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Servers;

namespace HydroDaemon.Tests.Imports;

public class WatchedFolderTests
{
    [Fact]
    [Long]
    public async Task A_file_that_cannot_be_moved_is_read_once_is_reported_and_blocks_no_other()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["in"]);

        // A file in the place of the folder stops a move, even one by root.
        var obstacle = folder.Write("in/imported", "");
        var circle = File.CreateSymbolicLink(folder["in/river-circle.csv"], folder["in/river-circle.csv"]);
        folder.Write("in/river-1.csv", "date,m3/s\n2025-10-01,7\n2025-10-02,8\n");
        folder.Write("in/river-2.csv", "date,m3/s\n2025-10-03,7\n2025-10-04,8\n");
        await using var daemon = await DaemonProcess.StartAsync([
            Synthetic.Write(folder, Cluster.QuickCase),
            "--data",
            folder["data"],
            "--watch",
            folder["in"],
        ]);
        await WaitForMetricAsync(daemon, "hydrodaemon_stuck_files", 3);

        folder.Write("in/unknown.csv", "nothing");
        await Wait.UntilAsync(() => File.Exists(folder["in/refused/unknown.csv.reason.txt"]), () => daemon.Log);
        File.Delete(obstacle);
        circle.Delete();
        await WaitForMetricAsync(daemon, "hydrodaemon_stuck_files", 0);

        Assert.Equal(2, Directory.GetFiles(folder["in/imported"]).Length);
        Assert.Equal(2, daemon.CountLogged("2 values of river"));
        Assert.Equal(3, daemon.CountLogged("is stuck in the watched folder"));
        var metrics = await daemon.Http.GetStringAsync("/metrics", TestContext.Current.CancellationToken);
        Assert.Matches(@"hydrodaemon_watched_files_total\{[^}]*""imported""[^}]*\} 2", metrics);
        Assert.Matches(@"hydrodaemon_messages_total\{[^}]*""refused""[^}]*\} 0", metrics);
    }

    private static Task WaitForMetricAsync(DaemonProcess daemon, string name, int value)
    {
        return Wait.UntilAsync(HasValueAsync, () => $"{name} {value}:\n{daemon.Log}");

        async Task<bool> HasValueAsync()
        {
            var lines = (await daemon.Http.GetStringAsync("/metrics")).Split('\n');
            return lines.Any(line =>
                line.StartsWith(name, StringComparison.Ordinal) && line.Split(' ')[1] == $"{value}"
            );
        }
    }
}
