using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Fuel and commitment, one feature at a time, with the value derived by hand.</summary>
public class ThermalTests
{
    // Coal earns 30, −10, −10, 30, −10 and −10 a MWh.
    private const string Unit = """
        horizon: {stageHours: [2, 2, 2], blocks: [0.5, 0.5], chronological: true}
        thermals:
          coal: {maxMw: 100, cost: 20, commitment: {minMw: 40}}
        zones:
          market: {price: [[50, 10], [10, 50], [10, 10]]}

        """;

    // A peak earns 3,000, and an hour at the least load loses 400.
    public static TheoryData<string, double> Rules =>
        new()
        {
            { "minMw: 40", 6000 },
            { "minMw: 40, startCost: 500", 6000 - 1000 },
            { "minMw: 40, startCost: 900", 6000 - 900 - 800 },
            { "minMw: 40, startCost: 900, initialMw: 40", 6000 - 800 },
            { "minMw: 40, startCost: [{cost: 100}, {afterHours: 3, cost: 700}]", 6000 - 700 - 100 },
            { "minMw: 40, startCost: [{cost: 100}, {afterHours: 2, cost: 700}]", 6000 - 700 - 400 - 100 },
            { "minMw: 40, startCost: [{cost: 100}, {afterHours: 3, cost: 700}], initialHours: 2", 6000 - 100 - 100 },
            { "minMw: 40, minUpHours: 2", 6000 - 800 },
            { "minMw: 40, minUpHours: 5", 6000 - 1200 },
            { "minMw: 40, minDownHours: 3", 6000 - 800 },
            { "minMw: 40, minDownHours: 2, initialHours: 1", 3000 },
            { "minMw: 40, minUpHours: 7, initialMw: 50, initialHours: 1", 6000 - 1600 },
            { "minMw: 40, costPerHour: 250", 6000 - 500 },
        };

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_unit_keeps_its_rules(string rules, double profit)
    {
        var text = Unit.Replace("minMw: 40", rules);
        Assert.Equal(profit, Solve(text, "extensive").Objective, 3);

        // With nothing to tie units together, the relaxation is exact.
        var lagrange = Solve(text, "lagrange");
        Assert.Equal(profit, lagrange.Objective, 3);
        Assert.InRange(lagrange.Bound!.Value, profit, profit + 1);
        var benders = Solve(text, "benders");
        Assert.InRange(profit, benders.Objective - 1e-3, benders.Bound!.Value + 1e-3);
    }

    // Below its least load in the second hour, it stops, whatever its least time, and pays for a second start. That binds it for three hours.
    [Theory]
    [InlineData("extensive", 0)]
    [InlineData("extensive", 30)]
    [InlineData("benders", 0)]
    public void An_outage_stops_a_unit(string method, double leftMw)
    {
        var text = Unit.Replace("maxMw: 100", $"maxMw: [[100, {leftMw}], 100, 100]")
            .Replace("minMw: 40", "minMw: 40, startCost: 900, minUpHours: 3");
        Assert.Equal(6000 - 1800 - 800, Solve(text, method).Objective, 3);
        Assert.Contains(
            "falls below its least load",
            Assert.Throws<InputException>(() => Solve(text, "lagrange")).Message
        );
    }

    // Above 60 MW a MWh costs 35, and above 80 MW 55, which is more than the price: twice 60 · 30 + 20 · 15.
    [Theory]
    [InlineData("extensive")]
    [InlineData("lagrange")]
    public void Cost_rises_in_steps(string method) =>
        Assert.Equal(
            4200,
            Solve(
                Unit.Replace(
                    "cost: 20",
                    "cost: 20, costSteps: [{aboveMw: 60, extraCost: 15}, {aboveMw: 80, extraCost: 35}]"
                ),
                method
            ).Objective,
            3
        );

    // Coal alone would leave 10 MW of room. So gas runs at its least: 70 · 20 + 20 · 60.
    [Theory]
    [InlineData("extensive")]
    [InlineData("lagrange")]
    [InlineData("benders")]
    public void Spinning_reserve_keeps_a_dear_unit_on(string method)
    {
        var plan = Solve(
            """
            horizon: {stageHours: [1]}
            thermals:
              coal: {maxMw: 100, cost: 20, commitment: {minMw: 40}}
              gas: {maxMw: 50, cost: 60, commitment: {minMw: 20}}
            zones: {grid: {demandMw: 90, spinningReserveMw: 25}}
            """,
            method
        );
        Assert.Equal(-2600, plan.Objective, 3);
        Assert.Equal(
            [("coal", 70, 1), ("gas", 20, 1)],
            plan.Production!.Loads.Select(load => (load.Machine, Math.Round(load.Mw), load.Online!.Value))
        );
    }

    // 50 MW need half of the capacity online, which then gives 20 MW at least. For the hour of 10 MW a quarter stays, and a quarter starts again.
    // Fuel: 110 MWh · 2, and 1.25 hours online · 40. Starts: 0.75 · 1,000.
    [Theory]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void Capacity_online_burns_more_at_part_load_and_costs_to_start(string method)
    {
        var plan = Solve(
            """
            horizon: {stageHours: [1, 1, 1]}
            fuels: {gas: {price: 10, co2PerMwh: 0.2}}
            thermals:
              unit: {maxMw: 100, fuel: gas, fuelPerMwh: 2, commitment: {continuous: true, minMw: 40, fuelPerHour: 40, startCost: 1000}}
            zones: {grid: {demandMw: [50, 10, 50]}}
            """,
            method
        );
        Assert.Equal(
            (-3450, 3450, 54),
            (
                Math.Round(plan.Objective, 3),
                Math.Round(plan.Production!.Cost, 3),
                Math.Round(plan.Production.Co2Tonnes, 3)
            )
        );
    }

    // 80 MWh at 10 make 100 at 90, with 160 MWh of gas at 20 + 0.2 · 50.
    [Theory]
    [InlineData("dp")]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void Compressed_air_burns_gas(string method)
    {
        var plan = Solve(
            """
            horizon: {stageHours: [2, 1]}
            fuels: {gas: {price: 20, co2PerMwh: 0.2}}
            co2Price: 50
            reservoirs: {cavern: {max: 500, initial: 0}}
            turbines: {expander: {from: cavern, maxMw: 100, fuel: gas, fuelPerMwh: 1.6}}
            pumps: {compressor: {to: cavern, maxMw: 60, efficiency: 1.25}}
            zones: {market: {price: [10, 90]}}
            """,
            method
        );
        Assert.Equal(
            (9000 - 800 - 4800, 32),
            (Math.Round(plan.Objective, 3), Math.Round(plan.Production!.Co2Tonnes, 3))
        );
    }

    // The line takes 60 of the wind's 100 MW, so the north's price is 0. Coal costs 25 and gas 40; at 60 a tonne, 79 and 64.
    [Theory]
    [InlineData(0, 25, 36, 1000)]
    [InlineData(60, 64, 16, 2560)]
    public void A_price_of_co2_turns_the_merit_order_and_a_bottleneck_splits_the_price(
        double co2Price,
        double price,
        double tonnes,
        double fuelCost
    )
    {
        var plan = Solve(
            $$"""
            horizon: {stageHours: [1]}
            fuels: {coal: {price: 10, co2PerMwh: 0.36}, gas: {price: 20, co2PerMwh: 0.2} }
            co2Price: {{co2Price}}
            thermals: {coal: {maxMw: 50, fuel: coal, fuelPerMwh: 2.5}, gas: {maxMw: 50, fuel: gas, fuelPerMwh: 2} }
            renewables: {wind: {availableMw: 100, zone: north, fullCost: 82} }
            zones: {south: {demandMw: 100}, north: {} }
            lines: {link: {from: north, to: south, maxMw: 60} }
            """,
            "auto"
        );
        Assert.Equal([price, 0], plan.Prices.Select(zone => Math.Round(zone.Mean, 6)));
        Assert.Equal(
            (-fuelCost, fuelCost + (60 * 82), tonnes),
            (
                Math.Round(plan.Objective, 3),
                Math.Round(plan.Production!.Cost, 3),
                Math.Round(plan.Production.Co2Tonnes, 3)
            )
        );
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
    public void A_mistake_is_named(string old, string edit, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Case.Parse(Unit.Replace(old, edit), "unit.yaml")).Message
        );

    private static Plan Solve(string text, string method) =>
        Planner.Solve(Case.Parse(text, "unit.yaml"), new SolveOptions(method, 1e-8));
}
