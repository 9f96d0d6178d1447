using HydroDaemon.Commands;
using HydroDaemon.Contracts;
using HydroDaemon.Tests.Rigs;
using Microsoft.Data.Sqlite;

namespace HydroDaemon.Tests.Servers.Outages;

/// <summary>Backs up and restores a site as docs/outages.md says.</summary>
[Collection(nameof(PrivateServers))]
[Long]
public class RestoreTests(PrivateServers servers)
{
    [Fact]
    public async Task The_sequence_rises_each_time_that_a_SQLite_backup_is_restored()
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, Cluster.QuickCase);
        ReservoirTargets last;
        await using (var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder["data"]]))
        {
            var backedUp = await daemon.WaitForTargetsAsync("plant", sequence: 1);
            BackUp(folder["data/hydrodaemon.db"], folder["backup.db"]);
            last = await daemon.ReplanAsync(await daemon.ReplanAsync(backedUp));
        }

        foreach (var restored in new[] { folder["restored"], folder["restored-again"] })
        {
            Directory.CreateDirectory(restored);
            File.Copy(folder["backup.db"], Path.Combine(restored, "hydrodaemon.db"));
            last = await AssertNextPlanRisesAsync(casePath, ["--data", restored], last);
        }
    }

    [Fact]
    [Needs(Prerequisite.Postgres)]
    public async Task A_daemon_whose_PostgreSQL_is_restored_under_it_ends_and_then_carries_on_above_its_last_plan()
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, Cluster.QuickCase);
        var url = (await servers.GetPostgresAsync()).CreateDatabase();
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--postgres", url]);
        var backedUp = await daemon.WaitForTargetsAsync("plant", sequence: 1);
        await PostgresServer.RunClientAsync("pg_dump", "--format=custom", $"--file={folder["backup"]}", url);
        var last = await daemon.ReplanAsync(await daemon.ReplanAsync(backedUp));

        // Only a backup from before the daemon's last test write can be told from the present.
        await Task.Delay(TimeSpan.FromSeconds(4), TestContext.Current.CancellationToken);
        await Wait.UntilAsync(() => TryRestoreAsync(url, folder["backup"]), () => "the restore");

        Assert.Equal(ExitCode.Failure, await daemon.WaitForExitCodeAsync());
        Assert.Contains("gone back to an earlier state", daemon.Log);
        await AssertNextPlanRisesAsync(casePath, ["--postgres", url], last);
    }

    private static void BackUp(string sourcePath, string targetPath)
    {
        using var source = new SqliteConnection($"Data Source={sourcePath};Pooling=false");
        using var target = new SqliteConnection($"Data Source={targetPath};Pooling=false");
        source.Open();
        source.BackupDatabase(target);
    }

    // Beside a running daemon, the restore may lose a deadlock.
    private static async Task<bool> TryRestoreAsync(string url, string backup)
    {
        try
        {
            await PostgresServer.RunClientAsync(
                "pg_restore",
                "--clean",
                "--single-transaction",
                $"--dbname={url}",
                backup
            );
            return true;
        }
        catch (InvalidOperationException failure) when (failure.Message.Contains("deadlock"))
        {
            return false;
        }
    }

    private static async Task<ReservoirTargets> AssertNextPlanRisesAsync(
        string casePath,
        string[] database,
        ReservoirTargets lastSeen
    )
    {
        await using var daemon = await DaemonProcess.StartAsync([casePath, .. database]);

        // The backup has only the first plan, so this returns whatever plan comes next.
        await daemon.SendRequestAsync("after the restore");
        var next = await daemon.WaitForTargetsAsync("plant", sequence: 2);

        Assert.InRange(next.Sequence, lastSeen.Sequence + 1, int.MaxValue);
        var recomputation = await Project.RunAsync(["recompute", next.PlanId, .. database]);
        Assert.True(recomputation.Code == 0, recomputation.Errors);
        return next;
    }
}
