using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Service.Hosting;
using HydroDaemon.Service.Storage;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public class SiteCommandTests
{
    [Fact]
    public async Task The_exported_journal_replays_to_what_was_published()
    {
        using var folder = new ScratchFolder();
        var recorded = Project.File("tests/HydroDaemon.Tests/Commands/Recorded/synthetic");
        var (lines, published) = (Recording.Read($"{recorded}.jsonl"), "");
        using (var database = SqliteDatabase.Open(folder.Path, create: true))
        {
            using var daemon = new VirtualDaemon(
                database,
                [CaseFile.Load($"{recorded}.yaml")],
                lines[0].Time,
                new(),
                Serilog.Core.Logger.None,
                message => published += message.ToLine() + "\n"
            );
            lines.ForEach(line => daemon.Send(line));
            daemon.Settle();
        }

        var exported = folder.Write("journal.jsonl", (await Project.Run("journal", "--data", folder.Path)).Output);
        Assert.Equal((0, published, ""), await Project.Run("replay", exported, "--case", $"{recorded}.yaml"));
        Assert.Contains("an auction result", (await Project.Run("plans", "synthetic", "--data", folder.Path)).Output);
        Assert.Contains(
            "byte for byte",
            (await Project.Run("recompute", "synthetic-20251024T113000Z-2", "--data", folder.Path)).Output
        );
    }

    [Fact]
    public async Task Recompute_shows_a_plan_that_no_longer_follows_from_its_inputs()
    {
        using var folder = new ScratchFolder();
        using var database = SqliteDatabase.Open(folder.Path, create: true);
        using var bench = new Bench(Synthetic.Plant, "2025-06-02", database);
        bench.Level("2025-06-02", 40);
        var id = bench.Until("2025-06-02").Targets[0].PlanId;
        database.Write(connection =>
            Dapper.SqlMapper.Execute(
                connection,
                "update journal set body = replace(body, ':40', ':50') where id = 'm1'"
            )
        );
        var (code, output, _) = await Project.Run("recompute", id, "--data", folder.Path);
        Assert.Equal(1, code);
        Assert.Contains("differs", output);
    }

    [Fact]
    public async Task An_edit_takes_effect_a_faulty_one_only_alerts_and_a_refused_message_can_then_be_retried()
    {
        using var folder = new ScratchFolder();
        var text = Servers.Cluster.Quick;
        await using var daemon = await DaemonProcess.Start([Synthetic.Write(folder, text), "--data", folder["data"]]);
        await daemon.Post("reservoir-level", RunTests.Level("kept", 70));
        var outage =
            $$"""{"id":"o","case":"plant","machine":"second","start":"{{DateTimeOffset.UtcNow:O}}","end":"2099-01-01T00:00Z","availableMw":0}""";
        Assert.False((await daemon.Post("outage", outage)).IsSuccessStatusCode);
        Assert.Equal(2, (await Project.Run("retry", "--data", folder["data"])).Code);

        Synthetic.Write(folder, text.Replace("maxMw", "maxMv"));
        await Wait.Until(
            async () =>
                (await daemon.Alerts("plant")).Exists(alert =>
                    alert.Code == "case-invalid" && alert.Text.Contains("plant.yaml:6")
                ),
            () => daemon.Log
        );
        Synthetic.Write(
            folder,
            text.Replace("stages: 4", "stages: 9")
                .Replace("zones:", "  second: {from: lake, maxMw: 5, kwhPerM3: 2}\nzones:")
        );
        var edited = await daemon.Targets("plant", targets =>
            targets.Reservoirs[0].Targets[^1].Time > DateTimeOffset.UtcNow.AddMonths(7)
        );
        Assert.Equal(70, edited.Reservoirs[0].Level, 0.1);
        Assert.DoesNotContain(await daemon.Alerts("plant"), alert => alert.Code == "case-invalid");

        Assert.Equal(0, (await Project.Run("retry", "1", "--data", folder["data"])).Code);
        await daemon.Logged("an outage of 'second'");
        Assert.StartsWith("0 refused", (await Project.Run("refused", "--data", folder["data"])).Output);
        Assert.Equal(0, (await Project.Run("retire", "plant", "--data", folder["data"])).Code);
        Assert.Equal("[]", await daemon.Http.GetStringAsync("/api/cases"));
    }
}
