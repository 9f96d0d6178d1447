using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>One feature at a time, with the value derived by hand, for every method.</summary>
public class DerivedCaseTests
{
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

    // A block takes 50 MWh. The best three are at 50, 40 and 20, and the last gets 20 MWh: 2500 + 2000 + 400.
    [Theory]
    [MemberData(nameof(Methods))]
    public void Water_goes_to_the_dearest_hours_and_is_worth_the_marginal_one(string method)
    {
        var plan = Solve(Lake, method);
        Assert.Equal(
            (4900, 70, 20),
            (
                Math.Round(plan.Objective, 3),
                Math.Round(plan.Targets[0].Mean, 3),
                Math.Round(plan.Targets[0].WaterValue, 3)
            )
        );

        // After the first stage: 40 up to 50 MWh, 20 up to 100, and nothing beyond.
        Assert.Equal([40, 0, 0], plan.WaterValues[0].Values.Take(3).Select(value => Math.Round(value, 3)));
    }

    // The second stage counts half, so its prices are 10 and 20 today, and 30 at the end is 15: 2500 + 1000 + 20 · 15.
    [Theory]
    [MemberData(nameof(Methods))]
    public void The_end_value_is_discounted_with_the_last_stage_and_water_values_are_not(string method)
    {
        var plan = Solve(Lake.Replace("blocks:", "discount: 0.5, blocks:").Replace("120", "120, endValue: 30"), method);
        Assert.Equal(3800, plan.Objective, 3);
        Assert.Equal([15, 30], plan.Targets.Select(target => Math.Round(target.WaterValue, 3)));
    }

    // 4 MW of symmetric reserve pin the output at 6 MW: 4 · 100 · 10 + 30 · (10 + 50) in the first stage, which leaves 60 MWh for 2000 + 200.
    [Theory]
    [MemberData(nameof(Methods))]
    public void Reserve_costs_the_peak_and_water_in_cheap_hours(string method)
    {
        var plan = Solve(Lake + "reserves: {r: {turbines: [unit], price: [100, 1], minMw: 3, stepMw: 1}}", method);
        Assert.Equal(8000, plan.Objective, 3);
        Assert.Equal([4, 0], plan.Offers.Select(offer => offer.Mw));
    }

    // Wind of 6 MW leaves 4 MW of the connection: 20 MWh a block. All four blocks sell 50 MWh.
    [Theory]
    [MemberData(nameof(Methods))]
    public void Wind_shares_the_connection(string method) =>
        Assert.Equal(
            6000,
            Solve(Lake.Replace("]]}", "]], maxSellMw: 10}") + "renewables: {park: {availableMw: 6}}", method).Objective,
            3
        );

    // Each stage pumps with 50 MWh and sells the 40 that this stores: 2000 − 500 and 1600 − 1000.
    // In order, a basin of 8 MWh carries a fifth of that.
    [Theory]
    [InlineData("dp", false, 2100)]
    [InlineData("extensive", false, 2100)]
    [InlineData("dp", true, 420)]
    [InlineData("extensive", true, 420)]
    public void Chronological_blocks_hold_a_small_basin_to_its_size(string method, bool chronological, double profit)
    {
        var text = Lake.Replace("max: 1000, initial: 120", "max: 8, initial: 0")
            .Replace("blocks:", $"chronological: {chronological}, blocks:");
        Assert.Equal(profit, Solve(text + "pumps: {p: {to: lake, maxMw: 10, efficiency: 0.8}}", method).Objective, 3);
    }

    // Profits of 100, 200, 300 and 400, each as likely: σ is √12500, and the worst 30 % are 0.25 at 100 and 0.05 at 200.
    [Theory]
    [MemberData(nameof(Methods))]
    public void The_profit_distribution_has_its_spread_and_its_tail(string method)
    {
        var profit = Solve(
            """
            horizon: {stageHours: [1]}
            renewables: {park: {availableMw: 1}}
            zones: {market: {price: spot}}
            risk: {alpha: 0.3}
            scenarios: {stages: [{nodes: [{values: {spot: 400}}, {values: {spot: 100}}, {values: {spot: 300}}, {values: {spot: 200}}]}]}
            """,
            method
        ).Profit;
        Assert.Equal(
            [250, Math.Sqrt(12500), 200, 350.0 / 3],
            [profit.Mean, profit.StandardDeviation, profit.ValueAtRisk, profit.Cvar],
            (a, b) => Math.Abs(a - b) < 1e-6
        );
    }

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
    public void A_case_that_cannot_be_met_is_refused_with_the_limit_and_the_stage(
        string method,
        string from,
        string to,
        string limit
    ) =>
        Assert.Contains(limit, Assert.Throws<InfeasibleException>(() => Solve(Lake.Replace(from, to), method)).Message);

    private static Plan Solve(string text, string method) =>
        Planner.Solve(Case.Parse(text, "case.yaml"), new SolveOptions(method, 1e-9));
}
