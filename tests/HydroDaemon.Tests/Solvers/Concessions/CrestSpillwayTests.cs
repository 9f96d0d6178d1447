using HydroDaemon.Planning.Plans;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers.Concessions;

/// <summary>Tests a spillway at the crest against values derived by hand, and the note for cases that name none.</summary>
public class CrestSpillwayTests
{
    private const string Crest = ", spillway: crest";

    /// <summary>A lake without a turbine of its own, whose spill is sold below at 50.</summary>
    private const string LakeAbovePlant = """
        horizon: {stageHours: [10]}
        reservoirs:
          lake: {max: 100, initial: 20, spillTo: weir, spillway: crest}
          weir: {max: 0}
        turbines:
          unit: {from: weir, maxMw: 100}
        zones:
          market: {price: 50}

        """;

    private const string FullPumpedStorage = """
        horizon: {stageHours: [1]}
        reservoirs:
          lake: {max: 100, initial: 100, spillway: crest}
        turbines:
          unit: {from: lake, maxMw: 100}
        pumps:
          pump: {to: lake, maxMw: 100, efficiency: 0.8, reverses: unit}
        zones:
          market: {price: -100}

        """;

    [Theory]
    [InlineData("initial: 20", 0)]
    [InlineData("initial: 20, inflow: 30", 0)]
    [InlineData("initial: 90, inflow: 30", 20)]
    [InlineData("initial: 20, minSpill: 5", 5)]
    public void Only_the_overflow_and_the_minimum_spill_reach_the_plant_below(string fields, double spillMwh) =>
        AssertOptimum(spillMwh * 50, LakeAbovePlant.ReplaceOnce("initial: 20", fields));

    [Fact]
    public void A_pump_cannot_lift_water_over_the_crest()
    {
        // The lake stays full if it pumps for 5/9 of the hour and generates for 4/9, since 0.8 · 5/9 = 4/9.
        AssertOptimum(100 * 100 * (5 - 4) / 9.0, FullPumpedStorage);
    }

    [Fact]
    public void Inflow_is_not_spilled_early_to_make_room_for_a_pump()
    {
        var text = FullPumpedStorage
            .ReplaceOnce("stageHours: [1]", "stageHours: [1, 1]")
            .ReplaceOnce("initial: 100", "initial: 20, inflow: [40, 0]")
            .ReplaceOnce("from: lake, maxMw: 100", "from: lake, maxMw: 0")
            .ReplaceOnce("price: -100", "price: [0, -100]");

        // The inflow leaves room for 40 MWh, which takes 50 MWh of pumping.
        AssertOptimum(50 * 100, text);
    }

    [Fact]
    public void Water_from_above_passes_a_full_lake()
    {
        var text = LakeAbovePlant
            .ReplaceOnce("weir: {max: 0}", "weir: {max: 0}\n  top: {max: 200, initial: 110}")
            .ReplaceOnce("turbines:", "turbines:\n  upper: {from: top, to: lake, maxMw: 100}");

        // The upper plant sells 110 MWh. Of its water, 80 fill the lake and 30 flow over.
        AssertOptimum((110 + 30) * 50, text);
    }

    [Fact]
    public void Stored_water_flows_over_a_crest_that_is_lowered()
    {
        var text = LakeAbovePlant
            .ReplaceOnce("stageHours: [10]", "stageHours: [10, 10]")
            .ReplaceOnce("max: 100, initial: 20", "max: [100, 40], initial: 90");

        AssertOptimum((90 - 40) * 50, text);
    }

    [Fact]
    public void One_lake_with_a_crest_stays_with_the_dynamic_program()
    {
        var plan = Synthetic.Plan(Synthetic.Plant.ReplaceOnce("initial: 50", "initial: 50" + Crest), "2025-03-03");

        Assert.Equal("dp", plan.Method);
    }

    [Fact]
    public void A_case_that_names_no_spillway_spills_from_any_level_and_is_told_so()
    {
        var plan = Solve(LakeAbovePlant.ReplaceOnce(Crest, ""), "auto");

        Assert.Equal(20 * 50, plan.Objective, tolerance: 1e-6);
        Assert.StartsWith("The plan spills 20 MWh from 'lake'", Assert.Single(SpillNotes(plan)));
    }

    [Fact]
    public void Pumping_over_the_spillway_gets_a_note() =>
        Assert.Single(SpillNotes(Solve(FullPumpedStorage.ReplaceOnce(Crest, ""), "auto")));

    [Theory]
    [InlineData("max: 1000, initial: 100, minSpill: 10")]
    [InlineData("max: 100, initial: 100, inflow: 300")]
    [InlineData("max: 100, initial: 100, inflow: 300, endMax: 50")]
    [InlineData("max: 1000, initial: 900, endMax: 50, spillway: any")]
    public void Spill_that_a_crest_or_the_case_explains_gets_no_note(string fields)
    {
        // In the third, the lake may overflow early in the last stage, and be drawn down to 50 by its turbine after.
        var plan = Solve(Lake.ReplaceOnce("max: 1000, initial: 100", fields), "auto");

        Assert.Empty(SpillNotes(plan));
    }

    private static IEnumerable<string> SpillNotes(Plan plan) => plan.Notes.Where(note => note.Contains("spillway"));
}
