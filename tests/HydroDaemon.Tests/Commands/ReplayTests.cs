using System.Text.Json.Nodes;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;
using HydroDaemon.Service.Projection;

namespace HydroDaemon.Tests.Commands;

public class ReplayTests
{
    // The last digits of exp and log differ between processors.
    private const double RelativeTolerance = 1e-6;

    private static readonly string Folder = Project.File("tests/HydroDaemon.Tests/Commands/Recorded");

    /// <summary>A regression check: the stored output is an earlier run's, and says nothing about what is right.</summary>
    [Fact]
    public async Task The_synthetic_recording_gives_its_stored_output()
    {
        var replay = await Project.RunAsync(
            "replay",
            $"{Folder}/synthetic.jsonl",
            "--case",
            $"{Folder}/synthetic.yaml"
        );

        Assert.Equal(0, replay.Code);
        Assert.Contains("refused: the unit is 'GWh'", replay.Errors);
        var expected = ParseLines(await File.ReadAllTextAsync($"{Folder}/expected.jsonl"));
        AssertAlike(new JsonArray([.. expected]), new JsonArray([.. ParseLines(replay.Output)]));
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task Autumn_2019_gives_targets_and_offers_every_day_and_the_same_bytes_twice()
    {
        var recording = Project.Shared("cases/autumn-2019.jsonl");
        string[] arguments = ["replay", recording, "--case", Project.Shared("cases/valais-reserve.yaml")];

        var first = await Project.RunAsync(arguments);
        var second = await Project.RunAsync([.. arguments, "--threads", "1"]);

        Assert.Equal("", first.Errors);
        Assert.Equal(0, first.Code);
        Assert.True(first.Output == second.Output, "The two replays differ.");

        // These are the days from 2 September to 30 December. The recording ends before the plan of the 31st is due.
        const int Days = 29 + 31 + 30 + 30;
        var linesByType = ParseLines(first.Output).ToLookup(line => (string)line["type"]!);
        Assert.Equal(Days, CountDaysBeforeNewYearsEve(linesByType["reservoir-targets"]));
        Assert.Equal(Days, CountDaysBeforeNewYearsEve(linesByType["reserve-offers"]));

        // A bid comes for each month from October to January, at least a day before its gate closes.
        var bids = linesByType["bid-prepared"]
            .Select(line => WireJson.Read<BidPrepared>($"{line["message"]}"))
            .ToList();
        var timelyBids = bids.Where(bid => bid.Revision == 1 && bid.IssuedAt < bid.Deadline.AddDays(-1));
        Assert.Equal([10, 11, 12, 1], timelyBids.Select(bid => bid.Steps[0].Start.AddDays(1).Month));
        Assert.All(bids, bid => Assert.True(bid.IssuedAt < bid.Deadline));
    }

    private static List<JsonNode> ParseLines(string output) =>
        [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];

    private static int CountDaysBeforeNewYearsEve(IEnumerable<JsonNode> lines)
    {
        var days = lines.Select(line => ((DateTimeOffset)line["time"]!).Date).Distinct();
        return days.Count(day => day < new DateTime(2019, 12, 31));
    }

    private static void AssertAlike(JsonNode? expected, JsonNode? actual)
    {
        switch (expected)
        {
            case JsonObject fields:
                Assert.Equal(fields.Select(field => field.Key), actual!.AsObject().Select(field => field.Key));
                foreach (var (name, value) in fields)
                {
                    AssertAlike(value, actual[name]);
                }

                break;
            case JsonArray items:
                Assert.Equal(items.Count, actual!.AsArray().Count);
                foreach (var (index, item) in items.Index())
                {
                    AssertAlike(item, actual[index]);
                }

                break;
            case JsonValue value when value.TryGetValue<double>(out var number):
                Assert.Equal(number, (double)actual!, RelativeTolerance * (1 + Math.Abs(number)));
                break;
            default:
                Assert.Equal(expected?.ToString(), actual?.ToString());
                break;
        }
    }
}
