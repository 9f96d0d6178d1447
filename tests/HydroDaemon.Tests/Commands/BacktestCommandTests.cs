using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public sealed class BacktestCommandTests(BacktestCommandTests.NineDayRun run)
    : IClassFixture<BacktestCommandTests.NineDayRun>
{
    private static readonly string WeeklyPlant = (Synthetic.Plant + Synthetic.Reserve).Replace(
        "step: month, stages: 14",
        "step: week, stages: 6"
    );

    [Fact]
    public void Every_strategy_is_run()
    {
        Assert.Equal(
            ["perfect-foresight", "plan", "deterministic", "rule-curve", "plan-without-reserve"],
            run.Strategies.Select(strategy => (string)strategy!["name"]!)
        );
    }

    [Fact]
    public void The_json_file_is_what_was_printed() => Assert.Equal(run.Output, run.ReadText("report.json"));

    [Fact]
    public void The_table_of_years_has_the_printed_profit()
    {
        const int profitColumn = 4;

        var total = run.ReadLines("years.csv").Single(line => line.StartsWith("plan,total", StringComparison.Ordinal));

        Assert.Equal(run.PlanProfit, ParseCell(total, profitColumn), 0.01);
    }

    [Fact]
    public void The_page_has_the_printed_profit() =>
        Assert.Contains($"{run.PlanProfit:N0}", run.ReadText("report.html"));

    [Fact]
    public void The_page_shows_names_as_text_and_loads_nothing()
    {
        var page = run.ReadText("report.html");

        Assert.Contains("Level of =&lt;b&gt;", page);
        Assert.DoesNotMatch("<b>|<script|src=|href=\"(?!data:)|NaN", page);
    }

    [Fact]
    public void The_table_of_days_quotes_names_and_has_a_row_for_each_strategy_and_day()
    {
        var lines = run.ReadLines("days.csv");

        Assert.Contains(",\"level =<b>,\"\"é (hm3)\",", lines[0]);
        Assert.Equal(1 + (5 * 9), lines.Length);
    }

    [Fact]
    public async Task The_recording_replays_to_the_same_plan()
    {
        var (code, output, errors) = await Project.RunAsync(
            "replay",
            run.GetPath("recording.jsonl"),
            "--case",
            run.CasePath
        );

        Assert.Equal((0, ""), (code, errors));
        Assert.DoesNotContain("series-stale", output);

        // The daemon's first plan comes from the same data, and so has the same water value for the first day.
        var firstTargets = output.Split('\n').First(line => line.Contains("\"reservoir-targets\""));
        var lake = JsonNode.Parse(firstTargets)!["message"]!["reservoirs"]![0]!;
        var firstDay = run.ReadLines("days.csv").First(line => line.StartsWith("plan,", StringComparison.Ordinal));
        Assert.Equal((double)lake["targets"]![0]!["waterValue"]!, ParseCell(firstDay, ^1), 0.01);
    }

    [Fact]
    public async Task Pairings_use_the_inflow_of_earlier_years()
    {
        using var folder = new ScratchFolder();

        var result = await Project.RunAsync(PreparePairings(folder, count: 3));

        // Each year earlier brings 1 m³/s more for three days. That is 0.2592 hm³, which stay in the lake at 150,000 each.
        var pairings = JsonNode.Parse(result.Output)!["pairings"]!;
        var profits = pairings["runs"]!
            .AsArray()
            .Select(pairing => (double)pairing!["profits"]!["perfect-foresight"]!)
            .ToList();
        var gains = profits.Zip(profits.Skip(1), (profit, nextProfit) => nextProfit - profit);
        Assert.All(gains, gain => Assert.Equal(0.2592 * 150_000, gain, 1.0));
        Assert.Equal(4, pairings["leads"]!.AsArray().Count);
    }

    [Fact]
    public async Task More_pairings_than_the_history_has_years_are_refused()
    {
        using var folder = new ScratchFolder();

        var result = await Project.RunAsync(PreparePairings(folder, count: 9));

        Assert.Contains("Ask for fewer", result.Errors);
    }

    [Theory]
    [InlineData("--from 2025-06-02 --to 2025-06-02", "is not after")]
    [InlineData("--from 2025-06-02 --to 2026-06-02", "runs from 2024-11-27 to 2026-01-01")]
    [InlineData("--from 2024-11-27 --to 2025-06-02", "some before it")]
    [InlineData("--from 2.6.2025 --to 2025-06-09", "not a date")]
    [InlineData("--from 2025-06-02 --to 2025-06-09 --replan hourly", "weekly or daily")]
    [InlineData("--from 2025-06-02 --to 2025-06-09 --strategy rule-curv", "Did you mean 'rule-curve'")]
    [InlineData("--from 2025-06-02", "--to")]
    public async Task A_wrong_option_is_refused_with_its_cause(string options, string cause)
    {
        var (code, output, errors) = await Project.RunAsync(["backtest", run.CasePath, .. options.Split(' ')]);

        Assert.Equal((2, ""), (code, output));
        Assert.Contains(cause, errors);
    }

    private static double ParseCell(string line, Index column) =>
        double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture);

    /// <summary>
    /// Writes a case whose river carries 10 m³/s in 2020 and 1 m³/s less in each year after. Returns the arguments for a
    /// back-test of three days in 2025.
    /// </summary>
    private static string[] PreparePairings(ScratchFolder folder, int count)
    {
        var river = new StringBuilder("time,value\n");
        for (var day = new DateOnly(2020, 1, 1); day < new DateOnly(2026, 1, 9); day = day.AddDays(1))
        {
            river.Append(CultureInfo.InvariantCulture, $"{day:yyyy-MM-dd},{2030 - day.Year}\n");
        }

        folder.Write("river.csv", river.ToString());
        var path = Synthetic.Write(folder, WeeklyPlant);
        return ["backtest", path, "--from", "2025-06-02", "--to", "2025-06-05", "--json", "--pairings", $"{count}"];
    }

    /// <summary>One back-test across a clock change, of a lake whose name means something in both HTML and CSV.</summary>
    public sealed class NineDayRun : IAsyncLifetime
    {
        private const string QuotedLakeName = "'=<b>,\"é'";

        private readonly ScratchFolder folder = new();

        public string CasePath { get; private set; } = "";

        public string Output { get; private set; } = "";

        public JsonArray Strategies => JsonNode.Parse(Output)!["strategies"]!.AsArray();

        public double PlanProfit => (double)Strategies[1]!["profit"]!;

        public string GetPath(string fileName) => folder[$"out/{fileName}"];

        public string ReadText(string fileName) => File.ReadAllText(GetPath(fileName));

        public string[] ReadLines(string fileName) => File.ReadAllLines(GetPath(fileName));

        public async ValueTask InitializeAsync()
        {
            var text = WeeklyPlant
                .Replace("lake:", $"{QuotedLakeName}:")
                .Replace("from: lake", $"from: {QuotedLakeName}");
            CasePath = Synthetic.Write(folder, text);
            string[] span = ["--from", "2025-10-20", "--to", "2025-10-29"];

            var result = await Project.RunAsync(["backtest", CasePath, .. span, "--json", "--out", folder["out"]]);

            Assert.Equal(0, result.Code);
            Output = result.Output;
        }

        public ValueTask DisposeAsync()
        {
            folder.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
