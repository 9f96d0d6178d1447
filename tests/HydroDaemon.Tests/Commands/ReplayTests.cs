using System.Text.Json.Nodes;
using HydroDaemon.Contracts;
using HydroDaemon.Files.Formats;

namespace HydroDaemon.Tests.Commands;

public class ReplayTests
{
    private static readonly string Folder = Project.File("tests/HydroDaemon.Tests/Commands/Recorded");

    /// <summary>A regression check: the stored output is an earlier run's, and says nothing about what is right.</summary>
    [Fact]
    public async Task The_synthetic_recording_gives_its_stored_output()
    {
        var (code, output, errors) = await Project.Run(
            "replay",
            $"{Folder}/synthetic.jsonl",
            "--case",
            $"{Folder}/synthetic.yaml"
        );
        Assert.Equal(0, code);
        Assert.Contains("refused: the unit is 'GWh'", errors);
        var (expected, actual) = (File.ReadAllLines($"{Folder}/expected.jsonl"), Lines(output));
        Assert.Equal(expected.Length, actual.Count);
        Assert.All(expected.Zip(actual), pair => AssertAlike(JsonNode.Parse(pair.First), pair.Second));
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task Autumn_2019_gives_targets_and_offers_every_day_and_the_same_bytes_twice()
    {
        string[] replay =
        [
            "replay",
            Project.Shared("cases/autumn-2019.jsonl"),
            "--case",
            Project.Shared("cases/valais-reserve.yaml"),
        ];
        var (first, second) = (await Project.Run(replay), await Project.Run([.. replay, "--threads", "1"]));
        Assert.Equal((0, ""), (first.Code, first.Errors));
        Assert.True(first.Output == second.Output);
        foreach (var type in (string[])["reservoir-targets", "reserve-offers"])
        {
            var times = Lines(first.Output)
                .Where(line => (string)line["type"]! == type)
                .Select(line => (DateTimeOffset)line["time"]!)
                .ToList();

            // Every day from 2 September to 30 December. The recording ends before the plan of the 31st is due.
            Assert.Equal(
                29 + 31 + 30 + 30,
                times.Select(time => time.Date).Distinct().Count(day => day < new DateTime(2019, 12, 31))
            );
        }

        // For October to January, each at least a day before its gate closes.
        var bids = Lines(first.Output)
            .Where(line => (string)line["type"]! == "bid-prepared")
            .Select(line => WireJson.Read<BidPrepared>($"{line["message"]}"))
            .ToList();
        Assert.Equal(
            [10, 11, 12, 1],
            bids.Where(bid => bid.Revision == 1 && bid.IssuedAt < bid.Deadline.AddDays(-1))
                .Select(bid => bid.Steps[0].Start.AddDays(1).Month)
        );
        Assert.All(bids, bid => Assert.True(bid.IssuedAt < bid.Deadline));
    }

    private static List<JsonNode> Lines(string output) =>
        [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];

    // The last digits of exp and log differ between processors.
    private static void AssertAlike(JsonNode? expected, JsonNode? actual)
    {
        switch (expected)
        {
            case JsonObject fields:
                Assert.Equal(fields.Select(field => field.Key), actual!.AsObject().Select(field => field.Key));
                fields.ToList().ForEach(field => AssertAlike(field.Value, actual[field.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, actual!.AsArray().Count);
                items.Index().ToList().ForEach(item => AssertAlike(item.Item, actual[item.Index]));
                break;
            case JsonValue value when value.TryGetValue<double>(out var number):
                Assert.Equal(number, (double)actual!, 1e-6 * (1 + Math.Abs(number)));
                break;
            default:
                Assert.Equal(expected?.ToString(), actual?.ToString());
                break;
        }
    }
}
