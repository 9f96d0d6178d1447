using System.Text;
using System.Text.RegularExpressions;
using HydroDaemon.Files.Imports;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Storage;
using HydroDaemon.Service.Storage.Databases;
using HydroDaemon.Tests.Bidding;
using HydroDaemon.Tests.Daemon;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Releases;

/// <summary>Writes the fixtures of a new release: the days around a gate closure, with every kind of entry.</summary>
internal static class ReleaseFixtureWriter
{
    private const string Morning = "2025-10-24T09:00";
    private const string NextMorning = "2025-10-25T09:00";

    private static readonly string CaseText =
        "# Synthetic, like its files.\n"
        + Synthetic.Plant.Replace("stages: 14", "stages: 4")
        + Synthetic.ReserveDearInNovember;

    private static readonly string[] CaseFiles = ["plant.yaml", "spot.csv", "river.csv", "wind.csv"];

    private static readonly string November = FormatPeriod("2025-11-01", "2025-12-01");

    public static async Task WriteAsync(ReleaseFixtures fixtures, PostgresServer server)
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, CaseText);
        await FillSqliteAsync(casePath, folder);
        var dump = await CreatePostgresDumpAsync(casePath, folder, server.CreateDatabase());
        var recording = await Project.RunAsync("journal", "--data", folder.Path);
        var sqlite = await File.ReadAllBytesAsync(folder[SqliteDatabase.FileName]);

        Directory.CreateDirectory(fixtures.Folder);
        await File.WriteAllBytesAsync(fixtures.PostgresDumpPath, Compression.Compress(Encoding.UTF8.GetBytes(dump)));
        await File.WriteAllBytesAsync(fixtures.SqlitePath, Compression.Compress(sqlite));
        await File.WriteAllTextAsync(fixtures.RecordingPath, recording.Output);
        await File.WriteAllLinesAsync(fixtures.SurfacePath, Surface.ListLines());
        foreach (var name in CaseFiles)
        {
            File.Copy(folder[name], Path.Combine(fixtures.Folder, name));
        }
    }

    private static async Task FillSqliteAsync(string casePath, ScratchFolder folder)
    {
        using var database = SqliteDatabase.Open(folder.Path, create: true);
        await using var rig = await DaemonRig.StartAsync(CaseFile.Load(casePath), "2025-10-24T08:00", database);
        await SendLevelsAsync(rig);
        await SendSeriesAsync(rig);
        await SendOutageAndOverrideAsync(rig);
        await ImportGaugeFileAsync(rig);
        await AnswerBidAsync(rig);
        await rig.SendAsync(NextMorning, "replan-request", "'case':'plant'");

        // One message stays refused, and one stays held.
        await rig.SendAsync(NextMorning, "inflow", "'series':'unknown'");
        await rig.SendLevelAsync(NextMorning, 610, ",'id':'held'");
        await rig.RunUntilAsync("2025-10-25T10:00");
    }

    private static async Task SendLevelsAsync(DaemonRig rig)
    {
        await rig.SendLevelAsync(Morning, 6, ",'id':'mistyped'");
        await rig.SendLevelAsync(Morning, 60, ",'replaces':'mistyped'");
        await rig.SendLevelAsync(Morning, 600, ",'id':'discarded'");
        await rig.SendAsync(Morning, "release", "'heldId':'discarded','discard':true,'by':'desk'");
    }

    private static async Task SendSeriesAsync(DaemonRig rig)
    {
        await rig.SendDayAsync(Morning, "river", "2025-10-23", 2.5);
        var span = FormatPeriod("2025-10-15", "2025-10-16");
        await rig.SendAsync(Morning, "withdrawal", $"'series':'river',{span},'reason':'ice'");

        var issued = $"'issuedAt':'{Synthetic.At(Morning)}'";
        var forecast = $"{issued},'start':'{Synthetic.At("2025-10-25")}','resolution':'P1D','forecast':true";
        await rig.SendAsync(
            Morning,
            "market-price",
            $"{forecast},'series':'spot','unit':'EUR/MWh','values':[80,null,85]"
        );
        await rig.SendAsync(Morning, "inflow", $"{forecast},'series':'river','unit':'m3/s','member':1,'values':[2,3]");
        await rig.SendAsync(Morning, "wind-feed-in", $"{forecast},'series':'wind','unit':'MW','values':[10,12]");

        var products = $"'products':[{{{November},'profile':'base','price':90}}]";
        await rig.SendAsync(Morning, "forward-curve", $"'series':'spot','unit':'EUR/MWh',{issued},{products}");
    }

    private static async Task SendOutageAndOverrideAsync(DaemonRig rig)
    {
        var period = FormatPeriod("2025-12-08", "2025-12-10");
        await rig.SendAsync(Morning, "outage", $"'case':'plant','machine':'unit',{period},'availableMw':60");

        var shift = "'case':'plant','kind':'shift','reservoir':'lake','value':500,'reason':'trial'";
        await rig.SendAsync(Morning, "override", $"{shift},'until':'{Synthetic.At("2025-11-01")}'");
    }

    private static async Task ImportGaugeFileAsync(DaemonRig rig)
    {
        var csv = Encoding.UTF8.GetBytes("date,m3/s\n2025-10-20,3\n2025-10-21,2.8\n");
        var request = new ImportRequest("river", null, new());
        await rig.Get<FileImporter>().ImportAsync(csv, "gauge.csv", request, CancellationToken.None);
    }

    private static async Task AnswerBidAsync(DaemonRig rig)
    {
        var approval = $"'case':'plant','bidId':'{BidRoutineTests.Id}','revision':1,'by':'desk'";
        await rig.SendAsync("2025-10-24T21:00", "bid-approval", approval);
        await rig.SendResultAsync("2025-10-25T08:00", "2025-11-01", "2025-12-01", mw: 48, price: 300);
    }

    private static async Task<string> CreatePostgresDumpAsync(string casePath, ScratchFolder folder, string url)
    {
        var move = await Project.RunAsync("move", "--data", folder.Path, "--postgres", url);
        Assert.Equal(0, move.Code);

        // A real daemon adds the tables of its timers. It runs on today's clock, so retention must be kept away.
        await using (var daemon = await DaemonProcess.StartAsync([casePath, "--postgres", url, "--keep-days", "30000"]))
        {
            await daemon.WaitForTargetsAsync("plant", targets => targets.IssuedAt.Year > 2025);
            Assert.Equal(0, await daemon.StopAsync());
        }

        // The dump must be plain SQL, without psql's commands and comments, and must not name this machine.
        var dump = await PostgresServer.DumpAsync(url);
        var plainSql = Regex.Replace(dump, @"^(\\|--).*\n", "", RegexOptions.Multiline);
        return plainSql.Replace($"'{Environment.MachineName}-", "'host-");
    }

    private static string FormatPeriod(string start, string end) =>
        $"'start':'{Synthetic.At(start)}','end':'{Synthetic.At(end)}'";
}
