namespace HydroDaemon.Planning.Solvers.Dynamic;

internal static class Envelope
{
    [ThreadStatic]
    private static Points? scratch;

    /// <summary>The greater of two curves, over the interval of the first. Where the second begins or ends above it, a ramp joins them.</summary>
    public static Curve Upper(Curve wide, Curve? other, double ramp)
    {
        if (other?.Within(wide.From, wide.To, ramp) is not { } narrow)
        {
            return wide;
        }

        var points = scratch ??= new Points();
        points.Count = 0;
        var (before, beyond) = (narrow.From - ramp, narrow.To + ramp);
        var i = 0;
        for (; wide.X[i] < before; i++)
        {
            points.Add(wide.X[i], wide.Y[i]);
        }

        if (wide.From < narrow.From)
        {
            points.Add(Math.Max(before, wide.From), wide.At(before));
        }

        Overlap(wide, narrow, points);
        if (narrow.To < wide.To)
        {
            points.Add(Math.Min(beyond, wide.To), wide.At(beyond));
            for (i = wide.IndexAt(beyond) + 1; i < wide.X.Length; i++)
            {
                points.Add(wide.X[i], wide.Y[i]);
            }
        }

        return points.ToCurve();
    }

    /// <summary>The least concave curve that lies nowhere below the points.</summary>
    public static Curve Concave(double[] x, double[] y)
    {
        var hull = new Points();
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

        return hull.ToCurve();
    }

    private static void Overlap(Curve wide, Curve narrow, Points points)
    {
        var (i, k, x) = (wide.IndexAt(narrow.From), 0, narrow.From);
        var y = narrow.Y[0];
        var lead = y - wide.On(i, x);
        points.Add(x, y - Math.Min(0, lead));
        while (k < narrow.X.Length - 1)
        {
            var next = Math.Min(wide.X[i + 1], narrow.X[k + 1]);
            var (wideBends, narrowBends) = (wide.X[i + 1] == next, narrow.X[k + 1] == next);
            (i, k) = (wideBends ? i + 1 : i, narrowBends ? k + 1 : k);
            var nextY = narrow.On(k, next);
            var nextLead = nextY - wide.On(i, next);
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
