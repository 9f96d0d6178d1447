namespace HydroDaemon.Planning.Cases.Assets;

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

    /// <summary>The discharge for a steady output at the nominal head, on the curve's own points.</summary>
    public static double SteadyWaterFor(this Turbine turbine, double mw)
    {
        var below = OperatingPoint.Standstill;
        foreach (var point in turbine.OperatingPoints)
        {
            if (mw < point.Mw)
            {
                return below.Water + ((mw - below.Mw) * below.SlopeTo(point));
            }

            below = point;
        }

        return ComputeWater(turbine.EfficiencySegments, mw);
    }

    /// <summary>The most output that a mean discharge gives, as a share of that on the curve's hull.</summary>
    /// <remarks>The turbine may change between any two points of its curve that take the least water or more.</remarks>
    /// <param name="leastWater">The discharge below which it may not fall. With the mean, it runs steadily.</param>
    public static double ReachableShareOfHull(this Turbine turbine, double water, double leastWater)
    {
        var points = turbine.OperatingPoints;
        if (water >= points[^1].Water)
        {
            return 1;
        }

        var least = new OperatingPoint(ComputeSteadyOutput(points, leastWater), leastWater);
        var lowPoints = points.Where(point => leastWater < point.Water && point.Water <= water).Append(least);
        var mostMw = 0.0;
        foreach (var low in lowPoints)
        {
            foreach (var high in points.Where(point => point.Water > water))
            {
                mostMw = Math.Max(mostMw, MixOutput(low, high, water));
            }
        }

        return mostMw / ComputeOutput(turbine.EfficiencySegments, water);
    }

    /// <summary>The output on the curve's own points, for a discharge below the last of them.</summary>
    private static double ComputeSteadyOutput(IReadOnlyList<OperatingPoint> points, double water)
    {
        var below = points.LastOrDefault(point => point.Water <= water) ?? OperatingPoint.Standstill;
        return MixOutput(below, points.First(point => point.Water > water), water);
    }

    private static double MixOutput(OperatingPoint low, OperatingPoint high, double water) =>
        double.Lerp(low.Mw, high.Mw, (water - low.Water) / (high.Water - low.Water));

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
