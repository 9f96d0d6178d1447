namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// The step <c>W(s) = max gain(q) + after(s − q)</c>, exact for a concave gain and any value of what comes after.
/// </summary>
internal static class Bellman
{
    [ThreadStatic]
    private static (Points Best, Points Run)? scratch;

    /// <summary>W at every level in an interval, or null if none of them is feasible.</summary>
    public static Curve? Before(Curve gain, Curve after, double from, double to, double slack)
    {
        // Over each concave run of `after`, W merges the two lists of slopes. The best end level never falls as s rises,
        // so each run takes over from those before it at one crossing.
        var (best, run) = scratch ??= (new Points(), new Points());
        var end = Merge(gain, after, 0, best);
        while (end < after.X.Length - 1)
        {
            end = Merge(gain, after, end, run);
            TakeOver(best, run);
        }

        return best.Within(from, to, slack);
    }

    /// <summary>The best level to end on from one level. Between equals, the one that keeps more water.</summary>
    public static double BestEnd(Curve gain, Curve after, double level)
    {
        var (lowest, highest) = (Math.Max(after.From, level - gain.To), Math.Min(after.To, level - gain.From));
        if (lowest >= highest)
        {
            return Math.Min(lowest, after.To);
        }

        var (i, j) = (gain.IndexAt(level - highest), after.IndexAt(highest));
        var (end, best) = (highest, gain.On(i, level - highest) + after.On(j, highest));
        var (tie, flattest) = (1e-13 * Math.Abs(best), after.LeastSlope + 1e-9);
        while (i < gain.X.Length - 1 && gain.Slope(i) > flattest)
        {
            // Down to the end of this piece of the gain, past the points of `after` on the way.
            var (slope, until) = (gain.Slope(i), Math.Max(lowest, level - gain.X[i + 1]));
            for (; after.X[j] > until; j--)
            {
                Try(after.X[j], gain.Y[i] + (slope * (level - after.X[j] - gain.X[i])) + after.Y[j]);
            }

            Try(until, gain.On(i, level - until) + after.On(j, until));
            i = until > lowest ? i + 1 : gain.X.Length;
        }

        return end;

        void Try(double candidate, double value) => (end, best) = value > best + tie ? (candidate, value) : (end, best);
    }

    // Returns the point of `after` at which the concave run from `start` ends.
    private static int Merge(Curve gain, Curve after, int start, Points merged)
    {
        double[] q = gain.X, g = gain.Y, x = after.X, y = after.Y;
        var (i, j) = (0, start);
        var gainSlope = q.Length > 1 ? gain.Slope(0) : double.NegativeInfinity;
        var afterSlope = j < x.Length - 1 ? after.Slope(j) : double.NegativeInfinity;
        merged.Count = 0;
        while (true)
        {
            merged.Add(q[i] + x[j], g[i] + y[j]);
            if (afterSlope > gainSlope)
            {
                var next = ++j < x.Length - 1 ? after.Slope(j) : double.NegativeInfinity;

                // A dent no deeper than the rounding of the values does not end the run.
                var dent = next > afterSlope && (next - afterSlope) * Math.Min(x[j] - x[j - 1], x[j + 1] - x[j]) > 1e-14 * Math.Abs(y[j]);
                afterSlope = dent ? double.NegativeInfinity : next;
            }
            else if (i < q.Length - 1)
            {
                gainSlope = ++i < q.Length - 1 ? gain.Slope(i) : double.NegativeInfinity;
            }
            else
            {
                return j;
            }
        }
    }

    private static void TakeOver(Points best, Points run)
    {
        var (i, k) = (best.Count - 1, run.Count - 1);
        var x = best.X[i];
        while (k > 0 && run.X[k] > x)
        {
            k--;
        }

        // Leftwards through the points of both, for as long as the run leads.
        var y = run.On(k, x);
        var lead = y - best.Y[i];
        while (lead >= 0 && x > run.X[0] && x > best.X[0])
        {
            i -= best.X[i] >= x ? 1 : 0;
            k -= run.X[k] >= x ? 1 : 0;
            var left = Math.Max(best.X[i], run.X[k]);
            var runLeft = run.On(k, left);
            var leadLeft = runLeft - best.On(i, left);
            var share = leadLeft < 0 ? lead / (lead - leadLeft) : 1;
            (x, y, lead) = share < 1 ? (x + (share * (left - x)), y + (share * (runLeft - y)), -1) : (left, runLeft, leadLeft);
        }

        best.Count = i + 1;
        best.Add(x, y);
        for (k++; k < run.Count; k++)
        {
            best.Add(run.X[k], run.Y[k]);
        }
    }
}
