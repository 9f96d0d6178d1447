using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;

namespace HydroDaemon.Tests.Studies;

/// <summary>Planning again along a scenario fixes the past levels, which may lie above a lake's soft minimum.</summary>
public class MinLevelRiskTests
{
    [Fact]
    public void Information_is_worth_nothing_to_two_lakes_with_minimum_levels_that_never_sell()
    {
        var planningCase = Case.Parse(
            """
            horizon: {stageHours: [10, 10]}
            reservoirs:
              east: {min: 10, max: 100, initial: 50, endValue: 90}
              west: {min: 10, max: 100, initial: 30, endValue: 90}
            turbines: {east-unit: {from: east, maxMw: 2}, west-unit: {from: west, maxMw: 2}}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{values: {spot: 40}}]
              - nodes: [{values: {spot: 20}}, {values: {spot: 60}}]
            """,
            "lakes.yaml"
        );

        var information = RiskStudy.Run(planningCase, null, [], null, new SolveOptions(), () => { }).Information;

        // No price reaches the end value of 90, so every planner keeps all 80 MWh.
        Assert.Equal(80 * 90, information.Plan, precision: 3);
        Assert.Equal(80 * 90, information.Deterministic, precision: 3);
        Assert.Equal(80 * 90, information.PerfectForesight, precision: 3);
    }
}
