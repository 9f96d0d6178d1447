using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Daemon;

public class ValleyTests
{
    [Fact]
    public void A_level_in_metres_is_converted_and_targets_come_in_metres_too()
    {
        using var bench = new Bench(Valley.Replace("stages: 10", "stages: 3"), "2025-10-21T09:00");
        string? Send(string reservoir, double metres) =>
            bench
                .Send(
                    "2025-10-21T10:00",
                    "reservoir-level",
                    $"'case':'valley','reservoir':'{reservoir}','time':'{At("2025-10-21T10:00")}','unit':'m','value':{metres}"
                )
                .Reason;
        Assert.Contains("no levelCurve", Send("side", 1800));
        Assert.Contains("below the empty reservoir", Send("lake", 80));
        Assert.Null(Send("lake", 2280));
        var lake = bench.Until("2025-10-21T10:05").Targets[^1].Reservoirs[0];
        Assert.Equal(80, lake.Level, 0.01);
        Assert.All(lake.Targets, target => Assert.Equal(2200 + target.Mean, target.MeanM!.Value, 1e-5));
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task The_shared_cascade_replays_with_cuts_on_all_its_lakes()
    {
        using var folder = new ScratchFolder();
        var text = System
            .IO.File.ReadAllText(Project.Shared("cases/cascade.yaml"))
            .Replace("../data", Project.Shared("data"))
            .Replace("stages: 104", "stages: 6");
        var lines = System
            .IO.File.ReadLines(Project.Shared("cases/autumn-2019.jsonl"))
            .Where(line => line.Contains("market-price"))
            .Take(2);
        var (code, output, errors) = await Project.Run(
            "replay",
            folder.Write("days.jsonl", string.Join('\n', lines)),
            "--case",
            folder.Write("cascade.yaml", text)
        );
        Assert.Equal((0, ""), (code, errors));
        var targets = JsonNode.Parse(output.Split('\n').Last(line => line.Contains("\"reservoir-targets\"")))![
            "message"
        ]!;

        // Water is worth more the higher it lies.
        var slopes = targets["cuts"]![0]!["slopes"]!;
        double[] downhill =
        [
            .. ((string[])["glacier-lake", "middle-basin", "lower-basin"]).Select(name => (double)slopes[name]!),
        ];
        Assert.Equal(downhill.OrderDescending(), downhill);
        Assert.Equal(5, slopes.AsObject().Count);
    }
}
