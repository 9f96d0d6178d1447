using HydroDaemon.Files.Formats;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies;
using HydroDaemon.Web.Reports.Risk;

namespace HydroDaemon.Tests.Studies;

/// <summary>The risk study follows a planner who takes the worst future for certain.</summary>
public class WorstCasePlanningTests
{
    // This is example 5.1 of Abgottspon's thesis. The lake holds 50 GWh, and 50, 40 or 10 flow in during each of two
    // months. A GWh sells for 10,000.
    [Fact]
    public async Task The_planner_counts_on_the_profit_that_the_thesis_gives()
    {
        var result = await Project.RunAsync([
            "risk",
            Project.File("config/reserve-example.yaml"),
            "--json",
            "--weights",
            "0",
        ]);
        var worstCase = WireJson.Read<RiskDocument>(result.Output).Information.WorstCase;

        // Two dry months leave 70 GWh. The largest offer, 65 MW at 20 in the second month, takes 85 MW or 61.2 GWh.
        // The rest is too little for an offer in the first. The thesis gives 1.63 million.
        const double InDryMonths = (70 * 10_000) + (65 * 20 * 720);
        Assert.Equal(InDryMonths, worstCase.AssumedProfit, tolerance: 1.0);
        Assert.Equal(InDryMonths, worstCase.LowestProfit, tolerance: 1.0);
        Assert.Equal(0, worstCase.Breaches);

        // More water in the first month is sold at once. In the second, the offer leaves the turbine no room for it.
        const double MeanExtraGwh = (40 + 30 + 0) / 3.0;
        Assert.Equal(InDryMonths + (MeanExtraGwh * 10_000), worstCase.ExpectedProfit, tolerance: 2.0);
    }

    [Fact]
    public void The_planner_fears_only_the_prices_that_can_still_come()
    {
        var worstCase = FollowWorstCasePlanner(
            """
            horizon: {stageHours: [1, 1]}
            reservoirs: {lake: {max: 100, initial: 100}}
            turbines: {unit: {from: lake, maxMw: 100}}
            zones: {market: {price: spot}}
            scenarios:
              stages:
              - nodes: [{values: {spot: 40}}, {values: {spot: 40}}]
              - nodes:
                - {parent: 0, values: {spot: 20}}
                - {parent: 0, values: {spot: 100}}
                - {parent: 1, values: {spot: 60}}
                - {parent: 1, values: {spot: 100}}
            """
        );

        // In the first branch it fears 20 and sells at 40. In the second it waits, for 80 on average.
        // The plan waits in both, for 70 on average and 20 at worst.
        Assert.Equal(100 * (40 + 80) / 2, worstCase.ExpectedProfit, tolerance: 0.01);
        Assert.Equal(100 * (70 - 60), worstCase.LeadOfPlan.Value, tolerance: 0.01);
        Assert.Equal(100 * 40, worstCase.LowestProfit, tolerance: 0.01);
        Assert.Equal(100 * 20, worstCase.LowestProfitOfPlan, tolerance: 0.01);
    }

    [Fact]
    public void The_worst_demand_is_the_highest()
    {
        var worstCase = FollowWorstCasePlanner(
            """
            horizon: {stageHours: [1, 1]}
            reservoirs: {lake: {max: 100, initial: 100}}
            turbines: {unit: {from: lake, maxMw: 100}}
            thermals: {gas: {maxMw: 100, cost: [10, 50]}}
            zones: {island: {demandMw: load}}
            scenarios:
              stages:
              - nodes: [{values: {load: 100}}]
              - nodes: [{probability: 0.9, values: {load: 0}}, {probability: 0.1, values: {load: 100}}]
            """
        );

        // It keeps the water for the unlikely demand, and burns gas at 10 now. The plan risks gas at 50 later.
        Assert.Equal(-100 * 10, worstCase.ExpectedProfit, tolerance: 0.01);
        Assert.Equal((100 * 10) - (0.1 * 100 * 50), worstCase.LeadOfPlan.Value, tolerance: 0.01);
        Assert.Equal(-100 * 50, worstCase.LowestProfitOfPlan, tolerance: 0.01);
    }

    private static WorstCasePlanning FollowWorstCasePlanner(string caseText)
    {
        var planningCase = Case.Parse(caseText, "case.yaml");
        return RiskStudy.Run(planningCase, null, [], null, new SolveOptions(), () => { }).Information.WorstCase;
    }
}
