using HydroDaemon.Planning.Plans;

namespace HydroDaemon.Benchmarks;

/// <summary>The distance between a plan's objective and its bound, in the forms that docs/performance.md quotes.</summary>
internal static class PlanGaps
{
    /// <summary>The gap as a share of the bound.</summary>
    public static double GetGapToBound(this Plan plan)
    {
        var bound = plan.Bound!.Value;
        return (bound - plan.Objective) / Math.Abs(bound);
    }

    /// <summary>By what share the costs exceed their bound, for a system whose objective is negative.</summary>
    public static double? GetExcessCost(this Plan plan) => (plan.Objective / plan.Bound) - 1;
}
