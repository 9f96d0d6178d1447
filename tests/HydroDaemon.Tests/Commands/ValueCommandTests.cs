using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public sealed class ValueCommandTests(ValueCommandTests.CombinedPlantRun combined)
    : IClassFixture<ValueCommandTests.CombinedPlantRun>
{
    [Fact]
    public void A_storage_plant_is_valued_by_four_strategies()
    {
        Assert.Equal(
            ["perfect-foresight", "simple-rule", "day-by-day", "dynamic-programming"],
            combined.Report["strategies"]!.AsArray().Select(result => (string)result!["strategy"]!)
        );
    }

    [Fact]
    public void Grid_charges_lower_the_return_and_a_premium_raises_it()
    {
        var returns = combined.Report["variations"]!
            .AsArray()
            .ToDictionary(variation => (string)variation!["name"]!, variation => (double)variation!["return"]!);

        Assert.True(returns["grid-charges"] < combined.AnnualReturn);
        Assert.True(returns["flexibility-premium"] > combined.AnnualReturn);
    }

    [Fact]
    public void The_return_falls_when_the_support_ends() =>
        Assert.True((double)combined.Report["investment"]!["laterReturn"]! < combined.AnnualReturn);

    // Without fees or limits at the connection, nothing is gained by sharing it (Keles 6.3).
    [Fact]
    public void The_combined_plant_earns_what_its_parts_do() =>
        Assert.Equal(0, (double)combined.Report["parts"]!["gain"]!, 1e-6 * combined.AnnualReturn);

    [Fact]
    public void The_page_has_the_return_and_shows_the_name_as_text()
    {
        Assert.Contains($"{combined.AnnualReturn:N0}", combined.Page);
        Assert.DoesNotMatch("<b>|NaN", combined.Page);
    }

    [Fact]
    public async Task An_extension_is_the_difference_of_two_cases_and_the_real_year_is_run_too()
    {
        using var folder = new ScratchFolder();
        var plant = ReadWithFewScenarios("config/goldisthal.yaml");

        // This doubles the machines and the reservoir, for 300 million more.
        var doubledPlant = plant
            .Replace("1060", "2120")
            .Replace("8885", "17770")
            .Replace("620100000", "920100000")
            .Replace("name: goldisthal", "name: twice");
        var doubledPath = Synthetic.Write(folder, doubledPlant, "twice.yaml");
        var plantPath = Synthetic.Write(folder, plant);

        var report = await RunValueAsync(doubledPath, "--against", plantPath, "--paths", "3", "--at", "2024-12-31");

        // A plant of twice the size is two plants, so the extension earns what the first did.
        var investment = report["investment"]!;
        var extension = report["extension"]!;
        Assert.Equal((double)investment["return"]! / 2, (double)extension["return"]!, 1.0);
        Assert.Equal((double)investment["return"]!, (double)investment["laterReturn"]!);

        var annuityOver25YearsAt8Percent = 300e6 * 0.08 / (1 - Math.Pow(1.08, -25));
        Assert.Equal(annuityOver25YearsAt8Percent, (double)extension["economics"]![0]!["annuity"]!, 1.0);

        // No strategy beats the first, which is perfect foresight.
        var realReturns = report["history"]!.AsArray().Select(result => (double)result!["mean"]!).ToList();
        Assert.Equal(realReturns[0], realReturns.Max());
    }

    [Fact]
    public async Task A_lake_with_inflow_is_valued_by_the_planner()
    {
        // 3 m³/s are 94.6 hm³ a year, and 189.2 GWh at 2 kWh/m³.
        const double mwhPerYear = 189_216;
        using var folder = new ScratchFolder();
        var text = Synthetic.Plant.Replace("inflow: river", "inflow: 3").Replace("price: spot", "price: 50");

        var report = await RunValueAsync(folder.Write("plant.yaml", text), "--at", "2025-01-01");

        var plan = report["strategies"]![0]!;
        Assert.Equal("plan", (string?)plan["strategy"]);
        Assert.Equal(mwhPerYear * 50, (double)plan["mean"]!, 1000.0);
        Assert.Equal(mwhPerYear / 120, (double)plan["fullLoadHours"]!["unit"]!, 0.5);
    }

    private static string ReadWithFewScenarios(string example) =>
        File.ReadAllText(Project.File(example)).Replace("paths: 1000", "paths: 100").Replace("nodes: 30", "nodes: 3");

    private static async Task<JsonNode> RunValueAsync(params string[] arguments)
    {
        var (code, output, errors) = await Project.RunAsync(["value", .. arguments, "--synthetic", "--json"]);
        Assert.True(code == 0, errors);
        return JsonNode.Parse(output)!;
    }

    /// <summary>One valuation of the example that joins a wind farm and a storage, under a name that is an HTML tag.</summary>
    public sealed class CombinedPlantRun : IAsyncLifetime
    {
        public JsonNode Report { get; private set; } = new JsonObject();

        public string Page { get; private set; } = "";

        public double AnnualReturn => (double)Report["investment"]!["return"]!;

        public async ValueTask InitializeAsync()
        {
            using var folder = new ScratchFolder();
            var text = ReadWithFewScenarios("config/wind-caes.yaml").Replace("name: wind-caes", "name: <b>");
            Report = await RunValueAsync(folder.Write("plant.yaml", text), "--paths", "4", "--out", folder["out"]);
            Page = await File.ReadAllTextAsync(folder["out/report.html"]);
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
