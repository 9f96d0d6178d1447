using System.Runtime.CompilerServices;

namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>Computes upper envelopes: the maximum of two curves, and the concave hull of a set of points.</summary>
internal static class Envelope
{
    [ThreadStatic]
    private static PiecewiseLinearBuilder? threadBuilder;

    /// <summary>Computes the greater of two curves at every position in the interval of the first.</summary>
    /// <remarks>
    /// <code>
    /// h(x) = max(baseline(x), alternative(x))   where the alternative is feasible,
    /// h(x) = baseline(x)                        elsewhere.
    /// </code>
    /// This is the merge of two upper envelopes by a sweep from left to right (Sharir and Agarwal, "Davenport–Schinzel
    /// Sequences and Their Geometric Applications", 1995). Between two neighbouring points of either curve, both
    /// are straight lines and cross at most once. So h bends only at a crossing or at a point of the curve that is on
    /// top, and the sweep visits all of these. Where the alternative begins or ends above the baseline, h jumps.
    /// </remarks>
    /// <param name="jumpWidth">The width of the ramp that stands for a jump. It lies outside the alternative.</param>
    public static PiecewiseLinear PointwiseMax(PiecewiseLinear baseline, PiecewiseLinear? alternative, double jumpWidth)
    {
        alternative = alternative?.RestrictTo(baseline.From, baseline.To, jumpWidth);
        if (alternative is null)
        {
            return baseline;
        }

        threadBuilder ??= new PiecewiseLinearBuilder();
        var result = threadBuilder;
        result.Clear();
        if (baseline.From < alternative.From)
        {
            AddPartUpTo(alternative.From - jumpWidth, baseline, result);
        }

        AddMaxWhereBothAreFeasible(baseline, alternative, result);
        if (alternative.To < baseline.To)
        {
            AddPartFrom(alternative.To + jumpWidth, baseline, result);
        }

        return result.Build();
    }

    /// <summary>Computes the greater of two curves wherever either is feasible. Their intervals must meet.</summary>
    /// <param name="jumpWidth">The width of the ramp that stands for a jump.</param>
    public static PiecewiseLinear MaxOnUnion(PiecewiseLinear first, PiecewiseLinear? second, double jumpWidth)
    {
        if (second is null)
        {
            return first;
        }

        var left = first.From <= second.From ? first : second;
        var right = first.From <= second.From ? second : first;
        var leftPart = PointwiseMax(left, right, jumpWidth);
        if (right.RestrictTo(left.To + jumpWidth, right.To, tolerance: 0) is not { } rightPart)
        {
            return leftPart;
        }

        return new PiecewiseLinear([.. leftPart.X, .. rightPart.X], [.. leftPart.Y, .. rightPart.Y]);
    }

    /// <summary>Computes the lowest concave curve that lies nowhere below the points, which ascend in x.</summary>
    /// <remarks>
    /// This is the upper half of Andrew's monotone chain (1979). A curve is concave if its slopes fall from left to
    /// right. If the slope does not fall at the last point of the hull, that point lies on or below the line between
    /// its neighbours, so it is no corner of the hull and can be dropped for good.
    /// </remarks>
    public static PiecewiseLinear ConcaveHull(double[] x, double[] y)
    {
        var hull = new PiecewiseLinearBuilder();
        for (var i = 0; i < x.Length; i++)
        {
            while (hull.Count > 1 && !SlopeFallsAtLastPoint(hull, x[i], y[i]))
            {
                hull.RemoveLast();
            }

            hull.Add(x[i], y[i]);
        }

        return hull.Build();
    }

    private static bool SlopeFallsAtLastPoint(PiecewiseLinearBuilder hull, double nextX, double nextY)
    {
        var x = hull.X;
        var y = hull.Y;

        // The two slopes are compared by cross-multiplying, which needs no division.
        return (y[^1] - y[^2]) * (nextX - x[^1]) > (nextY - y[^1]) * (x[^1] - x[^2]);
    }

    private static void AddPartUpTo(double end, PiecewiseLinear curve, PiecewiseLinearBuilder result)
    {
        for (var point = 0; curve.X[point] < end; point++)
        {
            result.Add(curve.X[point], curve.Y[point]);
        }

        result.Add(Math.Max(end, curve.From), curve.ValueAt(end));
    }

    private static void AddPartFrom(double start, PiecewiseLinear curve, PiecewiseLinearBuilder result)
    {
        result.Add(Math.Min(start, curve.To), curve.ValueAt(start));
        for (var point = curve.SegmentAt(start) + 1; point < curve.X.Length; point++)
        {
            result.Add(curve.X[point], curve.Y[point]);
        }
    }

    /// <summary>Sweeps the interval of the alternative, which must lie inside that of the baseline.</summary>
    private static void AddMaxWhereBothAreFeasible(
        PiecewiseLinear baseline,
        PiecewiseLinear alternative,
        PiecewiseLinearBuilder result
    )
    {
        var baselineSegment = baseline.SegmentAt(alternative.From);
        var alternativeSegment = 0;
        var lastPoint = alternative.X.Length - 1;
        var left = Compare(baseline, baselineSegment, alternative, alternativeSegment, alternative.From);
        result.Add(left.X, left.MaxY);

        while (alternativeSegment < lastPoint)
        {
            var x = Math.Min(baseline.X[baselineSegment + 1], alternative.X[alternativeSegment + 1]);
            var baselineBends = baseline.X[baselineSegment + 1] == x;
            var alternativeBends = alternative.X[alternativeSegment + 1] == x;
            if (baselineBends)
            {
                baselineSegment++;
            }

            if (alternativeBends)
            {
                alternativeSegment++;
            }

            var right = Compare(baseline, baselineSegment, alternative, alternativeSegment, x);
            var curvesCross = left.Lead * right.Lead < 0;
            if (curvesCross)
            {
                AddCrossing(left, right, result);
            }

            var upperCurveBends = right.Lead > 0 ? alternativeBends : baselineBends;
            if (upperCurveBends || right.Lead == 0 || alternativeSegment == lastPoint)
            {
                result.Add(right.X, right.MaxY);
            }

            left = right;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SweepPoint Compare(
        PiecewiseLinear baseline,
        int baselineSegment,
        PiecewiseLinear alternative,
        int alternativeSegment,
        double x
    )
    {
        var alternativeY = alternative.ValueOnSegment(alternativeSegment, x);
        return new SweepPoint(x, alternativeY, Lead: alternativeY - baseline.ValueOnSegment(baselineSegment, x));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddCrossing(SweepPoint left, SweepPoint right, PiecewiseLinearBuilder result)
    {
        var share = left.Lead / (left.Lead - right.Lead);
        var x = left.X + (share * (right.X - left.X));
        var y = left.AlternativeY + (share * (right.AlternativeY - left.AlternativeY));
        result.Add(x, y);
    }

    /// <summary>Holds both curves at one position.</summary>
    /// <param name="Lead">By how much the alternative lies above the baseline.</param>
    private readonly record struct SweepPoint(double X, double AlternativeY, double Lead)
    {
        public double MaxY => AlternativeY - Math.Min(0, Lead);
    }
}
