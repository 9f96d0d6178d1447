namespace HydroDaemon.Planning.Cases;

/// <summary>Converts between a turbine's output and its discharge, which is counted as MW of the nominal yield.</summary>
/// <remarks>
/// With W the efficiency curve's water for an output, and r the head as a multiple of the nominal head:
/// <code>
/// water = W(output)/r    where the efficiency goes by output
/// water = W(output/r)    where it goes by discharge
/// </code>
/// </remarks>
internal static class TurbineYield
{
    public static double WaterFor(this Turbine turbine, double mw, double headRatio) =>
        turbine.DataSheet.HasPowerCurve
            ? ComputeWater(turbine.EfficiencySegments, mw / headRatio)
            : ComputeWater(turbine.EfficiencySegments, mw) / headRatio;

    public static double OutputFrom(this Turbine turbine, double water, double headRatio) =>
        turbine.DataSheet.HasPowerCurve
            ? ComputeOutput(turbine.EfficiencySegments, water) * headRatio
            : ComputeOutput(turbine.EfficiencySegments, water * headRatio);

    /// <summary>The output at a limit of the discharge, of which the loss of a committed turbine takes a part.</summary>
    public static double OutputAtLimit(this Turbine turbine, double water, double headRatio) =>
        turbine.OutputFrom(Math.Max(0, water - (turbine.Commitment?.LossMw ?? 0)), headRatio);

    /// <summary>The output of a steady discharge on the curve's own points, as a share of that on their hull.</summary>
    public static double SteadyShareOfHull(this Turbine turbine, double water)
    {
        var before = OperatingPoint.Standstill;
        foreach (var point in turbine.OperatingPoints)
        {
            if (before.Water < water && water <= point.Water)
            {
                var steadyMw = before.Mw + ((water - before.Water) / before.SlopeTo(point));
                return steadyMw / ComputeOutput(turbine.EfficiencySegments, water);
            }

            before = point;
        }

        return 1;
    }

    private static double ComputeWater(IReadOnlyList<EfficiencySegment> segments, double mw)
    {
        var water = 0.0;
        var fromMw = 0.0;
        foreach (var (k, segment) in segments.Index())
        {
            if (mw <= segment.ToMw || k == segments.Count - 1)
            {
                return water + ((mw - fromMw) * segment.WaterFactor);
            }

            water += (segment.ToMw - fromMw) * segment.WaterFactor;
            fromMw = segment.ToMw;
        }

        return mw;
    }

    private static double ComputeOutput(IReadOnlyList<EfficiencySegment> segments, double water)
    {
        var waterLeft = water;
        var fromMw = 0.0;
        foreach (var (k, segment) in segments.Index())
        {
            var waterOfSegment = (segment.ToMw - fromMw) * segment.WaterFactor;
            if (waterLeft <= waterOfSegment || k == segments.Count - 1)
            {
                return fromMw + (waterLeft / segment.WaterFactor);
            }

            waterLeft -= waterOfSegment;
            fromMw = segment.ToMw;
        }

        return water;
    }
}
