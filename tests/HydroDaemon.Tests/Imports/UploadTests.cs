using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Questions;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Imports;

public class UploadTests
{
    private const string River = "Datum;Abfluss [l/s]\n01.10.2025;7000\n02.10.2025;8000\n";

    [Fact]
    public void A_file_is_stored_once_sets_off_a_plan_and_is_part_of_its_record()
    {
        using var bench = new Bench(Plant, "2025-10-05T08:00").Until("2025-10-05T09:00");

        Assert.Equal(ImportStatus.Preview, Import(River, preview: true).Status);
        Assert.Contains(
            "flow.csv:4: 'viel'",
            Assert.Throws<InputException>(() => Import(River + "03.10.2025;viel")).Message
        );
        Assert.Contains("--force", Assert.Throws<InputException>(() => Import(River.Replace("l/s", "m3/s"))).Message);
        Assert.NotEqual(7, Known());
        Assert.Equal([ImportStatus.Stored, ImportStatus.Repeat], new[] { Import(River).Status, Import(River).Status });
        bench.Restart(Plant, "2025-10-05T09:30");

        Assert.Equal(7, Known());
        Assert.Equal("a file for 'river'", bench.Until("2025-10-05T10:00").Reasons()[^1]);
        Assert.True(Recomputation.Of(bench.Targets[^1].PlanId, bench.Database, new SolveOptions()).Identical);

        ImportReport Import(string text, bool preview = false) =>
            bench.Daemon.Station.Importer.Import(
                Encoding.UTF8.GetBytes(text),
                "flow.csv",
                new ImportRequest("river", null, new FileHints(), preview)
            );

        double Known() =>
            bench
                .Daemon.Station.Follower.Read(site => site.KnownAt(site.Catalogue.Cases[0], At("2025-10-05T09:30")))
                .Known.Series["river"]
                .Measured.AverageOver(Between("2025-10-01", "2025-10-02"))
                .Mean;
    }

    [Fact]
    public async Task The_command_the_route_and_the_folder_all_reach_a_running_daemon()
    {
        using var folder = new ScratchFolder();
        await using var daemon = await DaemonProcess.Start([
            Write(folder, Servers.Cluster.Quick),
            "--data",
            folder.Path,
            "--watch",
            folder["in"],
        ]);
        var file = folder.Write("flow.csv", River);

        var sent = await Project.Run(
            "import",
            file,
            "--series",
            "river",
            "--to",
            $"{daemon.Http.BaseAddress}",
            "--json"
        );
        var unknown = await Project.Run("import", file, "--series", "rivr", "--to", $"{daemon.Http.BaseAddress}");
        using var again = await daemon.Http.PostAsync("/api/imports?series=river", new StringContent(River));
        Directory.CreateDirectory(folder["in/river"]);
        System.IO.File.WriteAllText(folder["in/river/new.csv"], River.Replace("8000", "9000"));
        System.IO.File.WriteAllText(folder["in/spot-bad.csv"], River);
        await Wait.Until(
            () =>
                System.IO.File.Exists(folder["in/imported/river-new.csv"])
                && System.IO.File.Exists(folder["in/refused/spot-bad.csv.reason.txt"]),
            () => daemon.Log
        );

        Assert.Equal(
            (ImportStatus.Stored, 7.5),
            (WireJson.Read<ImportReport>(sent.Output).Status, WireJson.Read<ImportReport>(sent.Output).Into!.Mean)
        );
        Assert.Equal(
            (2, true),
            (unknown.Code, unknown.Errors.Contains("Did you mean 'river'?", StringComparison.Ordinal))
        );
        Assert.Equal(ImportStatus.Repeat, WireJson.Read<ImportReport>(await again.Content.ReadAsStringAsync()).Status);
        Assert.Contains("\"values\":[7,9]", (await Project.Run("journal", "--data", folder.Path)).Output);
    }
}
