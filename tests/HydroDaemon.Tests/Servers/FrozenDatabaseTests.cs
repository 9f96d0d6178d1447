using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

public class FrozenDatabaseTests
{
    // A shell reports an end by SIGTERM as 128 + 15.
    private const int ExitCodeWhenTerminated = 143;

    [Fact]
    [Long]
    [Needs(Prerequisite.Postgres)]
    public async Task The_daemon_ends_on_SIGTERM_although_its_database_never_answers()
    {
        using var folder = new ScratchFolder();
        await using var postgres = await PostgresServer.CreateAsync();
        var casePath = Synthetic.Write(folder, Cluster.QuickCase);
        await using var daemon = await DaemonProcess.StartAsync([casePath, "--postgres", postgres.CreateDatabase()]);
        await daemon.WaitForTargetsAsync("plant", 1);

        await postgres.SendSignalAsync("STOP");
        try
        {
            Assert.Equal(ExitCodeWhenTerminated, await daemon.StopAsync());
        }
        finally
        {
            await postgres.SendSignalAsync("CONT");
        }
    }
}
