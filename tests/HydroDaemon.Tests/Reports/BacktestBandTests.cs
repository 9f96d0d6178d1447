using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Reports;

public class BacktestBandTests
{
    // With a fixed price and fixed inflows, each lake ends every day on its target.
    private const string TwoLakes = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: week, stages: 2}
        reservoirs:
          north: {unit: hm3, max: 100, initial: 50, inflow: 10, endValue: 1000}
          south: {unit: hm3, max: 100, initial: 50, inflow: 2, endValue: 1000}
        turbines:
          first: {from: north, maxMw: 36, kwhPerM3: 2}
          second: {from: south, maxMw: 36, kwhPerM3: 2}
        zones:
          market: {price: 50}
        """;

    [Fact]
    public async Task The_backtest_of_several_lakes_gives_the_days_in_band_of_each()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("plant.yaml", TwoLakes);
        string[] span = ["--from", "2025-06-02", "--to", "2025-06-05"];

        var outcome = await Project.RunAsync(["backtest", path, .. span, "--strategy", "plan", "--out", folder["out"]]);

        Assert.Equal("", outcome.Errors);
        Assert.Matches(@"north\s+100\.0 %\s+south\s+100\.0 %", outcome.Output);
        var page = await File.ReadAllTextAsync(folder["out/report.html"], TestContext.Current.CancellationToken);
        Assert.Contains("Days in band by lake", page);
    }
}
