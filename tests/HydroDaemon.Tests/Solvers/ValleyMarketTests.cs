using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests contracts, fees, lines and the prices that a plan reports, against values derived by hand.</summary>
public class ValleyMarketTests
{
    private const double ProfitOfLakeAlone = 100 * 50;

    // The contracts below are for 3 MW, in stages of ten hours.
    private const double ContractMwhPerStage = 30;

    private static readonly string LakeThatCannotBuy = Lake.ReplaceOnce("[20, 50]", "[20, 50], maxBuyMw: 0");

    [Fact]
    public void A_contract_earns_its_price_less_the_markets()
    {
        var text = Lake + "contracts:\n  town: {mw: 3, price: 45}";

        const double ContractProfit = (ContractMwhPerStage * (45 - 20)) + (ContractMwhPerStage * (45 - 50));
        AssertOptimum(ProfitOfLakeAlone + ContractProfit, text);
    }

    [Fact]
    public void A_contract_is_served_from_the_lake_if_nothing_can_be_bought()
    {
        var text = LakeThatCannotBuy + "contracts:\n  town: {mw: 3, price: 45}";

        // The contract takes 60 of the 100 MWh.
        AssertOptimum((2 * ContractMwhPerStage * 45) + (40 * 50), text);
    }

    [Fact]
    public void A_contract_goes_unserved_if_the_shortfall_is_cheap_enough()
    {
        var text = LakeThatCannotBuy + "contracts:\n  town: {mw: 3, price: 45, shortfallCost: 1}";

        // Selling a MWh at 50 and paying 1 for the shortfall beats delivering it at 45.
        AssertOptimum(ProfitOfLakeAlone - (2 * ContractMwhPerStage * 1), text);
    }

    [Fact]
    public void Pumping_pays_its_grid_fee()
    {
        var text = LakeWith("initial: 0") + "pumps:\n  lift: {to: lake, maxMw: 10, efficiency: 0.8, gridFee: 5}";

        // 100 MWh are bought at 20 plus the fee, and come back as 80 MWh at 50.
        AssertOptimum((80 * 50) - (100 * (20 + 5)), text);
    }

    // The two scenarios are alike, so no attitude to risk may change the result.
    [Theory]
    [InlineData("extensive", "")]
    [InlineData("benders", "")]
    [InlineData("auto", "")]
    [InlineData("benders", "risk: {weight: 0.5, kind: total}")]
    [InlineData("extensive", "risk: {weight: 0.5, kind: nested}")]
    public void A_zone_behind_a_line_pays_for_wheeling_and_losses(string method, string risk)
    {
        const string TownBehindALine = """
            horizon: {stageHours: [10, 10]}
            reservoirs:
              lake: {max: 1000, initial: 100}
            turbines:
              unit: {from: lake, maxMw: 10}
            zones:
              market: {price: [20, 50]}
              town: {demandMw: 4}
            lines:
              link: {from: market, to: town, maxMw: 9, cost: 2, loss: 0.2}
            scenarios: {stages: [{nodes: [{}, {}]}, {nodes: [{}]}]}

            """;

        var plan = Solve(TownBehindALine + risk, method);

        // For 4 MW to arrive, 5 MW are sent. That is 50 MWh a stage, at the market's price plus 2 for the line.
        const double CostOfTown = (50 * (20 + 2)) + (50 * (50 + 2));
        Assert.Equal(ProfitOfLakeAlone - CostOfTown, plan.Objective, tolerance: 1e-3);

        // The market's two prices come first. The town's are (20 + 2) / 0.8 and (50 + 2) / 0.8.
        Assert.Equal([20, 50, 27.5, 65], plan.Prices.Select(price => Math.Round(price.Mean, 4)));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Under_total_risk_a_water_value_is_still_money(double riskWeight)
    {
        var text = LakeWith("initial: 500, endValue: 40").ReplaceOnce("[20, 50]", "spot");
        text += $$"""
            risk: {weight: {{riskWeight}} }
            scenarios:
              stages:
              - nodes: [{values: {spot: 10} }, {values: {spot: 100} }]
              - nodes: [{values: {spot: 10} }, {values: {spot: 100} }]
            """;

        var plan = Solve(text, "benders");

        // The turbine can use only 200 of the 500 MWh. So in every scenario one more MWh is kept, for its end value.
        Assert.Equal(40, plan.Targets[0].WaterValue, tolerance: 1e-3);
    }
}
