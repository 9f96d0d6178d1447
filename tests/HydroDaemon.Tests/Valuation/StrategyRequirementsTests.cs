using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Valuation;

namespace HydroDaemon.Tests.Valuation;

public class StrategyRequirementsTests
{
    private const string Storage = """
        horizon: {timeZone: Europe/Zurich, step: week, stages: 4}
        reservoirs:
          basin: {max: 800, initial: 400}
        turbines:
          unit: {from: basin, maxMw: 100}
        pumps:
          lift: {to: basin, maxMw: 100, efficiency: 0.8}
        zones:
          market: {price: 50}
        """;

    [Fact]
    public void A_crest_changes_nothing_for_a_storage_that_never_spills() => Assert.Null(FindUnmet("spillway: crest"));

    [Theory]
    [InlineData("maxOutflow: 50")]
    [InlineData("fillingRule: {level: 200}")]
    [InlineData("dischargeSteps: [{below: 200, maxDischarge: 20}]")]
    [InlineData("dischargeByLevel: [{level: 0, maxDischarge: 20}, {level: 800, maxDischarge: 100}]")]
    public void A_concession_rule_is_left_to_the_planner(string field) =>
        Assert.StartsWith("a plant without", FindUnmet(field));

    private static string? FindUnmet(string reservoirField)
    {
        var text = Storage.ReplaceOnce("initial: 400", $"initial: 400, {reservoirField}");
        return StrategyRequirements.FindUnmet(Case.Parse(text, "a.yaml").Portfolio);
    }
}
