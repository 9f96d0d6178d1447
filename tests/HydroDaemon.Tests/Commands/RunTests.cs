using System.Net;
using System.Net.Sockets;
using System.Text;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

/// <summary>The real process, over HTTP.</summary>
public class RunTests
{
    /// <summary>The JSON of a level that was measured just now.</summary>
    internal static string CreateLevelJson(string id, double hm3, string caseName = "plant") =>
        $$"""
            {"id":"{{id}}","case":"{{caseName}}","reservoir":"lake","time":"{{DateTimeOffset.UtcNow:O}}","unit":"hm3","value":{{hm3}}}
            """;

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task On_old_real_data_it_plans_for_today_alerts_and_replans_on_a_level()
    {
        const string CaseName = "valais-reserve";
        using var folder = new ScratchFolder();
        var started = DateTimeOffset.UtcNow.AddSeconds(-1);
        await using var daemon = await DaemonProcess.StartAsync([
            Project.Shared($"cases/{CaseName}.yaml"),
            "--data",
            folder.Path,
        ]);

        var first = await daemon.WaitForTargetsAsync(CaseName, 1);
        var staleAlerts = (await daemon.GetAlertsAsync(CaseName)).Where(alert => alert.Code == "series-stale");
        Assert.InRange(first.IssuedAt, started, DateTimeOffset.UtcNow);
        Assert.Equal(["spot-ch", "lonza", "wind-de"], staleAlerts.Select(alert => alert.Subject));

        await daemon.PostMessageAsync("reservoir-level", CreateLevelJson("a", hm3: 70, CaseName));
        var second = await daemon.WaitForTargetsAsync(CaseName, StartsFrom70);
        Assert.True(second.Sequence > first.Sequence);
    }

    [Fact]
    public async Task A_message_accepted_before_a_kill_is_planned_on_after_the_restart()
    {
        using var folder = new ScratchFolder();
        string[] arguments = [Synthetic.Write(folder, Synthetic.Plant), "--data", folder["data"]];
        await using (var killed = await DaemonProcess.StartAsync(arguments))
        {
            await killed.WaitForTargetsAsync("plant", 1);
            using var response = await killed.PostMessageAsync("reservoir-level", CreateLevelJson("a", hm3: 70));
            Assert.Equal(HttpStatusCode.Accepted, response.StatusCode);
        }

        await using var restarted = await DaemonProcess.StartAsync(arguments);
        var targets = await restarted.WaitForTargetsAsync("plant", StartsFrom70);
        var secondDaemon = await Project.RunAsync(["run", .. arguments]);

        Assert.True(targets.Sequence > 1);
        Assert.Contains("another daemon", secondDaemon.Errors);
        Assert.Equal(0, await restarted.StopAsync());

        // A name in braces would be a log template that was not filled in.
        Assert.DoesNotMatch(@"\{\w+\}", restarted.Log);
    }

    [Fact]
    public async Task Each_outcome_has_its_status()
    {
        using var folder = new ScratchFolder();
        var settings = folder.Write("settings.json", $$"""{"data": {{WireJson.Write(folder["data"])}}}""");
        var caseWithoutData = folder.Write("plant.yaml", Synthetic.Plant);
        await using var daemon = await DaemonProcess.StartAsync([caseWithoutData, "--settings", settings]);
        var level = CreateLevelJson("a", hm3: 70);

        await AssertStatusAsync(200, daemon.Http.GetAsync("/health/ready"));
        await AssertStatusAsync(202, daemon.PostMessageAsync("reservoir-level", level));
        await AssertStatusAsync(202, daemon.PostMessageAsync("reservoir-level", level));
        await AssertStatusAsync(409, daemon.PostMessageAsync("reservoir-level", CreateLevelJson("a", hm3: 71)));
        await AssertStatusAsync(400, daemon.PostMessageAsync("reservoir-level", "{"));
        await AssertStatusAsync(404, daemon.PostMessageAsync("reservoir-levels", level));
        await AssertStatusAsync(413, daemon.PostMessageAsync("reservoir-level", new string(' ', 5 << 20)));
        await AssertStatusAsync(404, daemon.Http.GetAsync("/api/cases/plant/offers"));
        await AssertStatusAsync(404, daemon.Http.GetAsync("/api/cases/nobody/targets"));
        Assert.Contains("not valid JSON", await daemon.Http.GetStringAsync("/api/refused"));
        Assert.True(File.Exists(folder["data/hydrodaemon.db"]));
    }

    [Fact]
    public async Task An_address_in_use_is_one_clear_error()
    {
        using var folder = new ScratchFolder();
        using var otherServer = new TcpListener(IPAddress.Loopback, port: 0);
        otherServer.Start();
        var casePath = folder.Write("plant.yaml", Synthetic.Plant);

        await using var daemon = new DaemonProcess([
            casePath,
            "--data",
            folder.Path,
            "--urls",
            $"http://{otherServer.LocalEndpoint}",
        ]);

        Assert.Equal(1, await daemon.WaitForExitCodeAsync());
        Assert.Contains("Name another address with --urls", daemon.Log);
        Assert.DoesNotContain("Exception", daemon.Log);
    }

    [Fact]
    public async Task It_tells_systemd_when_it_is_ready_and_when_it_stops()
    {
        using var folder = new ScratchFolder();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder["notify"]));
        var environment = new Dictionary<string, string> { ["NOTIFY_SOCKET"] = folder["notify"] };
        var casePath = folder.Write("plant.yaml", Synthetic.Plant);

        await using var daemon = await DaemonProcess.StartAsync([casePath, "--data", folder.Path], environment);
        Assert.Equal("READY=1", await ReceiveAsync(systemd));

        Assert.Equal(0, await daemon.StopAsync());
        Assert.Equal("STOPPING=1", await ReceiveAsync(systemd));
    }

    private static bool StartsFrom70(ReservoirTargets targets) => Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01;

    private static async Task AssertStatusAsync(int expected, Task<HttpResponseMessage> request)
    {
        using var response = await request;
        Assert.Equal(expected, (int)response.StatusCode);
    }

    private static async Task<string> ReceiveAsync(Socket socket)
    {
        await Wait.UntilAsync(() => socket.Available > 0, () => "a notification");
        var buffer = new byte[256];
        var length = await socket.ReceiveAsync(buffer);
        return Encoding.UTF8.GetString(buffer, 0, length);
    }
}
