using HydroDaemon.Planning.Solvers.Dynamic.Curves;

namespace HydroDaemon.Planning.Solvers.Dynamic.Profits;

/// <summary>Says which flow vectors a <see cref="ProfitCurve"/> keeps at each of its points.</summary>
internal enum FlowDetail
{
    /// <summary>Keeps none, because only the profit is wanted.</summary>
    None,

    /// <summary>Keeps one for all blocks of the balance period together.</summary>
    PerPeriod,

    /// <summary>Keeps one for each block of the balance period, one after the other.</summary>
    PerBlock,
}

/// <summary>Says what the blocks of one balance period earn and do, for each net release from the lake.</summary>
/// <param name="ProfitByRelease">The discounted profit less penalties. It is concave.</param>
/// <param name="FlowsByPoint">By point of that curve, the flows that earn it, as <see cref="FlowDetail"/> asks.</param>
internal sealed record ProfitCurve(PiecewiseLinear ProfitByRelease, double[][] FlowsByPoint)
{
    /// <summary>The curve applies only if the lake ends the period at or above this level.</summary>
    public double MinEndLevel { get; init; }

    /// <summary>The period's curve for the next higher level that lifts a limit, or null if there is none.</summary>
    public ProfitCurve? NextThreshold { get; init; }

    /// <summary>Copies this chain of curves with one more, for a higher threshold, at its end.</summary>
    public ProfitCurve FollowedBy(ProfitCurve last) =>
        this with
        {
            NextThreshold = NextThreshold?.FollowedBy(last) ?? last,
        };

    /// <summary>Adds the flows of the best operation with a given release to <paramref name="flows"/>.</summary>
    /// <remarks>The model is linear, so the best operation between two points is a mix of the two.</remarks>
    public void AccumulateFlows(double release, Span<double> flows)
    {
        var left = ProfitByRelease.SegmentAt(release);
        var right = Math.Min(left + 1, FlowsByPoint.Length - 1);
        var releases = ProfitByRelease.X;
        var share = right == left ? 0 : Math.Max(0, (release - releases[left]) / (releases[right] - releases[left]));

        var leftFlows = FlowsByPoint[left];
        var rightFlows = FlowsByPoint[right];
        for (var entry = 0; entry < leftFlows.Length; entry++)
        {
            flows[entry] += leftFlows[entry] + (share * (rightFlows[entry] - leftFlows[entry]));
        }
    }
}
