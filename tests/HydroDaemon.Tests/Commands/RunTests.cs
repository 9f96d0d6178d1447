using System.Net;
using HydroDaemon.Files.Formats;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

/// <summary>The real process, over HTTP.</summary>
public class RunTests
{
    internal static string Level(string id, double value, string name = "plant") =>
        $$"""{"id":"{{id}}","case":"{{name}}","reservoir":"lake","time":"{{DateTimeOffset.UtcNow:O}}","unit":"hm3","value":{{value}}}""";

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task On_old_real_data_it_plans_for_today_alerts_and_replans_on_a_level()
    {
        var path = Project.Shared("cases/valais-reserve.yaml");
        using var folder = new ScratchFolder();
        var started = DateTimeOffset.UtcNow.AddSeconds(-1);
        await using var daemon = await DaemonProcess.Start([path, "--data", folder.Path]);
        var first = await daemon.Targets("valais-reserve", 1);
        Assert.InRange(first.IssuedAt, started, DateTimeOffset.UtcNow);
        Assert.Equal(
            ["spot-ch", "lonza", "wind-de"],
            (await daemon.Alerts("valais-reserve")).Where(a => a.Code == "series-stale").Select(a => a.Subject)
        );

        await daemon.Post("reservoir-level", Level("a", 70, "valais-reserve"));
        var second = await daemon.Targets("valais-reserve", targets =>
            Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01
        );
        Assert.True(second.Sequence > first.Sequence);
    }

    [Fact]
    public async Task A_message_accepted_before_a_kill_is_planned_on_after_the_restart()
    {
        using var folder = new ScratchFolder();
        string[] arguments = [Synthetic.Write(folder, Synthetic.Plant), "--data", folder["data"]];
        await using (var daemon = await DaemonProcess.Start(arguments))
        {
            await daemon.Targets("plant", 1);
            Assert.Equal(HttpStatusCode.Accepted, (await daemon.Post("reservoir-level", Level("a", 70))).StatusCode);
        }

        await using var restarted = await DaemonProcess.Start(arguments);
        Assert.True(
            (await restarted.Targets("plant", targets => Math.Abs(targets.Reservoirs[0].Level - 70) < 0.01)).Sequence
                > 1
        );
        Assert.Contains("another daemon", (await Project.Run(["run", .. arguments])).Errors);
        Assert.Equal(0, await restarted.Stop());
    }

    [Fact]
    public async Task Each_outcome_has_its_status()
    {
        using var folder = new ScratchFolder();
        var settings = folder.Write("settings.json", $$"""{"data": {{WireJson.Write(folder["data"])}}}""");
        await using var daemon = await DaemonProcess.Start([
            folder.Write("plant.yaml", Synthetic.Plant),
            "--settings",
            settings,
        ]);
        var level = Level("a", 70);
        HttpResponseMessage[] answers =
        [
            await daemon.Http.GetAsync("/health/ready"),
            await daemon.Post("reservoir-level", level),
            await daemon.Post("reservoir-level", level),
            await daemon.Post("reservoir-level", Level("a", 71)),
            await daemon.Post("reservoir-level", "{"),
            await daemon.Post("reservoir-levels", level),
            await daemon.Post("reservoir-level", new string(' ', 5 << 20)),
            await daemon.Http.GetAsync("/api/cases/plant/offers"),
            await daemon.Http.GetAsync("/api/cases/nobody/targets"),
        ];
        Assert.Equal([200, 202, 202, 409, 400, 404, 413, 404, 404], answers.Select(answer => (int)answer.StatusCode));
        Assert.Contains("not valid JSON", await daemon.Http.GetStringAsync("/api/refused"));
        Assert.True(File.Exists(folder["data/hydrodaemon.db"]));
    }

    [Fact]
    public async Task An_address_in_use_is_one_clear_error()
    {
        using var folder = new ScratchFolder();
        using var taken = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        taken.Start();
        await using var daemon = new DaemonProcess([
            folder.Write("a.yaml", Synthetic.Plant),
            "--data",
            folder.Path,
            "--urls",
            $"http://{taken.LocalEndpoint}",
        ]);

        Assert.Equal(1, await daemon.Exit());
        Assert.Contains("Name another address with --urls", daemon.Log);
        Assert.DoesNotContain("Exception", daemon.Log);
    }
}
