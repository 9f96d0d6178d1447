using HydroDaemon.Contracts;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Storage;

namespace HydroDaemon.Tests.Servers.Outages;

/// <summary>A real daemon, with its real timers, whose clock jumps three weeks ahead and comes back.</summary>
[Collection(nameof(PrivateServers))]
[Needs(Prerequisite.FakeTime)]
[Long]
public class ProcessClockTests(PrivateServers servers)
{
    private const int DaysAhead = 21;

    [Theory]
    [MemberData(nameof(DatabaseKinds.Both), MemberType = typeof(DatabaseKinds))]
    public async Task The_daemon_returns_to_real_time_and_says_so(string kind)
    {
        using var folder = new ScratchFolder();
        var clock = new ProcessClock(folder);
        string[] arguments = [Synthetic.Write(folder, Cluster.QuickCase), .. await NameDatabaseAsync(kind, folder)];
        await using var daemon = await DaemonProcess.StartAsync(arguments, clock.Environment);
        await daemon.WaitForTargetsAsync("plant", sequence: 1);

        clock.SetDaysAhead(DaysAhead);
        var ahead = await daemon.WaitForTargetsAsync("plant", IsInFuture);
        clock.SetDaysAhead(0);
        var back = await daemon.WaitForTargetsAsync("plant", targets => !IsInFuture(targets));

        Assert.True(back.Sequence > ahead.Sequence);
        Assert.Contains(await daemon.GetAlertsAsync("plant"), alert => alert.Code == "clock-jumped");
        Assert.True(await daemon.ReadMetricAsync("hydrodaemon_plan_age_seconds", "plant") >= 0);
        Assert.Equal(1, await daemon.CountFaultsAsync("clock-jumped"));
        Assert.False(IsInFuture(await daemon.ReplanAsync(back)));
    }

    private static bool IsInFuture(ReservoirTargets targets) => targets.IssuedAt > DateTimeOffset.UtcNow.AddDays(1);

    private async Task<string[]> NameDatabaseAsync(string kind, ScratchFolder folder) =>
        kind == DatabaseKinds.Sqlite
            ? ["--data", folder.Path]
            : ["--postgres", (await servers.GetPostgresAsync()).CreateDatabase()];
}
