using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Imports;

/// <summary>Files that are imported into a running daemon.</summary>
public class UploadTests
{
    /// <summary>Two days with 7 and 8 m³/s.</summary>
    private const string River = "Datum;Abfluss [l/s]\n01.10.2025;7000\n02.10.2025;8000\n";

    [Fact]
    public async Task A_preview_a_faulty_file_and_a_slip_of_unit_store_nothing()
    {
        await using var rig = await DaemonRig.StartAsync(Synthetic.Plant, "2025-10-05T08:00");
        var flowBefore = await GetFlowOfFirstDayAsync(rig);

        var preview = await ImportAsync(rig, River, isPreview: true);
        var faulty = await Assert.ThrowsAsync<InputException>(() => ImportAsync(rig, River + "03.10.2025;viel"));
        var slip = await Assert.ThrowsAsync<InputException>(() => ImportAsync(rig, River.Replace("l/s", "m3/s")));

        Assert.Equal(ImportStatus.Preview, preview.Status);
        Assert.Contains("flow.csv:4: 'viel'", faulty.Message);
        Assert.Contains("--force", slip.Message);
        Assert.NotEqual(7, flowBefore);
        Assert.Equal(flowBefore, await GetFlowOfFirstDayAsync(rig));
    }

    [Fact]
    public async Task A_file_is_stored_once_sets_off_a_plan_and_is_part_of_its_record()
    {
        await using var rig = await DaemonRig.StartAsync(Synthetic.Plant, "2025-10-05T08:00");
        await rig.RunUntilAsync("2025-10-05T09:00");

        var first = await ImportAsync(rig, River);
        var second = await ImportAsync(rig, River);
        await rig.RestartAsync(Synthetic.Plant, "2025-10-05T09:30");
        await rig.RunUntilAsync("2025-10-05T10:00");

        Assert.Equal(ImportStatus.Stored, first.Status);
        Assert.Equal(ImportStatus.Repeat, second.Status);
        Assert.Equal(7, await GetFlowOfFirstDayAsync(rig));
        Assert.Equal("a file for 'river'", (await rig.GetLatestPlanAsync()).Reason);
        Assert.True(await rig.CanRecomputeLatestPlanAsync());
    }

    [Fact]
    public async Task The_command_the_route_and_the_folder_all_reach_a_running_daemon()
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, Servers.Cluster.QuickCase);
        await using var daemon = await DaemonProcess.StartAsync([
            casePath,
            "--data",
            folder.Path,
            "--watch",
            folder["in"],
        ]);
        string[] import = ["import", folder.Write("flow.csv", River), "--to", $"{daemon.Http.BaseAddress}"];

        var sent = await Project.RunAsync([.. import, "--series", "river", "--json"]);
        var report = WireJson.Read<ImportReport>(sent.Output);
        Assert.Equal(ImportStatus.Stored, report.Status);
        Assert.Equal(7.5, report.Into!.Mean);

        var misspelt = await Project.RunAsync([.. import, "--series", "rivr"]);
        Assert.Equal(2, misspelt.Code);
        Assert.Contains("Did you mean 'river'?", misspelt.Errors);

        using var upload = await daemon.Http.PostAsync("/api/imports?series=river", new StringContent(River));
        Assert.Equal(ImportStatus.Repeat, WireJson.Read<ImportReport>(await upload.Content.ReadAsStringAsync()).Status);

        Directory.CreateDirectory(folder["in/river"]);
        folder.Write("in/river/new.csv", River.Replace("8000", "9000"));
        folder.Write("in/spot-bad.csv", River);
        await Wait.UntilAsync(() => File.Exists(folder["in/imported/river-new.csv"]), () => daemon.Log);
        await Wait.UntilAsync(() => File.Exists(folder["in/refused/spot-bad.csv.reason.txt"]), () => daemon.Log);
        var journal = await Project.RunAsync("journal", "--data", folder.Path);
        Assert.Contains("\"values\":[7,9]", journal.Output);
    }

    private static Task<ImportReport> ImportAsync(DaemonRig rig, string text, bool isPreview = false)
    {
        var request = new ImportRequest("river", Column: null, new FileHints(), isPreview);
        var bytes = Encoding.UTF8.GetBytes(text);
        return rig.Get<FileImporter>().ImportAsync(bytes, "flow.csv", request, TestContext.Current.CancellationToken);
    }

    private static async Task<double> GetFlowOfFirstDayAsync(DaemonRig rig)
    {
        var river = await rig.GetMeasuredAsync("river", "2025-10-05T09:30");
        return river.AverageOver(Synthetic.Between("2025-10-01", "2025-10-02")).Mean;
    }
}
