using HydroDaemon.Planning;
using static HydroDaemon.Tests.Solvers.ValleyCases;

namespace HydroDaemon.Tests.Solvers;

/// <summary>
/// Tests the limits on a lake's level and release against values derived by hand. Most force water out of
/// <see cref="Lake"/> in the first stage, at 20, that would else be sold in the second, at 50.
/// </summary>
public class ReservoirLimitTests
{
    [Fact]
    public void A_minimum_outflow_may_pass_through_the_turbine()
    {
        var text = LakeWith("initial: 100, minOutflow: [30, 0]");

        // The 30 MWh are sold, whereas a minimum spill would lose them.
        AssertOptimum((30 * 20) + (70 * 50), text);
    }

    [Fact]
    public void Flood_room_draws_the_lake_down()
    {
        var text = LakeWith("initial: 100, floodRoom: [940, 0]");

        // Only 1,000 − 940 = 60 MWh may be left after the first stage.
        AssertOptimum((40 * 20) + (60 * 50), text);
    }

    [Fact]
    public void A_maximum_fall_spreads_the_release()
    {
        var text = LakeWith("initial: 100, maxFallPerDay: 144");

        // 144 MWh a day are 60 in the ten hours of a stage.
        AssertOptimum((40 * 20) + (60 * 50), text);
    }

    [Fact]
    public void A_maximum_rise_limits_what_is_stored()
    {
        var text = LakeWith("initial: 0, inflow: [100, 0], maxRisePerDay: 72");

        // 72 MWh a day are 30 in the ten hours of a stage.
        AssertOptimum((70 * 20) + (30 * 50), text);
    }

    [Fact]
    public void A_change_of_level_is_allowed_by_the_hours_of_each_block()
    {
        var text = LakeWith("initial: 100, maxFallPerDay: [[240, 120], 0]")
            .ReplaceOnce("stageHours: [10, 10]", "stageHours: [10, 10], blocks: [0.2, 0.8]");

        // 2 hours at 240 a day allow 20 MWh, and 8 hours at 120 a day allow 40. The second stage allows nothing.
        AssertOptimum((20 + 40) * 20, text);
    }

    [Fact]
    public void Heights_in_metres_are_read_on_the_level_curve()
    {
        const string LevelCurve = "[{m: 500, content: 0}, {m: 520, content: 40}, {m: 600, content: 1000}]";
        var text = LakeWith($"initialM: 525, minM: 505, levelCurve: {LevelCurve}");

        // A metre holds 2 MWh up to 520 m, and 12 MWh above.
        const double InitialMwh = 40 + (5 * 12);
        const double MinMwh = 5 * 2;
        AssertOptimum((InitialMwh - MinMwh) * 50, text);
    }

    [Fact]
    public void A_gates_minimum_flow_loses_water_and_pays_the_gates_cost()
    {
        var text = Lake + "gates:\n  fish: {from: lake, minFlow: 15, cost: 2}";

        // The gate takes 15 MWh in each of the two stages.
        AssertOptimum((70 * 50) - (30 * 2), text);
    }

    [Theory]
    [InlineData("extensive")]
    [InlineData("benders")]
    public void A_limit_that_cannot_be_met_is_named(string method)
    {
        // The 100 MWh are enough for the first stage's outflow, but not for the second's.
        var text = LakeWith("initial: 100, minOutflow: 60");

        var refusal = Assert.Throws<InfeasibleException>(() => Solve(text, method));

        Assert.Contains("minOutflow of reservoir 'lake' in stage 1", refusal.Message);
    }
}
