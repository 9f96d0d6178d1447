namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>
/// A continuous, piecewise-linear function on an interval, which may be a single point. The dynamic program uses it
/// for value as a function of the level, and for profit as a function of the release.
/// </summary>
/// <remarks>
/// Nothing is feasible outside the interval, and a null curve is one that is feasible nowhere. A jump is stored as a
/// ramp that is too narrow to matter. Segment i runs from point i to point i + 1.
/// </remarks>
/// <param name="x">The positions of the points, strictly ascending.</param>
/// <param name="y">The values at those points.</param>
internal sealed class PiecewiseLinear(double[] x, double[] y)
{
    // Computed on first use. It is one object, so that a thread sees either all of it or nothing.
    private SlopeTable? slopeTable;

    public double[] X => x;

    public double[] Y => y;

    /// <summary>The left end of the interval.</summary>
    public double From => x[0];

    /// <summary>The right end of the interval.</summary>
    public double To => x[^1];

    /// <summary>By point, the slope to its right. It is −∞ at the last point, since nothing lies beyond.</summary>
    public double[] Slopes => GetSlopeTable().Slopes;

    /// <summary>The smallest slope of any segment, or +∞ for a single point.</summary>
    public double MinSlope => GetSlopeTable().MinSlope;

    /// <summary>Creates the function that is 0 throughout an interval.</summary>
    public static PiecewiseLinear Zero(double from, double to) =>
        from < to ? new PiecewiseLinear([from, to], [0, 0]) : new PiecewiseLinear([from], [0]);

    /// <summary>
    /// Creates the curve through the given points, cut to an interval. Returns null if the points miss the interval
    /// by more than the tolerance, and a single point if they only touch it.
    /// </summary>
    public static PiecewiseLinear? FromPointsWithin(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        double from,
        double to,
        double tolerance
    )
    {
        var low = Math.Max(from, x[0]);
        var high = Math.Min(to, x[^1]);
        if (low - high > tolerance)
        {
            return null;
        }

        if (low >= high)
        {
            return new PiecewiseLinear([Math.Min(low, to)], [Interpolate(x, y, low)]);
        }

        var innerPoints = CountAtOrBefore(x, low)..CountBefore(x, high);
        return new PiecewiseLinear(
            [low, .. x[innerPoints], high],
            [Interpolate(x, y, low), .. y[innerPoints], Interpolate(x, y, high)]
        );
    }

    public double SlopeOfSegment(int segment) => (y[segment + 1] - y[segment]) / (x[segment + 1] - x[segment]);

    /// <summary>The index of the last point at or before a position, or 0 if there is none.</summary>
    public int SegmentAt(double position) => Math.Max(0, CountAtOrBefore(x, position) - 1);

    /// <summary>The value at a position. Outside the interval, this is the value at the nearer end.</summary>
    public double ValueAt(double position) => ValueOnSegment(SegmentAt(position), position);

    /// <summary>The same as <see cref="ValueAt"/>, for a caller that knows the segment already.</summary>
    public double ValueOnSegment(int segment, double position)
    {
        if (segment == x.Length - 1 || position <= x[segment])
        {
            return y[segment];
        }

        return y[segment] + (SlopeOfSegment(segment) * (position - x[segment]));
    }

    /// <summary>Whether a position lies in the interval, or misses it by no more than the tolerance.</summary>
    public bool Covers(double position, double tolerance) => From - tolerance <= position && position <= To + tolerance;

    /// <summary>The part inside an interval, or null if the curve misses it by more than the tolerance.</summary>
    public PiecewiseLinear? RestrictTo(double from, double to, double tolerance) =>
        from <= From && To <= to ? this : FromPointsWithin(x, y, from, to, tolerance);

    /// <summary>The sum of this curve and a function that is linear except at the given kinks.</summary>
    public PiecewiseLinear Plus(Func<double, double> addend, IEnumerable<double> kinks)
    {
        var innerKinks = kinks.Where(kink => From < kink && kink < To);
        var positions = x.Union(innerKinks).Order().ToArray();
        var sums = Array.ConvertAll(positions, position => ValueAt(position) + addend(position));
        return new PiecewiseLinear(positions, sums);
    }

    private static int CountBefore(ReadOnlySpan<double> x, double position)
    {
        var index = x.BinarySearch(position);
        return index >= 0 ? index : ~index;
    }

    private static int CountAtOrBefore(ReadOnlySpan<double> x, double position)
    {
        var index = x.BinarySearch(position);
        return index >= 0 ? index + 1 : ~index;
    }

    private static double Interpolate(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double position)
    {
        var index = x.BinarySearch(position);
        if (index >= 0)
        {
            return y[index];
        }

        var right = ~index;
        if (right == 0)
        {
            return y[0];
        }

        if (right == x.Length)
        {
            return y[^1];
        }

        var left = right - 1;
        return y[left] + ((y[right] - y[left]) * (position - x[left]) / (x[right] - x[left]));
    }

    private SlopeTable GetSlopeTable() => slopeTable ??= ComputeSlopes();

    private SlopeTable ComputeSlopes()
    {
        var slopes = new double[x.Length];
        var minSlope = double.PositiveInfinity;
        for (var segment = 0; segment < x.Length - 1; segment++)
        {
            var slope = SlopeOfSegment(segment);
            slopes[segment] = slope;
            minSlope = double.MinNative(minSlope, slope);
        }

        slopes[^1] = double.NegativeInfinity;
        return new SlopeTable(slopes, minSlope);
    }

    /// <summary>Holds the slopes of all segments, and the smallest of them.</summary>
    private sealed record SlopeTable(double[] Slopes, double MinSlope);
}
