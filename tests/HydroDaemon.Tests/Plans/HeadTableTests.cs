using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Tests.Plans;

/// <summary>Water is valued at the head of its own level, in the tables and at the horizon.</summary>
public class HeadTableTests
{
    private const string Today = "2025-12-22T00:00";

    // The head runs from 120 m to 200 m. Power pays only from 12 January, and a week then empties the lake.
    private const string Plant = """
        name: plant
        horizon: {timeZone: Europe/Zurich, step: week, stages: 5}
        reservoirs:
          lake: {unit: hm3, max: 10, initial: 8, endValue: 0, levelCurve: [{m: 120, content: 0}, {m: 200, content: 10}]}
        turbines:
          unit: {from: lake, maxMw: 50, kwhPerM3: 0.5, head: {nominalM: 200, tailwaterM: 0}}
        zones:
          market: {price: {default: 0, ranges: [{from: 01-12, to: 01-18, value: 50}]}}
        """;

    private const double ValueWhenFull = 50 * 500;

    private static readonly Lazy<Plan> PlanWithTables = new(() =>
        Synthetic.Plan(Plant, Today, options: new SolveOptions { TrainsTables = true })
    );

    // All the water is sold at one price, so one more hm³ on top is worth that price times its own head.
    [Fact]
    public void Each_cell_has_the_head_of_its_own_level()
    {
        var table = PlanWithTables.Value.WaterValues[0];

        Assert.All(table.Levels.Zip(table.Values), cell =>
            Assert.Equal(ValueAt(cell.First), cell.Second, tolerance: 0.02 * ValueAt(cell.First))
        );
    }

    [Fact]
    public void Where_the_table_rises_the_cuts_keep_the_value_of_the_planned_level()
    {
        var live = PlanWithTables.Value.Live!;
        var cuts = live.Cuts.Where(cut => cut.Time == live.StageEnds[0]).ToList();

        foreach (var level in (double[])[2, 5, 8])
        {
            var lowest = cuts.MinBy(cut => cut.Constant + (cut.Slopes["lake"] * level))!;
            Assert.Equal(ValueAt(8), lowest.Slopes["lake"], tolerance: 0.02 * ValueAt(8));
        }
    }

    // At a steady price and inflow, a normal year keeps the lake full, whatever the first solve assumes.
    [Fact]
    public void A_missing_end_value_has_the_head_of_a_normal_year()
    {
        var text = Plant
            .ReplaceOnce("endValue: 0", "inflow: 5, trajectory: 1")
            .ReplaceOnce("{default: 0, ranges: [{from: 01-12, to: 01-18, value: 50}]}", "50");

        var plan = Synthetic.Plan(text, Today);

        Assert.Equal(ValueWhenFull, plan.WaterValues[^1].Values[0], tolerance: 0.01 * ValueWhenFull);
    }

    // At 5 hm³ the head is 160 of 200 m, and the best point makes 0.9 of the nominal 500 MWh in a hm³.
    [Fact]
    public void The_energy_in_a_unit_of_water_follows_the_head_and_the_best_point()
    {
        var text = Plant.ReplaceOnce("maxMw: 50", "maxMw: 50, efficiencyCurve: [{mw: 40, efficiency: 0.9}]");

        var mwhPerUnit = Synthetic.File(text).Case.Portfolio.ComputeEnergyEquivalentsAt([5]);

        Assert.Equal(500 * 0.8 * 0.9, mwhPerUnit[0], tolerance: 1e-9);
    }

    private static double ValueAt(double level) => ValueWhenFull * (120 + (8 * level)) / 200;
}
