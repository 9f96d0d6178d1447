namespace HydroDaemon.Planning.Solvers.Dynamic;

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
