using HydroDaemon.Planning;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Solvers;

/// <summary>One field at a time, with the value derived by hand. Each case is solved by both linear methods.</summary>
public class ValleyPhysicsTests
{
    // Without edits: all 100 MWh go in the second stage, for 5,000.
    private const string Lake = """
        horizon: {stageHours: [10, 10]}
        reservoirs:
          lake: {max: 1000, initial: 100}
        turbines:
          unit: {from: lake, maxMw: 10}
        zones:
          market: {price: [20, 50]}

        """;

    // Water is worth 30 and sells for 20, so each MW that must run loses 100.
    private const string Pool = """
        horizon: {stageHours: [10]}
        reservoirs:
          lake: {max: 1000, initial: 500, endValue: 30}
        turbines:
          big: {from: lake, maxMw: 20, minMw: 6}
          small: {from: lake, maxMw: 10, minMw: 2}
        zones:
          market: {price: 20}
        reserves:
          r: {direction: up, turbines: [big, small], price: 10, maxMw: 8}

        """;

    private const string Cascade = """
        horizon: {stageHours: [10, 10]}
        reservoirs:
          lake: {max: 1000, initial: 100}
          weir: {max: 0}
        turbines:
          unit: {from: lake, to: weir, maxMw: 10}
          low: {from: weir, maxMw: 100}
        zones:
          market: {price: [50, 20]}

        """;

    [Theory]
    [InlineData("maxMw: 8", "maxMw: 8", 800 - 200)] // The small one holds all 8, and runs at 2.
    [InlineData("maxMw: 8", "maxMw: 12", 1200 - 600)] // The big one alone; the small one with 8 is as good, and both are worse.
    [InlineData("maxMw: 8", "maxMw: 30", 2200 - 800)] // Both: 14 + 8.
    [InlineData(
        "direction: up, turbines: [big, small], price: 10",
        "direction: down, turbines: [big, small], price: 15",
        1200 - 1000
    )] // Runs at 2 + 8.
    [InlineData(
        "maxMw: 8}",
        "maxMw: 8}\n  d: {direction: down, turbines: [big, small], price: 30, maxMw: 6}",
        800 + 1800 - 1200
    )] // Big, at 6 + 6.
    [InlineData("maxMw: 8}", "maxMw: 8, sustainHours: 96}", 500 - 200)] // The 480 MWh that are left last 96 hours at 5 MW.
    [InlineData("maxMw: 8}", "maxMw: 8, activation: {up: 0.25, upPrice: 80}}", 600 + (20 * (80 - 30)))] // 20 MWh are called.
    public void Reserve_is_shared_among_turbines(string old, string edit, double gain) =>
        AssertOptimum(15_000 + gain, Pool.Replace(old, edit));

    // Nothing can be held: the limits change, or the plant has no lake. Offering nothing must cost nothing.
    [Theory]
    [InlineData("initial: 100", "initial: 100, min: [0, 600], inflow: [0, 500]", "up", 0)]
    [InlineData("max: 1000, initial: 100", "max: [1000, 0], initial: 100", "down", 5000)]
    [InlineData("max: 1000, initial: 100", "max: 0, inflow: 50", "up", 3500)]
    public void Reserve_that_cannot_be_sustained_is_not_offered(
        string old,
        string edit,
        string direction,
        double optimum
    ) =>
        AssertOptimum(
            optimum,
            Lake.Replace(old, edit)
                + $"reserves:\n  r: {{direction: {direction}, turbines: unit, price: 0.5, minMw: 9, sustainHours: 500}}"
        );

    // 10 MW fit on the turbine without a least load. More would keep the other at 4 MW, which loses 6,000 for 4,000 of pay.
    [Fact]
    public void The_first_offer_is_judged_with_whole_machines() =>
        AssertOptimum(
            104_000,
            Pool.Replace("endValue: 30", "endValue: 200")
                .Replace("minMw: 6", "minMw: 4")
                .Replace(", minMw: 2", "")
                .Replace("price: 20", "price: 50")
                .Replace("price: 10, maxMw: 8", "price: 40, maxMw: 20")
        );

    // Whatever the prices of 10 or 100 bring, water is left at the end, where it is worth 40.
    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Under_total_risk_a_water_value_is_still_money(double weight) =>
        Assert.Equal(
            40,
            Solve(
                Lake.Replace("initial: 100", "initial: 500, endValue: 40").Replace("[20, 50]", "s")
                    + $"risk: {{weight: {weight}}}\n"
                    + "scenarios: {stages: [&s {nodes: [{values: {s: 10}}, {values: {s: 100}}]}, *s]}",
                "benders"
            )
                .Targets[0]
                .WaterValue,
            1e-3
        );

    // Down reserve on an idle pump costs nothing. With 50 hours of it to be stored at 0.8, the 500 MWh of room allow 12.5 MW.
    [Theory]
    [InlineData("", 1500)]
    [InlineData(", sustainHours: 50", 1250)]
    public void A_pump_holds_reserve_as_far_as_there_is_room(string more, double gain) =>
        AssertOptimum(
            15_000 + gain,
            Pool.Replace(
                    "direction: up, turbines: [big, small], price: 10, maxMw: 8",
                    $"direction: down, pumps: [lift], price: 10{more}"
                )
                .Replace("price: 20", "price: 27") + "pumps:\n  lift: {to: lake, maxMw: 15, efficiency: 0.8}"
        );

    [Theory]
    [InlineData("initial: 100", "initial: 100, minOutflow: [30, 0]", 600 + 3500)] // The turbine gives the flow, where minSpill would lose it.
    [InlineData("initial: 100", "initial: 100, floodRoom: [940, 0]", 800 + 3000)]
    [InlineData("initial: 100", "initial: 100, maxFallPerDay: 144", 800 + 3000)] // 60 in ten hours.
    [InlineData("initial: 100", "initial: 0, inflow: [100, 0], maxRisePerDay: 72", 1400 + 1500)]
    [InlineData(
        "initial: 100",
        "initialM: 525, minM: 505, levelCurve: [{m: 500, content: 0}, {m: 520, content: 40}, {m: 600, content: 1000}]",
        4500
    )]
    [InlineData(
        "initial: 100",
        "initial: 0, inflow: 10, autoregression: {coefficient: 0.5, lastInflow: 60}",
        (40 + 30) * 50
    )]
    [InlineData("zones:", "gates:\n  fish: {from: lake, minFlow: 15, cost: 2}\nzones:", 3500 - 60)]
    [InlineData("zones:", "contracts:\n  town: {mw: 3, price: 45}\nzones:", 5000 + (30 * 25) - (30 * 5))]
    [InlineData("[20, 50]}", "[20, 50], maxBuyMw: 0}\ncontracts:\n  town: {mw: 3, price: 45}", 2700 + 2000)] // Now from the lake.
    [InlineData(
        "[20, 50]}",
        "[20, 50], maxBuyMw: 0}\ncontracts:\n  town: {mw: 3, price: 45, shortfallCost: 1}",
        5000 - 60
    )]
    public void A_limit_costs_what_it_should(string old, string edit, double optimum) =>
        AssertOptimum(optimum, Lake.Replace(old, edit));

    // Up to 5 MW a MWh takes 1 of water, and above that (10 / 0.8 − 5) / 5 = 1.5. The point at 2 MW is never run. So 50 + 33⅓ MWh at 50.
    [Fact]
    public void Output_above_the_best_point_takes_more_water() =>
        AssertOptimum(
            12_500.0 / 3,
            Lake.Replace(
                "maxMw: 10",
                "maxMw: 10, efficiencyCurve: [{mw: 2, efficiency: 0.6}, {mw: 5, efficiency: 1}, {mw: 10, efficiency: 0.8}]"
            )
        );

    // On the trajectory the head is 110 − 30 = 80 m against the nominal 100, so 100 of water make 80 MWh: 4,000. A unit is 0.1 m,
    // or 1/800 of the usual 4 MW. The first stage is on the trajectory, and the second 50 below it on average: 0.25 MW for 10 hours at 50.
    [Fact]
    public void The_head_is_linearised_around_the_trajectory() =>
        AssertOptimum(
            4000 - 125,
            Lake.Replace(
                    "initial: 100",
                    "initial: 100, trajectory: 100, levelCurve: [{m: 100, content: 0}, {m: 200, content: 1000}]"
                )
                .Replace("maxMw: 10", "maxMw: 10, head: {nominalM: 100, tailwaterM: 30, usualMw: 4}")
        );

    // Nothing can be sold, so the water stays. 800 above the trajectory double the head, which counts as 40 MWh in each stage.
    [Fact]
    public void The_head_puts_no_power_into_a_grid_that_cannot_take_it() =>
        AssertOptimum(
            9000 + (40 * 70),
            Lake.Replace("50]}", "50], maxSellMw: 0}")
                .Replace(
                    "initial: 100",
                    "initial: 900, endValue: 10, trajectory: 100, levelCurve: [{m: 100, content: 0}, {m: 200, content: 1000}]"
                )
                .Replace("maxMw: 10", "maxMw: 10, head: {nominalM: 100, tailwaterM: 30, usualMw: 4}")
        );

    // 2 hours allow 20 and 8 allow 40, and the second stage nothing.
    [Fact]
    public void A_change_of_level_is_allowed_by_the_hours_of_each_block() =>
        AssertOptimum(
            1200,
            Lake.Replace("10]}", "10], blocks: [0.2, 0.8]}")
                .Replace("initial: 100", "initial: 100, maxFallPerDay: [[240, 120], 0]")
        );

    [Theory]
    [InlineData("to: weir", "to: weir, travelHours: 4", 5000 + 3000 + 800)] // Four tenths arrive in the second stage.
    [InlineData("to: weir", "to: weir, travelHours: 14", 5000 + 1200)] // Four tenths arrive too late.
    public void Water_takes_its_way_down(string old, string edit, double optimum) =>
        AssertOptimum(optimum, Cascade.Replace(old, edit));

    // The turbine takes 40 in each stage. Of the other 20 the gate passes 15 in the dear stage, and 5 in the cheap one.
    [Fact]
    public void A_bypass_feeds_the_plant_below() =>
        AssertOptimum(
            5600 + (15 * 49) + (5 * 19),
            Cascade.Replace("maxMw: 10}", "maxMw: 4}")
                + "gates:\n  bypass: {from: lake, to: weir, maxFlow: 15, cost: 1}"
        );

    // What is made in the first half of a stage reaches the weir in the second, and so on: 50 MWh each at 50 + 10 and at 40 + 20.
    [Fact]
    public void In_chronological_blocks_water_arrives_hours_later() =>
        AssertOptimum(
            6000,
            Cascade
                .Replace("to: weir", "to: weir, travelHours: 5")
                .Replace("[10, 10]}", "[10, 10], blocks: [0.5, 0.5], chronological: true}")
                .Replace("[50, 20]", "[[50, 10], [40, 20]]")
        );

    // 100 MWh bought at 20 and a fee of 5 come back as 80 at 50.
    [Fact]
    public void Pumping_pays_its_grid_fee() =>
        AssertOptimum(
            4000 - 2500,
            Lake.Replace("initial: 100", "initial: 0")
                + "pumps:\n  lift: {to: lake, maxMw: 10, efficiency: 0.8, gridFee: 5}"
        );

    // A full lake that cannot spill, at a price of −10. Two machines pump 10 MW and generate 5. One pumps for two thirds of the hours.
    [Theory]
    [InlineData("", 500)]
    [InlineData(", reverses: unit", 1000.0 / 3)]
    public void A_reversible_machine_shares_its_hours(string more, double optimum) =>
        AssertOptimum(
            optimum,
            Lake.Replace("max: 1000", "max: 100, maxSpill: 0").Replace("[20, 50]", "[-10, 0]")
                + $"pumps:\n  lift: {{to: lake, maxMw: 10, efficiency: 0.5{more}}}"
        );

    // The town needs 4 MW, so 5 are sent, at the market's price and 2 for the line. A MWh there costs that over 0.8.
    [Theory]
    [InlineData("extensive", "")]
    [InlineData("benders", "")]
    [InlineData("auto", "")]
    [InlineData("benders", "risk: {weight: 0.5, kind: total}")]
    [InlineData("extensive", "risk: {weight: 0.5, kind: nested}")]
    public void A_zone_behind_a_line_pays_for_wheeling_and_losses(string method, string risk)
    {
        var plan = Solve(
            Lake
                + "  town: {demandMw: 4}\nlines:\n  link: {from: market, to: town, maxMw: 9, cost: 2, loss: 0.2}\n"
                + $"scenarios: {{stages: [{{nodes: [{{}}, {{}}]}}, {{nodes: [{{}}]}}]}}\n{risk}",
            method
        );
        Assert.Equal(5000 - (50 * 22) - (50 * 52), plan.Objective, 1e-3);
        Assert.Equal([20, 50, 27.5, 65], plan.Prices.Select(price => Math.Round(price.Mean, 4)));
    }

    // Of three days at 50, the machine stands for one and has half its power for six hours of another.
    [Theory]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void Maintenance_binds_its_own_hours(string method) =>
        Assert.Equal(
            50 * 10 * (72 - 24 - 3),
            Planner
                .Solve(
                    Case.Parse(
                        Lake.Replace("stageHours: [10, 10]", "timeZone: Europe/Zurich, step: day, stages: 3")
                            .Replace("[20, 50]", "50")
                            .Replace("initial: 100", "initial: 1000, endValue: 0")
                            + "maintenance:\n- {machine: unit, from: 2026-03-03, to: 2026-03-03}\n- {machine: unit, from: 2027-01-01, to: 9999-12-31}\n"
                            + "- {machine: unit, from: 2026-03-04T06:00, to: '2026-03-04T11:00Z', availableMw: 5}",
                        "a.yaml"
                    ),
                    new PlanningInputs(
                        Synthetic.At("2026-03-02"),
                        new Dictionary<string, Planning.Series.KnownSeries>()
                    ),
                    new SolveOptions(method)
                )
                .Objective,
            1e-3
        );

    [Theory]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void A_limit_that_cannot_be_met_is_named(string method) =>
        Assert.Contains(
            "minOutflow of reservoir 'lake' in stage 1",
            Assert
                .Throws<InfeasibleException>(() =>
                    Solve(Lake.Replace("initial: 100", "initial: 100, minOutflow: 60"), method)
                )
                .Message
        );

    [Theory]
    [InlineData("initial: 100", "initialM: 510", "needs a levelCurve")]
    [InlineData(
        "initial: 100",
        "initialM: 490, levelCurve: [{m: 500, content: 0}, {m: 600, content: 1000}]",
        "outside the levelCurve"
    )]
    [InlineData("initial: 100", "initial: 1, levelCurve: [{m: 500, content: 9}, {m: 600, content: 3}]", "must rise")]
    [InlineData(
        "initial: 100",
        "initial: 1, trajectory: 2000, levelCurve: [{m: 500, content: 0}, {m: 600, content: 3}]",
        "above max"
    )]
    [InlineData("maxMw: 10", "maxMw: 10, travelHours: 3", "leaves the case")]
    [InlineData("maxMw: 10", "maxMw: 10, efficiencyCurve: [{mw: 5, efficiency: 91}]", "between 0 and 1")]
    [InlineData("maxMw: 10", "maxMw: 10, head: {nominalM: 9, tailwaterM: 0}", "needs a levelCurve")]
    [InlineData("zones:", "gates:\n  g: {from: lake, to: lake}\nzones:", "in a circle")]
    [InlineData("zones:", "maintenance: [{machine: unit, from: 2026-01-01, to: 2026-01-02}]\nzones:", "no calendar")]
    public void A_mistake_is_named(string old, string edit, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => Case.Parse(Lake.Replace(old, edit), "a.yaml")).Message
        );

    private static Plan Solve(string text, string method) =>
        Planner.Solve(Case.Parse(text, "a.yaml"), new SolveOptions(method, 1e-8));

    private static void AssertOptimum(double optimum, string text) =>
        Assert.All((string[])["extensive", "benders", "auto"], method =>
            Assert.Equal(optimum, Solve(text, method).Objective, 1e-3)
        );
}
