using System.Net;
using HydroDaemon.Commands;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers.Outages;

/// <summary>A limit on the size of the daemon's files stands in for a full disk.</summary>
public class FullDiskTests
{
    [Fact]
    [Long]
    public async Task An_idle_daemon_reports_a_full_disk_recovers_and_ends_if_it_lasts()
    {
        using var folder = new ScratchFolder();
        string[] arguments = [Synthetic.Write(folder, Cluster.QuickCase), "--data", folder.Path];
        await using var daemon = await DaemonProcess.StartAsync(arguments);
        var first = await daemon.WaitForTargetsAsync("plant", sequence: 1);
        Assert.Equal(0, await daemon.CountFaultsAsync("write-refused"));

        await LimitFileSizeAsync(daemon, "0");
        await daemon.WaitUntilNotReadyAsync();
        await daemon.WaitForLogAsync("The database cannot be written");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await daemon.SendRequestAsync("during"));
        Assert.True(await daemon.CountFaultsAsync("write-refused") > 0);

        await LimitFileSizeAsync(daemon, "unlimited");
        await daemon.WaitUntilReadyAsync();
        await daemon.ReplanAsync(first);

        await LimitFileSizeAsync(daemon, "0");
        Assert.Equal(ExitCode.Failure, await daemon.WaitForExitCodeAsync());
        Assert.Contains("has taken no writes", daemon.Log);
        var journal = await Project.RunAsync("journal", "--data", folder.Path);
        Assert.Single(journal.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public async Task A_database_that_the_disk_cannot_open_ends_the_start_with_a_code_that_systemd_restarts()
    {
        using var folder = new ScratchFolder();
        var casePath = folder.Write("plant.yaml", Cluster.QuickCase);
        Directory.CreateDirectory(folder["hydrodaemon.db"]);
        var unit = await File.ReadAllLinesAsync(Project.File("deploy/hydrodaemon.service"), CancellationToken.None);

        var run = await Project.RunAsync("run", casePath, "--data", folder.Path);

        Assert.Equal(ExitCode.Failure, run.Code);
        Assert.Contains("Restart=always", unit);
        Assert.Contains("StartLimitIntervalSec=0", unit);
        Assert.Contains($"RestartPreventExitStatus={ExitCode.InvalidInput}", unit);
    }

    private static Task<string> LimitFileSizeAsync(DaemonProcess daemon, string bytes) =>
        Shell.RunAsync("prlimit", $"--pid={daemon.Id}", $"--fsize={bytes}:");
}
