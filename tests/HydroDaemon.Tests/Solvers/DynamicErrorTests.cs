using HydroDaemon.Tests.Plans.Limits;

namespace HydroDaemon.Tests.Solvers;

/// <summary>Levels below a <c>min</c> that is kept have no bearing on the figures of <c>dp</c>.</summary>
public class DynamicErrorTests
{
    private const string PumpedStorage = """
        name: plant
        horizon: {timeZone: UTC, step: week, stages: 3}
        reservoirs:
          lake: {unit: hm3, min: 0, max: 54, initial: 36, inflow: 1, endValue: 180000}
        turbines: {unit: {from: lake, maxMw: 90, minMw: 27, kwhPerM3: 2}}
        reserves: {afrr: {turbines: unit, price: 60, minMw: 30, maxMw: 30}}
        pumps: {pump: {to: lake, maxMw: 80, kwhPerM3: 2.5, reverses: unit}}
        zones: {market: {price: spot}}
        series: {spot: {kind: price, unit: EUR/MWh}}
        """;

    [Fact]
    public void Dead_storage_adds_its_end_value_and_no_error()
    {
        var start = FillingPlant.Midnight(2025, 3, 3);
        var raised = PumpedStorage.ReplaceOnce("min: 0, max: 54, initial: 36", "min: 6, max: 60, initial: 42");

        var withoutDeadStorage = FillingPlant.Solve(PumpedStorage, start, "dp");
        var plan = FillingPlant.Solve(raised, start, "dp");

        var tolerance = 1e-4 * plan.Objective;
        Assert.Equal(withoutDeadStorage.Objective + (6 * 180_000), plan.Objective, tolerance);
        Assert.InRange(plan.ObjectiveError, 0, tolerance);
        Assert.Equal(plan.Objective, plan.Bound!.Value, tolerance);
        Assert.Empty(plan.Live!.ReleaseLimits);
    }
}
