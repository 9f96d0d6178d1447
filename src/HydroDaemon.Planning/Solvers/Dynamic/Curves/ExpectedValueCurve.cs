namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>
/// Gives the expected value of the water that is left after a stage, as a function of the level. It is the weighted
/// sum of the value functions that the simulated scenarios face there.
/// </summary>
/// <param name="weights">The weight of each value function.</param>
/// <param name="maxLevel">The highest level of the lake, which must be above 0.</param>
internal sealed class ExpectedValueCurve(IReadOnlyDictionary<PiecewiseLinear, double> weights, double maxLevel)
{
    /// <summary>Slopes are taken over this share of the lake: a short way, yet far longer than a jump's ramp.</summary>
    private const double RelativeSlopeStep = 1e-6;

    public double MaxLevel => maxLevel;

    /// <summary>The value of one more unit of water, or of the last unit where there is no room for more.</summary>
    public double SlopeAt(double level) =>
        weights.Sum(entry => entry.Value * DifferenceQuotient(entry.Key, level, RelativeSlopeStep * maxLevel));

    /// <summary>
    /// Evaluates the curve at ascending levels. An offer may rule some levels out. For those, its value function is
    /// continued in a straight line from the nearest level that is allowed.
    /// </summary>
    /// <param name="slopeStep">The stretch at the function's end over which that line's slope is taken.</param>
    public double[] ValuesAt(double[] levels, double slopeStep)
    {
        var values = new double[levels.Length];
        foreach (var (curve, weight) in weights)
        {
            var slopeAtStart = DifferenceQuotient(curve, curve.From, slopeStep);
            var slopeAtEnd = DifferenceQuotient(curve, curve.To, slopeStep);
            var segment = 0;
            for (var i = 0; i < levels.Length; i++)
            {
                var level = levels[i];
                while (segment < curve.X.Length - 1 && curve.X[segment + 1] <= level)
                {
                    segment++;
                }

                var continuationBelow = slopeAtStart * Math.Min(0, level - curve.From);
                var continuationAbove = slopeAtEnd * Math.Max(0, level - curve.To);
                values[i] += weight * (curve.ValueOnSegment(segment, level) + (continuationBelow + continuationAbove));
            }
        }

        return values;
    }

    /// <summary>The mean slope over one step upwards from a level. The step is moved or cut to fit the curve.</summary>
    private static double DifferenceQuotient(PiecewiseLinear curve, double level, double maxStep)
    {
        var step = Math.Min(maxStep, curve.To - curve.From);
        var start = Math.Max(curve.From, Math.Min(level, curve.To - step));
        return step > 0 ? (curve.ValueAt(start + step) - curve.ValueAt(start)) / step : 0;
    }
}
