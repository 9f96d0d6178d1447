using HydroDaemon.Planning.Plans.Limits;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;

namespace HydroDaemon.Planning.Studies.Limits;

/// <summary>Turns a release limit into cuts, which is how the <see cref="DayScheduler"/> obeys it.</summary>
internal static class ReleaseLimitCuts
{
    /// <summary>Creates the cuts of a function that is 0 on the free side of the limit, and falls beyond it.</summary>
    /// <param name="costPerUnit">What each unit beyond the limit costs. It must outweigh all that the unit can earn.</param>
    public static Cut[] Create(ReleaseLimit limit, int reservoir, int reservoirCount, double costPerUnit)
    {
        var slope = limit.Kind == ReleaseLimitKind.MustRelease ? -costPerUnit : costPerUnit;
        return
        [
            Cut.ThroughPoint(reservoir, reservoirCount, limit.Level, value: 0, slope: 0),
            Cut.ThroughPoint(reservoir, reservoirCount, limit.Level, value: 0, slope),
        ];
    }
}
