using System.Text;
using HydroDaemon.Files.Tables;
using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

/// <summary>Whatever a command writes for a part of a plant says so.</summary>
public class OwnerShareOutputTests
{
    private const string WholePlant = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: week, stages: 4}
        reservoirs:
          lake: {unit: hm3, max: 100, initial: 50, inflow: 5, endValue: 90000}
        turbines:
          unit: {from: lake, maxMw: 120, minMw: 24, kwhPerM3: 2}
        zones:
          market: {price: 50}
        reserves:
          secondary: {turbines: [unit], period: week, gateClosure: P2D, price: 45, minMw: 1, stepMw: 1}

        """;

    private const string Quarter = WholePlant + "share: 0.25\n";

    [Theory]
    [InlineData("plan")]
    [InlineData("export")]
    [InlineData("risk")]
    [InlineData("bid")]
    [InlineData("sweep", "--set", "zones.market.price=40,50")]
    public async Task The_text_the_document_and_each_table_name_the_share(params string[] command)
    {
        using var folder = new ScratchFolder();

        var text = await RunAsync(folder, Quarter, [.. command, "--out", folder["out"]]);
        var json = await RunAsync(folder, Quarter, [.. command, "--json"]);

        Assert.Contains("the owner's 25 % of", text);
        Assert.Matches("\"ownerShare\": ?0.25", json);
        var tables = Directory.GetFiles(folder["out"], "*.csv").Where(path => !path.Contains("storage_units")).ToList();
        Assert.NotEmpty(tables);
        foreach (var path in tables)
        {
            var lines = await File.ReadAllLinesAsync(path, TestContext.Current.CancellationToken);
            Assert.EndsWith(",ownerShare", lines[0]);
            Assert.All(lines.Skip(1), line => Assert.EndsWith(",0.25", line));
        }
    }

    [Fact]
    public async Task A_sole_owner_is_told_of_no_share()
    {
        using var folder = new ScratchFolder();

        var json = await RunAsync(folder, WholePlant, ["plan", "--json", "--out", folder["out"]]);

        Assert.DoesNotContain("ownerShare", json);
        Assert.All(Directory.GetFiles(folder["out"]), path =>
            Assert.DoesNotContain("ownerShare", File.ReadAllText(path))
        );
    }

    [Fact]
    public async Task A_sweep_over_the_share_gives_each_row_its_own()
    {
        using var folder = new ScratchFolder();

        var text = await RunAsync(folder, Quarter, ["sweep", "--set", "share=0.5,1"]);

        Assert.Contains("which differs between the rows", text);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void A_line_break_within_a_cell_gets_no_share(string lineBreak)
    {
        var csv = Encoding.UTF8.GetBytes($"name{lineBreak}\"two\nlines\"{lineBreak}");

        var marked = Encoding.UTF8.GetString(Csv.AppendColumn(csv, "ownerShare", 0.25));

        Assert.Equal($"name,ownerShare{lineBreak}\"two\nlines\",0.25{lineBreak}", marked);
    }

    private static async Task<string> RunAsync(ScratchFolder folder, string caseText, string[] command)
    {
        var path = folder.Write("plant.yaml", caseText);
        var outcome = await Project.RunAsync([command[0], path, "--at", "2025-06-02T08:00", .. command[1..]]);
        Assert.True(outcome.Code == 0, outcome.Errors);
        return outcome.Output;
    }
}
