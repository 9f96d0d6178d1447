namespace HydroDaemon.Planning.Solvers.Dynamic;

internal static class Envelope
{
    [ThreadStatic]
    private static PiecewiseLinearBuilder? scratch;

    /// <summary>The greater of two curves, over the interval of the first. Where the second begins or ends above it, a ramp joins them.</summary>
    public static PiecewiseLinear PointwiseMax(PiecewiseLinear wide, PiecewiseLinear? other, double ramp)
    {
        if (other?.RestrictTo(wide.From, wide.To, ramp) is not { } narrow)
        {
            return wide;
        }

        var points = scratch ??= new PiecewiseLinearBuilder();
        points.Count = 0;
        var (before, beyond) = (narrow.From - ramp, narrow.To + ramp);
        var i = 0;
        for (; wide.X[i] < before; i++)
        {
            points.Add(wide.X[i], wide.Y[i]);
        }

        if (wide.From < narrow.From)
        {
            points.Add(Math.Max(before, wide.From), wide.ValueAt(before));
        }

        Overlap(wide, narrow, points);
        if (narrow.To < wide.To)
        {
            points.Add(Math.Min(beyond, wide.To), wide.ValueAt(beyond));
            for (i = wide.SegmentAt(beyond) + 1; i < wide.X.Length; i++)
            {
                points.Add(wide.X[i], wide.Y[i]);
            }
        }

        return points.Build();
    }

    /// <summary>The least concave curve that lies nowhere below the points.</summary>
    public static PiecewiseLinear ConcaveHull(double[] x, double[] y)
    {
        var hull = new PiecewiseLinearBuilder();
        for (var i = 0; i < x.Length; i++)
        {
            for (var n = hull.Count; n > 1; n = --hull.Count)
            {
                if (
                    (hull.Y[n - 1] - hull.Y[n - 2]) * (x[i] - hull.X[n - 1])
                    > (y[i] - hull.Y[n - 1]) * (hull.X[n - 1] - hull.X[n - 2])
                )
                {
                    break;
                }
            }

            hull.Add(x[i], y[i]);
        }

        return hull.Build();
    }

    private static void Overlap(PiecewiseLinear wide, PiecewiseLinear narrow, PiecewiseLinearBuilder points)
    {
        var (i, k, x) = (wide.SegmentAt(narrow.From), 0, narrow.From);
        var y = narrow.Y[0];
        var lead = y - wide.ValueOnSegment(i, x);
        points.Add(x, y - Math.Min(0, lead));
        while (k < narrow.X.Length - 1)
        {
            var next = Math.Min(wide.X[i + 1], narrow.X[k + 1]);
            var (wideBends, narrowBends) = (wide.X[i + 1] == next, narrow.X[k + 1] == next);
            (i, k) = (wideBends ? i + 1 : i, narrowBends ? k + 1 : k);
            var nextY = narrow.ValueOnSegment(k, next);
            var nextLead = nextY - wide.ValueOnSegment(i, next);
            if (lead * nextLead < 0)
            {
                var share = lead / (lead - nextLead);
                points.Add(x + (share * (next - x)), y + (share * (nextY - y)));
            }

            if (nextLead == 0 || (nextLead > 0 ? narrowBends : wideBends) || k == narrow.X.Length - 1)
            {
                points.Add(next, nextY - Math.Min(0, nextLead));
            }

            (x, y, lead) = (next, nextY, nextLead);
        }
    }
}
