using System.Globalization;
using System.Text.Json.Nodes;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Fits;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public sealed class ScenariosCommandTests(ScenariosCommandTests.WinterRun run)
    : IClassFixture<ScenariosCommandTests.WinterRun>
{
    private const int February = 2;

    [Fact]
    public void Crps_is_the_mean_miss_less_half_the_mean_spread() =>
        Assert.Equal(1.5 - 0.5, ForecastScorer.Crps([1, 3], 3.5), 12);

    [Fact]
    public void A_short_history_is_noted() => Assert.Contains("is fitted on only", run.Output);

    [Fact]
    public void The_exported_paths_have_the_reported_mean_price()
    {
        const int pathCount = 400;
        const int priceColumn = 3;

        var februaryRows = File.ReadLines(run.GetPath("paths.csv")).TakeLast(pathCount);
        var prices = februaryRows.Select(row =>
            double.Parse(row.Split(',')[priceColumn], CultureInfo.InvariantCulture)
        );

        Assert.Equal(ReadReportedFebruaryPrice(), prices.Average(), 1e-6);
    }

    [Fact]
    public void The_exported_graph_has_the_reported_mean_price()
    {
        const int hoursInFebruary = 28 * 24;
        var stage = run.ReadJson("graph.json")["stages"]![February]!;
        var blockHours = stage["blockHours"]!.AsArray().GetValues<double>();

        double meanPrice = 0;
        foreach (var node in stage["nodes"]!.AsArray())
        {
            var blockPrices = node!["values"]!["spot"]!.AsArray().GetValues<double>();
            var nodePrice = blockPrices.Zip(blockHours, (price, hours) => price * hours).Sum() / hoursInFebruary;
            meanPrice += (double)node["probability"]! * nodePrice;
        }

        Assert.Equal(ReadReportedFebruaryPrice(), meanPrice, 1e-5);
    }

    [Fact]
    public void The_hourly_paths_cover_the_horizon() =>
        Assert.Equal(1 + (2 * 90 * 24), File.ReadLines(run.GetPath("hours.csv")).Count());

    [Fact]
    public void The_page_has_no_undefined_number() =>
        Assert.DoesNotContain("NaN", File.ReadAllText(run.GetPath("report.html")));

    [Theory]
    [InlineData("models: {river: garch}", "periodic")]
    [InlineData("models: {rivr: periodic}", "Did you mean 'river'")]
    [InlineData("nodes: 5", "belongs to 'graph: k-means'")]
    public async Task A_setting_that_does_not_fit_is_refused(string setting, string cause)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("plant.yaml", Synthetic.Plant.Replace("paths: 400", setting));

        var result = await Project.RunAsync("scenarios", path);

        Assert.Contains(cause, result.Errors);
    }

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task On_German_prices_and_wind_and_a_Swiss_river_the_models_hold_their_errors()
    {
        using var folder = new ScratchFolder();
        var text = File.ReadAllText(Project.Shared("cases/valais-reserve.yaml"))
            .Replace("../data", Project.Shared("data"))
            .Replace("price_ch", "price_de");

        var series = await FitSeriesAsync(folder.Write("de.yaml", text), "2021-01-01");

        var price = FindByName(series, "spot-ch");
        var wind = FindByName(series, "wind-de");
        var river = FindByName(series, "lonza");
        Assert.InRange((double)price["inSample"]!["meanAbsoluteError"]!, 0, 0.05);
        Assert.InRange((double)wind["inSample"]!["rootMeanSquareError"]!, 0, 2.1);
        var priceOfCheapestPercent = (double)price["inSample"]!["simulated"]![99]!;
        Assert.True(priceOfCheapestPercent < 0);
        Assert.All(ListCoverages(price), AssertIsNearEightyPercent);
        Assert.All(ListCoverages(river), AssertIsNearEightyPercent);
    }

    [Theory]
    [InlineData("2021-01-01")]
    [InlineData("2026-01-01")]
    [Needs(Prerequisite.SharedData)]
    public async Task The_bands_of_swiss_prices_hold_in_calm_and_in_wild_years(string at)
    {
        var series = await FitSeriesAsync(Project.Shared("cases/valais-crisis.yaml"), at);

        var coverages = ListCoverages(series[0]!);
        Assert.Equal(3, coverages.Count);
        Assert.All(coverages, AssertIsNearEightyPercent);
    }

    [Theory]
    [InlineData("valais", "2019-09-10")]
    [InlineData("saltina", "2018-02-05")]
    [InlineData("valais-crisis", "2023-06-05")]
    [Needs(Prerequisite.SharedData)]
    public void Two_seeds_give_the_same_water_value_within_two_percent(string name, string at)
    {
        var file = CaseFile.Load(Project.Shared($"cases/{name}.yaml"));

        var waterValues = new List<double>();
        for (var seed = 0; seed < 4; seed++)
        {
            var seededCase = Case.Parse($"{file.Text}scenarios: {{seed: {seed}}}", name);
            var plan = Planner.Solve(seededCase, Synthetic.Known(file, at), new SolveOptions());
            waterValues.Add(plan.Targets[0].WaterValue);
        }

        Assert.InRange(waterValues.Max() / waterValues.Min(), 1, 1.02);
    }

    private static async Task<JsonArray> FitSeriesAsync(string casePath, string at)
    {
        var result = await Project.RunAsync("scenarios", casePath, "--at", at, "--json");
        return JsonNode.Parse(result.Output)!["series"]!.AsArray();
    }

    private static JsonNode FindByName(JsonArray series, string name) =>
        series.Single(candidate => (string)candidate!["name"]! == name)!;

    /// <summary>Lists, for each lead time, the share of real values that lay in the band from P10 to P90.</summary>
    private static List<double> ListCoverages(JsonNode series) =>
        [.. series["scores"]!.AsArray().Select(score => (double)score!["coverage"]!)];

    private static void AssertIsNearEightyPercent(double coverage) => Assert.InRange(coverage, 0.7, 0.9);

    private double ReadReportedFebruaryPrice() =>
        (double)run.ReadJson("report.json")["series"]![0]!["fan"]![February]!["mean"]!;

    /// <summary>The scenarios for the three months from December, with two hourly paths.</summary>
    public sealed class WinterRun : IAsyncLifetime
    {
        private readonly ScratchFolder folder = new();

        public string Output { get; private set; } = "";

        public string GetPath(string fileName) => folder[$"out/{fileName}"];

        public JsonNode ReadJson(string fileName) => JsonNode.Parse(File.ReadAllText(GetPath(fileName)))!;

        public async ValueTask InitializeAsync()
        {
            var path = Synthetic.Write(folder, Synthetic.Plant.Replace("stages: 14", "stages: 3"));

            var result = await Project.RunAsync(
                "scenarios",
                path,
                "--at",
                "2025-12-01",
                "--out",
                folder["out"],
                "--hourly",
                "2"
            );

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
