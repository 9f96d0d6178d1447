using System.Text.Json.Nodes;
using HydroDaemon.Files.Formats;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public class CommandTests
{
    [Fact]
    public async Task Plan_prints_the_fixed_fields_as_one_json_document()
    {
        var (code, output, errors) = await Project.Run("plan", Project.File("config/reserve-example.yaml"), "--json");
        var plan = JsonNode.Parse(output)!;
        Assert.Equal((0, ""), (code, errors));
        Assert.Subset(
            plan.AsObject().Select(field => field.Key).ToHashSet(),
            new HashSet<string>
            {
                "case",
                "method",
                "status",
                "objective",
                "bound",
                "expectedProfit",
                "solveSeconds",
                "targets",
                "offers",
            }
        );
        Assert.Equal(
            ["reservoir", "stage", "mean", "p10", "p50", "p90", "waterValue"],
            plan["targets"]![0]!.AsObject().Select(field => field.Key)
        );
        Assert.Equal("""{"product":"secondary","stage":0,"mw":20}""", plan["offers"]![0]!.ToJsonString());
    }

    [Theory]
    [InlineData(2, "there is no such file", "plan", "nowhere.yaml")]
    [InlineData(2, "--help", "plan")]
    [InlineData(2, "--gap must be a number", "plan", "EXPLICIT", "--gap", "1,5")]
    [InlineData(2, "Did you mean 'extensive'?", "plan", "EXPLICIT", "--method", "extensiv")]
    [InlineData(2, "does not support reserve products", "plan", "EXPLICIT", "--method", "lagrange")]
    [InlineData(2, "is for live cases", "plan", "EXPLICIT", "--at", "2025-01-01")]
    [InlineData(2, "no reservoir 'pond'", "plan", "EXPLICIT", "--level", "pond=3")]
    [InlineData(2, "is not a time", "plan", "LIVE", "--at", "tomorrow")]
    [InlineData(2, "no daemon has kept its data", "plan", "LIVE", "--data", "nowhere")]
    [InlineData(2, "explicit case", "run", "EXPLICIT")]
    [InlineData(2, "also holds a case named", "run", "LIVE", "LIVE")]
    [InlineData(2, "A name means one series", "run", "LIVE", "OTHER")]
    [InlineData(2, "plant.yaml:1: the line is not one JSON object", "replay", "LIVE", "--case", "LIVE")]
    [InlineData(3, "endMin of reservoir 'lake' in stage 1", "plan", "INFEASIBLE")]
    public async Task A_mistake_gets_its_exit_code_and_no_stack_trace(
        int expected,
        string cause,
        params string[] arguments
    )
    {
        using var folder = new ScratchFolder();
        var example = Project.File("config/reserve-example.yaml");
        var (code, output, errors) = await Project.Run([
            .. arguments.Select(argument =>
                argument switch
                {
                    "EXPLICIT" => example,
                    "LIVE" => folder.Write("plant.yaml", Synthetic.Plant),
                    "OTHER" => folder.Write(
                        "other.yaml",
                        Synthetic.Plant.Replace("name: plant", "name: other").Replace("kind: wind", "kind: solar")
                    ),
                    "INFEASIBLE" => folder.Write(
                        "dry.yaml",
                        File.ReadAllText(example).Replace("initial: 50", "initial: 50, endMin: 900")
                    ),
                    _ => argument,
                }
            ),
        ]);
        Assert.Equal((expected, ""), (code, output));
        Assert.Contains(cause, errors);
        Assert.DoesNotContain("   at ", errors);
    }

    [Fact]
    public async Task Plan_knows_a_recording_up_to_its_instant_and_a_level_option_beats_it()
    {
        using var folder = new ScratchFolder();
        var levels = ((int[])[10, 12]).Select(hour =>
            $$$"""
                {"time":"2025-11-03T{{{hour}}}:00Z","type":"reservoir-level",
                "message":{"id":"{{{hour}}}","case":"plant","reservoir":"lake","time":"2025-11-03T{{{hour}}}:00Z","unit":"hm3","value":{{{hour}}}}}
                """.ReplaceLineEndings("")
        );
        string[] plan =
        [
            "plan",
            Synthetic.Write(folder, Synthetic.Plant),
            "--json",
            "--at",
            "2025-11-03T12:00",
            "--recording",
            folder.Write("r", string.Join('\n', levels)),
        ];
        async Task<double> Level(string[] arguments) =>
            (double)
                JsonNode.Parse((await Project.Run(arguments)).Output)!["reservoirTargets"]!["reservoirs"]![0]![
                    "level"
                ]!;
        Assert.Equal((10, 33), (await Level(plan), await Level([.. plan, "--level", "lake=33"])));
    }

    [Theory]
    [InlineData(1252, "Löntsch", "'Löntsch' is a valid")]
    [InlineData(1251, "Чаира", "case.yaml:1: the encoding of this text is unclear")]
    public async Task A_case_in_a_code_page_is_read_or_refused_and_never_misread(
        int codePage,
        string name,
        string expected
    )
    {
        using var folder = new ScratchFolder();
        var encoding = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        File.WriteAllBytes(
            folder["case.yaml"],
            encoding.GetBytes(Synthetic.Plant.Replace("name: plant", $"name: {name}"))
        );
        var (_, output, errors) = await Project.Run("check", folder["case.yaml"]);
        Assert.Contains(expected, output + errors);
    }

    [Fact]
    public async Task Check_reports_on_the_data()
    {
        using var folder = new ScratchFolder();
        folder.Write("river.csv", "day,flow\n2025-01-01,1\n2025-01-02,\n2025-01-03,2\n2025-01-04,6\n");
        var report = JsonNode.Parse(
            (await Project.Run("check", Synthetic.Write(folder, Synthetic.Plant), "--json")).Output
        )!;
        var river = report["series"]![1]!;
        Assert.Equal((3, 0.75, 3), ((int)river["count"]!, (double)river["coverage"]!, (double)river["mean"]!));
        Assert.Contains("'river' covers less than a year", report["warnings"]!.ToJsonString(WireJson.ReadableOptions));
    }

    [Fact]
    public async Task The_demo_says_that_it_is_synthetic_and_shows_targets_and_offers()
    {
        var (code, output, errors) = await Project.Run("demo");
        Assert.Equal((0, ""), (code, errors));
        Assert.All((string[])["synthetic", "Targets for lake", "Water value", " open ", "awarded", "CVaR"], text =>
            Assert.Contains(text, output)
        );
    }
}
