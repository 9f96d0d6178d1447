using HydroDaemon.Files.Imports;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public sealed class InitCommandTests : IDisposable
{
    private static readonly string[] PlantOptions = ["--max", "10", "--max-mw", "5", "--kwh-per-m3", "1.5"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_missing_option_is_named()
    {
        var result = await Project.RunAsync("init", folder["plant.yaml"], "--max", "10", "--max-mw", "5");

        Assert.Contains("--kwh-per-m3 is missing", result.Errors);
    }

    [Fact]
    public async Task An_empty_file_name_is_refused()
    {
        var result = await Project.RunAsync(["init", "", .. PlantOptions]);

        Assert.Equal(2, result.Code);
        Assert.Contains("FILE is empty", result.Errors);
    }

    [Fact]
    public async Task The_case_takes_its_name_from_the_file_even_if_yaml_needs_it_quoted()
    {
        var path = folder["l'Eau: #1.yaml"];

        var result = await Project.RunAsync(["init", path, .. PlantOptions, "--currency", "chf"]);

        Assert.Equal(0, result.Code);
        var planningCase = CaseFile.Load(path).Case;
        Assert.Equal("l'Eau: #1", planningCase.Name);
        Assert.Equal("CHF", planningCase.Currency);
        Assert.Equal(1500, planningCase.Portfolio.ComputeEnergyEquivalents()[0], precision: 0);
    }

    [Fact]
    public async Task An_existing_file_is_kept()
    {
        var path = folder.Write("plant.yaml", Synthetic.Plant);

        var result = await Project.RunAsync(["init", path, .. PlantOptions]);

        Assert.Contains("exists", result.Errors);
        Assert.Equal(Synthetic.Plant, File.ReadAllText(path));
    }

    [Fact]
    public async Task One_file_can_give_both_histories()
    {
        var path = folder["plant.yaml"];
        var data = folder.Write("data.csv", "time,Spot EUR/MWh,Lonza m3/s\n2025-01-01,80,2\n2025-01-02,90,3");
        string[] priceOptions = ["--prices", data, "--price-column", "spot"];
        string[] inflowOptions = ["--inflows", data, "--inflow-column", "lonza"];

        var result = await Project.RunAsync(["init", path, .. PlantOptions, .. priceOptions, .. inflowOptions]);

        Assert.DoesNotContain("--synthetic", result.Output);
        var histories = CaseFile.Load(path).Histories;
        Assert.Equal(80, histories["spot"].Samples[0].Value);
        Assert.Equal(2, histories["river"].Samples[0].Value);
    }

    [Theory]
    [InlineData("time,Lonza m3/s,Saltina m3/s\n2025-01-01,1,2\n2025-01-02,1,2", "Name one with --inflow-column")]
    [InlineData("time,EUR/MWh\n2025-01-01,1\n2025-01-02,1", "Nothing was written")]
    public async Task Nothing_is_left_behind_if_a_file_does_not_fit(string inflows, string cause)
    {
        var path = folder["plant.yaml"];

        var result = await Project.RunAsync([
            "init",
            path,
            .. PlantOptions,
            "--inflows",
            folder.Write("in.csv", inflows),
        ]);

        Assert.Equal(2, result.Code);
        Assert.False(File.Exists(path));
        Assert.Contains(cause, result.Errors);
    }
}
