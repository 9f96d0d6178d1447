using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public sealed class BacktestCommandTests : IDisposable
{
    private static readonly string Text = (Synthetic.Plant + Synthetic.Reserve).Replace(
        "step: month, stages: 14",
        "step: week, stages: 6"
    );

    private readonly ScratchFolder folder = new();

    [Fact]
    public async Task The_reports_agree_and_the_recording_replays_to_the_same_plan()
    {
        var path = Synthetic.Write(
            folder,
            Text.Replace("lake:", "'=<b>,\"é':").Replace("from: lake", "from: '=<b>,\"é'")
        );
        var (code, output, _) = await Project.Run(
            "backtest",
            path,
            "--from",
            "2025-10-20",
            "--to",
            "2025-10-29",
            "--json",
            "--out",
            folder["out"]
        );
        Assert.Equal(0, code);
        var strategies = JsonNode.Parse(output)!["strategies"]!.AsArray();
        Assert.Equal(
            ["perfect-foresight", "plan", "deterministic", "rule-curve", "plan-without-reserve"],
            strategies.Select(one => (string)one!["name"]!)
        );
        Assert.Equal(output, File.ReadAllText(folder["out/report.json"]));
        var total = File.ReadLines(folder["out/years.csv"])
            .Single(line => line.StartsWith("plan,total", StringComparison.Ordinal))
            .Split(',');
        Assert.Equal((double)strategies[1]!["profit"]!, double.Parse(total[4], null), 0.01);

        var (page, days) = (File.ReadAllText(folder["out/report.html"]), File.ReadAllLines(folder["out/days.csv"]));
        Assert.Contains($"{(double)strategies[1]!["profit"]!:N0}", page);
        Assert.Contains("Level of =&lt;b&gt;", page);
        Assert.DoesNotMatch("<b>|<script|src=|href=\"(?!data:)|NaN", page);
        Assert.Contains(",\"level =<b>,\"\"é (hm3)\",", days[0]);
        Assert.Equal(1 + (5 * 9), days.Length);

        // The daemon's first plan comes from the same data, and so says the same of the first day.
        var replay = await Project.Run("replay", folder["out/recording.jsonl"], "--case", path);
        Assert.Equal((0, ""), (replay.Code, replay.Errors));
        Assert.DoesNotContain("series-stale", replay.Output);
        var first = JsonNode.Parse(replay.Output.Split('\n').First(line => line.Contains("\"reservoir-targets\"")))![
            "message"
        ]!;
        Assert.Equal(
            (double)first["reservoirs"]![0]!["targets"]![0]!["waterValue"]!,
            double.Parse(days.First(line => line.StartsWith("plan,", StringComparison.Ordinal)).Split(',')[^1], null),
            0.01
        );
    }

    [Fact]
    public async Task Pairings_use_the_inflow_of_earlier_years()
    {
        var rows = Enumerable
            .Range(0, 2200)
            .Select(i => new DateTime(2020, 1, 1).AddDays(i))
            .Select(day => $"{day:yyyy-MM-dd},{2030 - day.Year}\n");
        folder.Write("river.csv", "time,value\n" + string.Concat(rows));
        string[] arguments =
        [
            "backtest",
            Synthetic.Write(folder, Text),
            "--from",
            "2025-06-02",
            "--to",
            "2025-06-05",
            "--json",
            "--pairings",
        ];
        var pairings = JsonNode.Parse((await Project.Run([.. arguments, "3"])).Output)!["pairings"]!;

        // Each year earlier brings 1 m3/s more for three days, which stays in the lake at 150,000 per hm3.
        var best = pairings["runs"]!.AsArray().Select(run => (double)run!["profits"]!["perfect-foresight"]!).ToList();
        Assert.All(best.Zip(best.Skip(1)), pair => Assert.Equal(0.2592 * 150_000, pair.Second - pair.First, 1.0));
        Assert.Equal(4, pairings["leads"]!.AsArray().Count);
        Assert.Contains("Ask for fewer", (await Project.Run([.. arguments, "9"])).Errors);
    }

    [Theory]
    [InlineData("--from 2025-06-02 --to 2025-06-02", "is not after")]
    [InlineData("--from 2025-06-02 --to 2026-06-02", "runs from 2024-11-27 to 2026-01-01")]
    [InlineData("--from 2024-11-27 --to 2025-06-02", "some before it")]
    [InlineData("--from 2.6.2025 --to 2025-06-09", "not a date")]
    [InlineData("--from 2025-06-02 --to 2025-06-09 --replan hourly", "weekly or daily")]
    [InlineData("--from 2025-06-02 --to 2025-06-09 --strategy rule-curv", "Did you mean 'rule-curve'")]
    [InlineData("--from 2025-06-02", "--to")]
    public async Task A_mistake_is_named(string options, string cause)
    {
        var (code, output, errors) = await Project.Run([
            "backtest",
            Synthetic.Write(folder, Text),
            .. options.Split(' '),
        ]);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(cause, errors);
    }

    public void Dispose() => folder.Dispose();
}
