using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests the basic features of one lake, one at a time, against values derived by hand.</summary>
public class DerivedCaseTests
{
    // There are four blocks of 5 hours, at prices of 10, 50, 20 and 40. In each the turbine can make 50 MWh.
    private const string Lake = """
        horizon: {stageHours: [10, 10], blocks: [0.5, 0.5]}
        reservoirs:
          lake: {max: 1000, initial: 120}
        turbines:
          unit: {from: lake, maxMw: 10, minMw: 2}
        zones:
          market: {price: [[10, 50], [20, 40]]}

        """;

    public static TheoryData<string> Methods => ["dp", "extensive", "benders"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Water_goes_to_the_dearest_hours_and_its_value_is_the_price_of_the_marginal_one(string method)
    {
        var plan = Solve(Lake, method);

        // The 120 MWh fill the blocks at 50 and at 40. The other 20 go to the block at 20, which is the marginal one.
        Assert.Equal((50 * 50) + (50 * 40) + (20 * 20), plan.Objective, precision: 3);
        Assert.Equal(120 - 50, plan.Targets[0].Mean, precision: 3);
        Assert.Equal(20, plan.Targets[0].WaterValue, precision: 3);

        // These are the water values after the first stage at 0, 100 and 200 MWh. The first MWh would be sold at 40,
        // and the second stage has no use for more than 100.
        var waterValues = plan.WaterValues[0].Values.Take(3);
        Assert.Equal([40, 0, 0], waterValues.Select(value => Math.Round(value, 3)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_end_value_is_discounted_with_the_last_stage_and_water_values_are_not(string method)
    {
        var text = Lake.ReplaceOnce("blocks:", "discount: 0.5, blocks:")
            .ReplaceOnce("initial: 120", "initial: 120, endValue: 30");

        var plan = Solve(text, method);

        // The second stage counts half, so in today's money its prices are 10 and 20, and the end value is 15.
        // The blocks at 50 and at 20 are filled, and the other 20 MWh are kept.
        Assert.Equal((50 * 50) + (50 * 20) + (20 * 15), plan.Objective, precision: 3);

        // One more MWh would be kept too. Each stage gives its value in its own money.
        Assert.Equal([15, 30], plan.Targets.Select(target => Math.Round(target.WaterValue, 3)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Reserve_takes_output_from_dear_hours_and_forces_it_in_cheap_ones(string method)
    {
        var text = Lake + "reserves: {r: {turbines: [unit], price: [100, 1], minMw: 3, stepMw: 1}}";

        var plan = Solve(text, method);

        // Between 2 and 10 MW there is room for 4 MW of symmetric reserve. It pins the output at 6 MW, or 30 MWh a
        // block, which leaves 60 MWh for the second stage. There the reserve pays too little.
        const double ReserveRevenue = 4 * 10 * 100;
        const double FirstStageSales = (30 * 10) + (30 * 50);
        const double SecondStageSales = (10 * 20) + (50 * 40);
        Assert.Equal(ReserveRevenue + FirstStageSales + SecondStageSales, plan.Objective, precision: 3);
        Assert.Equal([4, 0], plan.Offers.Select(offer => offer.Mw));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Wind_shares_the_grid_connection(string method)
    {
        var text = Lake.ReplaceOnce("price:", "maxSellMw: 10, price:") + "renewables: {park: {availableMw: 6}}";

        var plan = Solve(text, method);

        // The wind leaves 4 of the 10 MW, or 20 MWh a block. The lake has enough for that, so all blocks sell 50 MWh.
        Assert.Equal(50 * (10 + 50 + 20 + 40), plan.Objective, precision: 3);
    }

    // If the level is checked only after each stage, each pumps with 50 MWh and sells the 40 that this stores:
    // (40 · 50 − 50 · 10) + (40 · 40 − 50 · 20) = 2,100. If it is checked after each block, the basin's 8 MWh allow
    // a fifth of that.
    [Theory]
    [InlineData("dp", false, 2100)]
    [InlineData("extensive", false, 2100)]
    [InlineData("dp", true, 2100 / 5)]
    [InlineData("extensive", true, 2100 / 5)]
    public void Chronological_blocks_hold_a_small_basin_to_its_size(string method, bool chronological, double profit)
    {
        var text = Lake.ReplaceOnce("max: 1000, initial: 120", "max: 8, initial: 0")
            .ReplaceOnce("blocks:", $"chronological: {chronological}, blocks:");
        text += "pumps: {p: {to: lake, maxMw: 10, efficiency: 0.8}}";

        var plan = Solve(text, method);

        Assert.Equal(profit, plan.Objective, precision: 3);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_profit_distribution_has_its_spread_and_its_tail(string method)
    {
        const string FourEquallyLikelyProfits = """
            horizon: {stageHours: [1]}
            renewables: {park: {availableMw: 1}}
            zones: {market: {price: spot}}
            risk: {alpha: 0.3}
            scenarios:
              stages:
              - nodes: [{values: {spot: 400}}, {values: {spot: 100}}, {values: {spot: 300}}, {values: {spot: 200}}]
            """;

        var profit = Solve(FourEquallyLikelyProfits, method).Profit;

        // Two profits lie 150 from the mean, and two lie 50 from it.
        const double Variance = ((150 * 150) + (50 * 50)) / 2.0;
        Assert.Equal(250, profit.Mean, tolerance: 1e-6);
        Assert.Equal(Math.Sqrt(Variance), profit.StandardDeviation, tolerance: 1e-6);

        // The worst 30 % consist of the 25 % at 100, and 5 % at 200.
        Assert.Equal(200, profit.ValueAtRisk, tolerance: 1e-6);
        Assert.Equal(((0.25 * 100) + (0.05 * 200)) / 0.3, profit.Cvar, tolerance: 1e-6);
    }

    // Without inflow the lake cannot rise above 120 MWh. It cannot hold 1,500 more, and the turbine has only 10 MW.
    [Theory]
    [InlineData("dp", "initial: 120", "initial: 120, min: [0, 130]", "min of reservoir 'lake' in stage 1")]
    [InlineData("extensive", "initial: 120", "initial: 120, min: [0, 130]", "min of reservoir 'lake' in stage 1")]
    [InlineData("dp", "price: [[10, 50], [20, 40]]", "demandMw: [12, 1]", "demandMw of zone 'market' in stage 0")]
    [InlineData(
        "extensive",
        "initial: 120",
        "initial: 120, inflow: [0, 1500], maxSpill: 10",
        "maxSpill of reservoir 'lake'"
    )]
    [InlineData("extensive", "initial: 120", "initial: 120, endMin: 500", "endMin of reservoir 'lake' in stage 1")]
    public void An_infeasible_case_is_refused_with_the_limit_and_the_stage(
        string method,
        string oldText,
        string newText,
        string violatedLimit
    )
    {
        var text = Lake.ReplaceOnce(oldText, newText);

        var refusal = Assert.Throws<InfeasibleException>(() => Solve(text, method));

        Assert.Contains(violatedLimit, refusal.Message);
    }

    private static Plan Solve(string text, string method) =>
        Planner.Solve(Case.Parse(text, "case.yaml"), new SolveOptions(method, Gap: 1e-9));
}
