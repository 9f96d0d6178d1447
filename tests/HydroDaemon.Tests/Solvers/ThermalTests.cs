using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Tests the costs of thermal output, fuel and CO₂ against values derived by hand.</summary>
public class ThermalTests
{
    [Theory]
    [InlineData("extensive")]
    [InlineData("lagrange")]
    public void Cost_rises_in_steps(string method)
    {
        var text = UnitCommitmentTests.CoalUnit.ReplaceOnce(
            "cost: 20",
            "cost: 20, costSteps: [{aboveMw: 60, extraCost: 15}, {aboveMw: 80, extraCost: 35}]"
        );

        var plan = Solve(text, method);

        // The price is 50 in two hours. A MWh costs 20 up to 60 MW and 35 up to 80 MW. Above that, 55 is too dear.
        const double ProfitPerPeak = (60 * (50 - 20)) + (20 * (50 - 35));
        Assert.Equal(2 * ProfitPerPeak, plan.Objective, precision: 3);
    }

    [Theory]
    [InlineData("dp")]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void A_compressed_air_storage_burns_gas(string method)
    {
        const string CompressedAir = """
            horizon: {stageHours: [2, 1]}
            fuels: {gas: {price: 20, co2PerMwh: 0.2}}
            co2Price: 50
            reservoirs: {cavern: {max: 500, initial: 0}}
            turbines: {expander: {from: cavern, maxMw: 100, fuel: gas, fuelPerMwh: 1.6}}
            pumps: {compressor: {to: cavern, maxMw: 60, efficiency: 1.25}}
            zones: {market: {price: [10, 90]}}
            """;

        var plan = Solve(CompressedAir, method);

        // 80 MWh bought at 10 store the air for the 100 MWh that the expander can sell at 90.
        const double GasMwh = 100 * 1.6;
        const double GasPriceWithCo2 = 20 + (0.2 * 50);
        Assert.Equal((100 * 90) - (80 * 10) - (GasMwh * GasPriceWithCo2), plan.Objective, precision: 3);
        Assert.Equal(GasMwh * 0.2, plan.Production!.Co2Tonnes, precision: 3);
    }

    // Without a price of CO₂, a MWh from coal costs 2.5 · 10 = 25, and one from gas 2 · 20 = 40.
    // At 60 a tonne they cost 2.5 · (10 + 0.36 · 60) = 79 and 2 · (20 + 0.2 · 60) = 64.
    [Theory]
    [InlineData(0, 25, 2.5 * 0.36)]
    [InlineData(60, 64, 2 * 0.2)]
    public void A_price_of_co2_turns_the_merit_order_and_a_bottleneck_splits_the_price(
        double co2Price,
        double cheaperPlantCost,
        double cheaperPlantTonnesPerMwh
    )
    {
        var text = $$"""
            horizon: {stageHours: [1]}
            fuels: {coal: {price: 10, co2PerMwh: 0.36}, gas: {price: 20, co2PerMwh: 0.2} }
            co2Price: {{co2Price}}
            thermals: {coal: {maxMw: 50, fuel: coal, fuelPerMwh: 2.5}, gas: {maxMw: 50, fuel: gas, fuelPerMwh: 2} }
            renewables: {wind: {availableMw: 100, zone: north, fullCost: 82} }
            zones: {south: {demandMw: 100}, north: {} }
            lines: {link: {from: north, to: south, maxMw: 60} }
            """;

        var plan = Solve(text, "auto");

        // The line takes only 60 MW of the wind, so the north has some to spare and a price of 0. The cheaper thermal
        // plant makes the other 40 MW, and sets the price of the south.
        const double WindMwh = 60;
        const double ThermalMwh = 40;
        Assert.Equal([cheaperPlantCost, 0], plan.Prices.Select(price => Math.Round(price.Mean, 6)));
        Assert.Equal(ThermalMwh * cheaperPlantTonnesPerMwh, plan.Production!.Co2Tonnes, precision: 3);

        // The wind's full cost is reported in the production cost, but is no part of the objective.
        var thermalCost = ThermalMwh * cheaperPlantCost;
        Assert.Equal(-thermalCost, plan.Objective, precision: 3);
        Assert.Equal(thermalCost + (WindMwh * 82), plan.Production.Cost, precision: 3);
    }

    [Theory]
    [InlineData("cost: 20", "fuel: oil, fuelPerMwh: 2", "there is no fuel 'oil'")]
    [InlineData("cost: 20", "fuelPerMwh: 2", "needs a 'fuel'")]
    [InlineData("cost: 20", "minMw: 20", "commitment.minMw")]
    [InlineData("minMw: 40", "minMw: 400", "maxMw")]
    [InlineData("minMw: 40", "continuous: true, minUpHours: 2", "no least times")]
    [InlineData("minMw: 40", "startCost: [{cost: 5}, {afterHours: 2, cost: 4}]", "rises in both")]
    [InlineData("cost: 20", "costSteps: [{aboveMw: 50, extraCost: 5}, {aboveMw: 70, extraCost: 3}]", "convex")]
    [InlineData(
        "zones:",
        "variations: {big: {thermals.coal.maxMv: 3}}\nzones:",
        "variations.big: thermals.coal.maxMv: unknown field"
    )]
    public void A_mistake_in_a_thermal_unit_is_named(string oldText, string newText, string cause)
    {
        var text = UnitCommitmentTests.CoalUnit.ReplaceOnce(oldText, newText);

        var mistake = Assert.Throws<InputException>(() => Case.Parse(text, "unit.yaml"));

        Assert.Contains(cause, mistake.Message);
    }

    private static Plan Solve(string text, string method) =>
        Planner.Solve(Case.Parse(text, "unit.yaml"), new SolveOptions(method, Gap: 1e-8));
}
