using System.Diagnostics;
using HydroDaemon.Contracts;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Servers;

/// <summary>Runs the programs in <c>examples/</c> against the real broker and a real daemon.</summary>
[Collection(nameof(PrivateServers))]
[Needs(Prerequisite.RabbitMq)]
[Long]
public class ExampleTests(PrivateServers servers)
{
    [Fact]
    [Needs(Prerequisite.Pika)]
    public async Task The_Python_scheduler_follows_the_water_value()
    {
        const double MwhPerHm3 = 2000;
        const double Level = 64.5;
        string[] prices = ["1", "9000"];
        await using var rig = await DaemonOnBroker.StartAsync(servers);
        await WaitUntilFirstPlanIsPublishedAsync(rig.Daemon);

        string[] arguments = [Project.File("examples/scheduler.py"), "plant", "lake", $"{Level}", $"{MwhPerHm3}"];
        await using var scheduler = StartExample(rig, "/usr/bin/python3", [.. arguments, .. prices]);
        var line = await scheduler.WaitForLineAsync("water is worth");

        var plan = await rig.WaitForPlanFromLevelAsync(Level);
        var valuePerMwh = GetFirstTarget(plan).WaterValue / MwhPerHm3;
        Assert.Equal($"plan {plan.Sequence}: water is worth {valuePerMwh:0.00} per MWh; stop, run", line);
    }

    [Fact]
    public async Task The_MassTransit_scheduler_prints_the_targets_that_its_prices_led_to()
    {
        // The synthetic history has prices of about 100, so three days at 250 make water dearer.
        const int Hours = 72;
        var prices = Enumerable.Repeat("250", Hours);
        var start = new DateTimeOffset(DateTime.UtcNow.Date).AddDays(-1);
        var end = start.AddHours(Hours);
        await using var rig = await DaemonOnBroker.StartAsync(servers);
        var planBefore = await WaitUntilFirstPlanIsPublishedAsync(rig.Daemon);

        var program = FindBuiltExample("MassTransitScheduler");
        await using var scheduler = StartExample(rig, "dotnet", [program, "plant", "spot", $"{start:O}", .. prices]);
        var line = await scheduler.WaitForLineAsync($"prices until {end:u}");

        var plan = await rig.Daemon.WaitForTargetsAsync("plant", planBefore.Sequence + 1);
        var target = GetFirstTarget(plan);
        Assert.Equal(
            $"plan {plan.Sequence}, prices until {end:u}: lake at {target.Mean:0.00} hm3 by {target.Time:u}, "
                + $"water value {target.WaterValue:0} EUR/hm3",
            line
        );
        Assert.True(target.WaterValue > GetFirstTarget(planBefore).WaterValue, line);
        Assert.Equal(1, rig.Daemon.CountLogged("Accepted market-price"));

        await scheduler.Process.StandardInput.WriteLineAsync();
        Assert.Equal(0, await scheduler.WaitForExitCodeAsync());
    }

    [Fact]
    public async Task The_MassTransit_scheduler_fails_if_its_prices_reach_no_queue()
    {
        string[] arguments = [FindBuiltExample("MassTransitScheduler"), "plant", "spot", "2026-03-02T00:00Z", "80"];
        var start = new ProcessStartInfo("dotnet", arguments);
        start.Environment["AMQP_URL"] = await servers.TakeVirtualHostAsync();

        await using var scheduler = new ChildProcess(start);

        await scheduler.WaitForLineAsync("MessageReturnedException");
    }

    // An example that subscribes after this sees only the plans that it has caused. The offers are published last.
    private static async Task<ReservoirTargets> WaitUntilFirstPlanIsPublishedAsync(DaemonProcess daemon)
    {
        var plan = await daemon.WaitForTargetsAsync("plant", sequence: 1);
        await daemon.WaitForLogAsync("/offers");
        return plan;
    }

    // It is built with the tests, into the same subfolder of its own project, and runs with its own dependencies.
    private static string FindBuiltExample(string name)
    {
        var outputFolder = Path.GetRelativePath(Project.File("tests/HydroDaemon.Tests"), AppContext.BaseDirectory);
        return Path.Combine(Project.File($"examples/{name}"), outputFolder, $"{name}.dll");
    }

    private static ChildProcess StartExample(DaemonOnBroker rig, string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments);
        start.Environment["AMQP_URL"] = rig.BrokerUri;
        return new ChildProcess(start);
    }

    private static LevelTarget GetFirstTarget(ReservoirTargets plan) => plan.Reservoirs[0].Targets[0];
}
