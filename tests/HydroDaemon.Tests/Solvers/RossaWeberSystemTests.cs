using System.Text.Json.Nodes;

namespace HydroDaemon.Tests.Solvers;

/// <summary>The system in <c>config/rossa-weber.yaml</c> gives the results that Rossa-Weber reports.</summary>
public class RossaWeberSystemTests
{
    private const int BottleneckScenario = 4;

    // By scenario, from her tables 5.18 and 5.20.
    private static readonly double[] PublishedCosts =
    [
        53_868_770,
        75_809_492,
        76_149_077,
        69_073_479,
        67_517_006,
        73_832_203,
    ];
    private static readonly double[] PublishedCo2Tonnes = [651_495, 147_655, 353_709, 533_245, 570_080, 491_339];

    [Fact]
    public async Task Her_six_scenarios_are_the_variations_of_one_case()
    {
        var (exitCode, output, _) = await Project.RunAsync("sweep", Project.File("config/rossa-weber.yaml"), "--json");

        Assert.Equal(0, exitCode);
        var rows = JsonNode.Parse(output)!["rows"]!.AsArray();
        Assert.Equal(6, rows.Count);
        Assert.Equal("5-bottleneck", (string?)rows[BottleneckScenario]!["set"]!["variation"]);
        Assert.All(rows, (row, scenario) => AssertMatchesPublishedFigures(row!["figures"]!, scenario));
    }

    private static void AssertMatchesPublishedFigures(JsonNode figures, int scenario)
    {
        var cost = (double)figures["productionCost"]!;
        Assert.Equal(1, cost / PublishedCosts[scenario], tolerance: 0.025);

        // The tolerance is wide because the case's curves are our own, and the emissions depend on their shapes.
        var co2Tonnes = (double)figures["co2Tonnes"]!;
        Assert.Equal(PublishedCo2Tonnes[scenario], co2Tonnes, tolerance: 45_000.0);

        // Only a bottleneck between the two zones can part their prices.
        var isInlandDearer = (double)figures["price inland"]! > (double)figures["price coast"]! + 1e-6;
        Assert.Equal(scenario == BottleneckScenario, isInlandDearer);
    }
}
