using System.Text.Json.Nodes;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public class ValueCommandTests
{
    [Fact]
    public async Task The_combined_plant_is_valued_with_its_parts_its_policies_and_a_page()
    {
        using var folder = new ScratchFolder();
        var text = File.ReadAllText(Project.File("config/wind-caes.yaml"))
            .Replace("paths: 1000", "paths: 100")
            .Replace("nodes: 30", "nodes: 3")
            .Replace("name: wind-caes", "name: <b>");
        var report = await Value(folder.Write("plant.yaml", text), "--paths", "4", "--out", folder["out"]);
        var (returns, own) = (
            report["variations"]!.AsArray().ToDictionary(one => (string)one!["name"]!, one => (double)one!["return"]!),
            report["investment"]!
        );
        Assert.Equal(
            ["perfect-foresight", "simple-rule", "day-by-day", "dynamic-programming"],
            report["strategies"]!.AsArray().Select(one => (string)one!["strategy"]!)
        );
        Assert.True(
            returns["grid-charges"] < (double)own["return"]! && (double)own["return"]! < returns["flexibility-premium"]
        );
        Assert.True((double)own["laterReturn"]! < (double)own["return"]!);

        // Without fees or limits at the connection, nothing is gained by sharing it (Keles 6.3).
        Assert.Equal(0, (double)report["parts"]!["gain"]!, 1e-6 * (double)own["return"]!);
        var page = File.ReadAllText(folder["out/report.html"]);
        Assert.Contains($"{(double)own["return"]!:N0}", page);
        Assert.DoesNotMatch("<b>|NaN", page);
    }

    // A plant of twice the size is two plants, so the extension earns what the first did.
    [Fact]
    public async Task An_extension_is_the_difference_of_two_cases_and_the_real_year_is_run_too()
    {
        using var folder = new ScratchFolder();
        var text = File.ReadAllText(Project.File("config/goldisthal.yaml"))
            .Replace("paths: 1000", "paths: 100")
            .Replace("nodes: 30", "nodes: 3");
        var twice = text.Replace("1060", "2120")
            .Replace("8885", "17770")
            .Replace("620100000", "920100000")
            .Replace("name: goldisthal", "name: twice");
        var report = await Value(
            Synthetic.Write(folder, twice, "twice.yaml"),
            "--against",
            Synthetic.Write(folder, text),
            "--paths",
            "3",
            "--at",
            "2024-12-31"
        );
        Assert.Equal((double)report["investment"]!["return"]! / 2, (double)report["extension"]!["return"]!, 1.0);
        Assert.Equal(
            300e6 * 0.08 / (1 - Math.Pow(1.08, -25)),
            (double)report["extension"]!["economics"]![0]!["annuity"]!,
            1.0
        );
        Assert.Equal((double)report["investment"]!["return"]!, (double)report["investment"]!["laterReturn"]!);
        Assert.Equal(
            (double)report["history"]![0]!["mean"]!,
            report["history"]!.AsArray().Max(one => (double)one!["mean"]!)
        );
    }

    // 3 m³/s are 94.6 hm³ a year, and 189.2 GWh at 2 kWh/m³.
    [Fact]
    public async Task A_lake_with_inflow_is_valued_by_the_planner()
    {
        using var folder = new ScratchFolder();
        var report = await Value(
            folder.Write(
                "plant.yaml",
                Synthetic.Plant.Replace("inflow: river", "inflow: 3").Replace("price: spot", "price: 50")
            ),
            "--at",
            "2025-01-01"
        );
        var plan = report["strategies"]![0]!;
        Assert.Equal("plan", (string?)plan["strategy"]);
        Assert.Equal(189_216 * 50, (double)plan["mean"]!, 1000.0);
        Assert.Equal(189_216 / 120.0, (double)plan["fullLoadHours"]!["unit"]!, 0.5);
    }

    private static async Task<JsonNode> Value(params string[] arguments)
    {
        var (code, output, errors) = await Project.Run(["value", .. arguments, "--synthetic", "--json"]);
        Assert.True(code == 0, errors);
        return JsonNode.Parse(output)!;
    }
}
