using System.Text.Json.Nodes;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Studies.Fits;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public sealed class ScenariosCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public void Crps_is_the_mean_miss_less_half_the_mean_spread() =>
        Assert.Equal(1.5 - 0.5, ForecastScorer.Crps([1, 3], 3.5), 12);

    [Fact]
    public async Task The_exported_paths_graph_and_fan_agree()
    {
        var path = Synthetic.Write(folder, Synthetic.Plant.Replace("stages: 14", "stages: 3"));
        var (code, output, _) = await Project.Run(
            "scenarios",
            path,
            "--at",
            "2025-12-01",
            "--out",
            folder["out"],
            "--hourly",
            "2"
        );
        Assert.Equal(0, code);
        Assert.Contains("is fitted on only", output);
        var mean = (double)
            JsonNode.Parse(File.ReadAllText(folder["out/report.json"]))!["series"]![0]!["fan"]![2]!["mean"]!;
        Assert.Equal(
            mean,
            File.ReadLines(folder["out/paths.csv"])
                .TakeLast(400)
                .Average(line => double.Parse(line.Split(',')[3], null)),
            1e-6
        );
        var stage = JsonNode.Parse(File.ReadAllText(folder["out/graph.json"]))!["stages"]![2]!;
        Assert.Equal(
            mean,
            stage["nodes"]!
                .AsArray()
                .Sum(node =>
                    (double)node!["probability"]!
                    * node["values"]!["spot"]!
                        .AsArray()
                        .Zip(stage["blockHours"]!.AsArray(), (price, hours) => (double)price! * (double)hours!)
                        .Sum()
                ) / (28 * 24),
            1e-5
        );
        Assert.Equal(1 + (2 * 90 * 24), File.ReadLines(folder["out/hours.csv"]).Count());
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["out/report.html"]));
    }

    [Theory]
    [InlineData("models: {river: garch}", "periodic")]
    [InlineData("models: {rivr: periodic}", "Did you mean 'river'")]
    [InlineData("nodes: 5", "belongs to 'graph: k-means'")]
    public async Task A_setting_that_does_not_fit_is_refused(string setting, string cause) =>
        Assert.Contains(
            cause,
            (
                await Project.Run(
                    "scenarios",
                    folder.Write("plant.yaml", Synthetic.Plant.Replace("paths: 400", setting))
                )
            ).Errors
        );

    [Fact]
    [Needs(Prerequisite.SharedData)]
    public async Task On_German_prices_and_wind_and_a_Swiss_river_the_models_hold_their_errors()
    {
        var text = File.ReadAllText(Project.Shared("cases/valais-reserve.yaml"))
            .Replace("../data", Project.Shared("data"))
            .Replace("price_ch", "price_de");
        var series = JsonNode.Parse(
            (await Project.Run("scenarios", folder.Write("de.yaml", text), "--at", "2021-01-01", "--json")).Output
        )!["series"]!
            .AsArray()
            .ToDictionary(one => (string)one!["name"]!, one => one!);
        Assert.InRange((double)series["spot-ch"]["inSample"]!["meanAbsoluteError"]!, 0, 0.05);
        Assert.InRange((double)series["wind-de"]["inSample"]!["rootMeanSquareError"]!, 0, 2.1);
        Assert.True((double)series["spot-ch"]["inSample"]!["simulated"]![99]! < 0);
        Assert.All((string[])["spot-ch", "lonza"], name =>
            Assert.All(series[name]["scores"]!.AsArray(), score =>
                Assert.InRange((double)score!["coverage"]!, 0.7, 0.9)
            )
        );
    }

    [Theory]
    [InlineData("2021-01-01")]
    [InlineData("2026-01-01")]
    [Needs(Prerequisite.SharedData)]
    public async Task The_bands_of_swiss_prices_hold_in_calm_and_in_wild_years(string at)
    {
        var report = JsonNode.Parse(
            (await Project.Run("scenarios", Project.Shared("cases/valais-crisis.yaml"), "--at", at, "--json")).Output
        )!;
        Assert.Equal(
            [true, true, true],
            report["series"]![0]!["scores"]!.AsArray().Select(score => (double)score!["coverage"]! is >= 0.7 and <= 0.9)
        );
    }

    [Theory]
    [InlineData("valais", "2019-09-10")]
    [InlineData("saltina", "2018-02-05")]
    [InlineData("valais-crisis", "2023-06-05")]
    [Needs(Prerequisite.SharedData)]
    public void Two_seeds_give_the_same_water_value_within_two_percent(string name, string at)
    {
        var file = CaseFile.Load(Project.Shared($"cases/{name}.yaml"));
        double[] values =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(seed =>
                    Planning
                        .Plans.Planner.Solve(
                            Planning.Cases.Case.Parse($"{file.Text}scenarios: {{seed: {seed}}}", name),
                            Synthetic.Known(file, at),
                            new()
                        )
                        .Targets[0]
                        .WaterValue
                ),
        ];
        Assert.InRange(values.Max() / values.Min(), 1, 1.02);
    }

    public void Dispose() => folder.Dispose();
}
