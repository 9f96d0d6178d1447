namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// A continuous, piecewise-linear function on an interval, which may be a single point. Outside it nothing is feasible.
/// A jump is a ramp too narrow to matter.
/// </summary>
internal sealed class PiecewiseLinear(double[] x, double[] y)
{
    private Shape? shape;

    public double[] X => x;

    public double[] Y => y;

    public double From => x[0];

    public double To => x[^1];

    /// <summary>By point, the slope to its right; −∞ at the last.</summary>
    public double[] Slopes => (shape ??= Measure()).Slopes;

    public double MinSlope => (shape ??= Measure()).Least;

    public static PiecewiseLinear Zero(double from, double to) =>
        from < to ? new([from, to], [0, 0]) : new([from], [0]);

    public double SlopeOfSegment(int segment) => (y[segment + 1] - y[segment]) / (x[segment + 1] - x[segment]);

    /// <summary>The last point at or before a place, or the first.</summary>
    public int SegmentAt(double place) =>
        x.AsSpan().BinarySearch(place) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    /// <summary>The value at a place, or at the nearest end.</summary>
    public double ValueAt(double place) => ValueOnSegment(SegmentAt(place), place);

    public double ValueOnSegment(int segment, double place) =>
        segment == x.Length - 1 || place <= x[segment]
            ? y[segment]
            : y[segment] + (SlopeOfSegment(segment) * (place - x[segment]));

    public bool Covers(double place, double slack) => From - slack <= place && place <= To + slack;

    /// <summary>The part inside an interval, or null if the two miss each other by more than the slack.</summary>
    public PiecewiseLinear? RestrictTo(double from, double to, double slack) =>
        from <= From && To <= to ? this : RestrictTo(x, y, from, to, slack);

    public static PiecewiseLinear? RestrictTo(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        double from,
        double to,
        double slack
    )
    {
        var (low, high) = (Math.Max(from, x[0]), Math.Min(to, x[^1]));
        if (low >= high)
        {
            return low - high > slack ? null : new PiecewiseLinear([Math.Min(low, to)], [Interpolate(x, y, low)]);
        }

        var first = x.BinarySearch(low) is var a && a >= 0 ? a + 1 : ~a;
        var end = x.BinarySearch(high) is var b && b >= 0 ? b : ~b;
        return new PiecewiseLinear(
            [low, .. x[first..end], high],
            [Interpolate(x, y, low), .. y[first..end], Interpolate(x, y, high)]
        );
    }

    /// <summary>This curve plus a function that is linear but for kinks at the given places.</summary>
    public PiecewiseLinear Plus(Func<double, double> extra, IEnumerable<double> kinks)
    {
        double[] places = [.. x.Union(kinks.Where(kink => From < kink && kink < To)).Order()];
        return new PiecewiseLinear(places, Array.ConvertAll(places, place => ValueAt(place) + extra(place)));
    }

    private static double Interpolate(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double place)
    {
        var found = x.BinarySearch(place);
        var next = ~found;
        return found >= 0 ? y[found]
            : next == 0 ? y[0]
            : next == x.Length ? y[^1]
            : y[next - 1] + ((y[next] - y[next - 1]) * (place - x[next - 1]) / (x[next] - x[next - 1]));
    }

    private Shape Measure()
    {
        var (slopes, least) = (new double[x.Length], double.PositiveInfinity);
        for (var i = 0; i < x.Length - 1; i++)
        {
            least = double.MinNative(least, slopes[i] = SlopeOfSegment(i));
        }

        slopes[^1] = double.NegativeInfinity;
        return new Shape(slopes, least);
    }

    private sealed record Shape(double[] Slopes, double Least);
}
