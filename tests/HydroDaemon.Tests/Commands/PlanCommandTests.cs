using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public class PlanCommandTests
{
    [Fact]
    public async Task Plan_prints_the_fixed_fields_as_one_json_document()
    {
        HashSet<string> fixedFields =
        [
            "case",
            "method",
            "status",
            "objective",
            "bound",
            "expectedProfit",
            "solveSeconds",
            "targets",
            "offers",
        ];

        var result = await Project.RunAsync("plan", Project.File("config/reserve-example.yaml"), "--json");

        Assert.Equal(0, result.Code);
        Assert.Empty(result.Errors);
        var plan = JsonNode.Parse(result.Output)!;
        Assert.Superset(fixedFields, ListFieldNames(plan).ToHashSet());
        Assert.Equal(
            ["reservoir", "stage", "mean", "p10", "p50", "p90", "waterValue"],
            ListFieldNames(plan["targets"]![0]!)
        );
        Assert.Equal("""{"product":"secondary","stage":0,"mw":20}""", plan["offers"]![0]!.ToJsonString());
    }

    [Fact]
    public async Task Plan_knows_a_recording_up_to_its_instant()
    {
        Assert.Equal(10, await PlanBetweenTwoRecordedLevelsAsync());
    }

    [Fact]
    public async Task A_level_option_beats_a_recorded_level()
    {
        Assert.Equal(33, await PlanBetweenTwoRecordedLevelsAsync("--level", "lake=33"));
    }

    private static IEnumerable<string> ListFieldNames(JsonNode node) => node.AsObject().Select(field => field.Key);

    /// <summary>
    /// Plans at 11:00 UTC with a recording in which the lake holds 10 hm³ an hour before and 12 hm³ an hour after.
    /// Returns the level from which the plan starts.
    /// </summary>
    private static async Task<double> PlanBetweenTwoRecordedLevelsAsync(params string[] moreOptions)
    {
        using var folder = new ScratchFolder();
        var casePath = Synthetic.Write(folder, Synthetic.Plant);
        var before = CreateLevelLine("before", "2025-11-03T10:00Z", hm3: 10);
        var after = CreateLevelLine("after", "2025-11-03T12:00Z", hm3: 12);
        var recording = folder.Write("levels.jsonl", $"{before}\n{after}");

        string[] arguments = ["plan", casePath, "--json", "--at", "2025-11-03T12:00", "--recording", recording];
        var result = await Project.RunAsync([.. arguments, .. moreOptions]);

        var lake = JsonNode.Parse(result.Output)!["reservoirTargets"]!["reservoirs"]![0]!;
        return (double)lake["level"]!;
    }

    private static string CreateLevelLine(string id, string time, double hm3)
    {
        var message = $$"""
            {"id":"{{id}}","case":"plant","reservoir":"lake","time":"{{time}}","unit":"hm3","value":{{hm3}}}
            """;
        return $$"""{"time":"{{time}}","type":"reservoir-level","message":{{message}}}""";
    }
}
