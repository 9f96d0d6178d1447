using System.Text.Json.Nodes;
using HydroDaemon.Service.Ingestion;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Daemon;

public class ValleyTests
{
    [Fact]
    [Long]
    public async Task A_level_in_metres_is_converted_and_targets_come_in_metres_too()
    {
        var caseText = Synthetic.Valley.ReplaceOnce("stages: 10", "stages: 3");
        await using var rig = await DaemonRig.StartAsync(caseText, "2025-10-21T09:00");

        var withoutCurve = await SendMetresAsync(rig, "side", 1800);
        var belowTheBottom = await SendMetresAsync(rig, "lake", 80);
        var right = await SendMetresAsync(rig, "lake", 2280);
        await rig.RunUntilAsync("2025-10-21T10:05");

        Assert.Contains("no levelCurve", withoutCurve.Reason);
        Assert.Contains("below the empty reservoir", belowTheBottom.Reason);
        Assert.Null(right.Reason);

        // The lake is empty at 2,200 m, and rises by a metre for each hm³.
        var lake = rig.Targets[^1].Reservoirs[0];
        Assert.Equal(80, lake.Level, tolerance: 0.01);
        Assert.All(lake.Targets, target => Assert.Equal(2200 + target.Mean, target.MeanM!.Value, tolerance: 1e-5));
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task The_shared_cascade_replays_with_cuts_on_all_its_lakes()
    {
        using var folder = new ScratchFolder();
        var caseText = await File.ReadAllTextAsync(Project.Shared("cases/cascade.yaml"));
        var shortCase = caseText.Replace("../data", Project.Shared("data")).Replace("stages: 104", "stages: 6");
        var recording = await File.ReadAllLinesAsync(Project.Shared("cases/autumn-2019.jsonl"));
        var twoDays = recording.Where(line => line.Contains("market-price")).Take(2);
        var recordingPath = folder.Write("days.jsonl", string.Join('\n', twoDays));

        var (code, output, errors) = await Project.RunAsync(
            "replay",
            recordingPath,
            "--case",
            folder.Write("cascade.yaml", shortCase)
        );

        Assert.Equal("", errors);
        Assert.Equal(0, code);
        var lastTargets = output.Split('\n').Last(line => line.Contains("\"reservoir-targets\""));
        var slopes = JsonNode.Parse(lastTargets)!["message"]!["cuts"]![0]!["slopes"]!.AsObject();
        Assert.Equal(5, slopes.Count);

        // Water is worth more the higher it lies.
        string[] lakesDownhill = ["glacier-lake", "middle-basin", "lower-basin"];
        var waterValues = lakesDownhill.Select(name => (double)slopes[name]!).ToList();
        Assert.Equal(waterValues.OrderDescending(), waterValues);
    }

    private static Task<Receipt> SendMetresAsync(DaemonRig rig, string reservoir, double metres)
    {
        const string Time = "2025-10-21T10:00";
        var fields =
            $"'case':'valley','reservoir':'{reservoir}','time':'{Synthetic.At(Time)}','unit':'m','value':{metres}";
        return rig.SendAsync(Time, "reservoir-level", fields);
    }
}
