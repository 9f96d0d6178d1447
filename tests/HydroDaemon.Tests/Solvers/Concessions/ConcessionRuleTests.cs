using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers.Concessions;

/// <summary>Tests the upper limits on a lake's release against values derived by hand.</summary>
public class ConcessionRuleTests
{
    [Fact]
    public void A_maximum_outflow_spreads_the_release() =>
        AssertOptimum((40 * 20) + (60 * 50), LakeWith("initial: 100, maxOutflow: 60"));

    [Fact]
    public void A_maximum_outflow_counts_gates_and_spill()
    {
        var text = LakeWith("initial: 500, maxOutflow: 60, minSpill: 10") + "gates:\n  fish: {from: lake, minFlow: 5}";

        AssertOptimum((60 - 10 - 5) * (20 + 50), text);
    }

    [Fact]
    public void A_flood_beyond_the_maximum_outflow_is_a_broken_limit_of_a_live_plan()
    {
        var text = Synthetic.Plant.ReplaceOnce(
            "initial: 50, inflow: river",
            "initial: 100, inflow: 20, maxOutflow: 15, spillway: crest"
        );

        var broken = Assert.Single(Synthetic.Plan(text, "2025-03-03").Live!.BrokenLimits);

        Assert.Equal("maxOutflow of reservoir 'lake'", broken.Limit);
    }

    [Theory]
    [InlineData("fillingRule: {level: [70, 0]}", 30, 70)]
    [InlineData("fillingRule: {level: [150, 0]}", 0, 100)]
    [InlineData("inflow: [60, 0], fillingRule: {level: [150, 0]}", 10, 100)]
    [InlineData("minOutflow: 15, fillingRule: {level: [150, 0]}", 15, 85)]
    [InlineData("minOutflow: [15, 0], minSpill: [5, 0], fillingRule: {level: [150, 0]}", 10, 85)]
    [InlineData("inflow: [25, 0], fillingRule: {level: [150, 0], release: inflow}", 25, 100)]
    [InlineData("dischargeSteps: [{below: [70, 0], maxDischarge: 20}]", 30, 70)]
    [InlineData("dischargeSteps: [{below: [70, 0], maxDischarge: 45}]", 45, 55)]
    [InlineData("dischargeSteps: [{below: [90, 0], maxDischarge: 45}, {below: [65, 0], maxDischarge: 5}]", 35, 65)]
    public void A_rule_holds_water_back_from_the_dear_first_stage(string fields, double firstMwh, double secondMwh)
    {
        var text = LakeWith($"initial: 100, {fields}").ReplaceOnce("[20, 50]", "[50, 20]");

        AssertOptimum((firstMwh * 50) + (secondMwh * 20), text);
    }

    [Theory]
    [InlineData("dp")]
    [InlineData("extensive")]
    public void A_lake_may_be_drawn_down_before_the_season_of_its_filling_rule(string method)
    {
        // Keeping all 100 MWh would free only 30 of them for the price of 50, which is less than 100 · 20.
        var text = LakeWith("initial: 100, fillingRule: {level: [0, 70]}");

        Assert.Equal(100 * 20, Solve(text, method).Objective, tolerance: 1e-3);
    }

    [Fact]
    public void A_discharge_table_holds_at_the_mean_level_of_a_period()
    {
        var text = LakeWith(
            "initial: 100, dischargeByLevel: [{level: 0, maxDischarge: 0}, {level: 200, maxDischarge: 100}]"
        );

        // From the level s, q ≤ (s − q/2) / 2 allows 0.4 · s. A MWh sold first at 15 costs 0.4 · 50 = 20 later.
        AssertOptimum(40 * 50, text.ReplaceOnce("[20, 50]", "[15, 50]"));
        AssertOptimum((40 * 30) + (24 * 50), text.ReplaceOnce("[20, 50]", "[30, 50]"));
    }

    [Fact]
    public void A_discharge_table_is_level_beyond_its_last_point()
    {
        var text = LakeWith(
            "initial: 900, dischargeByLevel: [{level: 0, maxDischarge: 0}, {level: 200, maxDischarge: 30}]"
        );

        AssertOptimum(30 * (20 + 50), text);
    }

    [Theory]
    [InlineData("spillway: weir", "'weir' is not allowed")]
    [InlineData("minOutflow: 5, maxOutflow: 4", "5 is above maxOutflow")]
    [InlineData("fillingRule: {release: none}", "'level' is missing")]
    [InlineData("fillingRule: {level: 2000}", "2000 is above max")]
    [InlineData("fillingRule: {levelM: 20}", "needs a levelCurve")]
    [InlineData("dischargeByLevel: [{level: 0, maxDischarge: 1}]", "at least two points")]
    [InlineData("dischargeByLevel: [{level: 0, maxDischarge: 2}, {level: 5, maxDischarge: 1}]", "must not fall")]
    [InlineData("dischargeByLevel: [{level: 4, maxDischarge: 0}, {level: 5, maxDischarge: 1}]", "falls below 0")]
    [InlineData(
        "dischargeByLevel: [{level: 0, maxDischarge: 1}, {level: 5, maxDischarge: 2}, {level: 6, maxDischarge: 9}]",
        "use 'dischargeSteps'"
    )]
    [InlineData("spillway: crest, autoregression: {coefficient: 0.5, lastInflow: 1}", "cannot stand beside")]
    public void A_rule_that_makes_no_sense_is_refused(string fields, string cause)
    {
        var error = Assert.Throws<InputException>(() => Case.Parse(LakeWith($"initial: 100, {fields}"), "a.yaml"));

        Assert.Contains(cause, error.Message);
    }
}
