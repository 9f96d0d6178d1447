namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// The step <c>W(s) = max gain(q) + after(s − q)</c>, exact for a concave gain and any value of what comes after.
/// </summary>
internal static class BellmanStep
{
    [ThreadStatic]
    private static Vertex[]? scratch;

    /// <summary>W at every level in an interval, or null if none of them is feasible.</summary>
    public static PiecewiseLinear? ValueBefore(
        PiecewiseLinear gain,
        PiecewiseLinear after,
        double from,
        double to,
        double slack
    )
    {
        if (from == to)
        {
            var end = BestEndLevel(gain, after, from);
            return gain.Covers(from - end, slack)
                ? new PiecewiseLinear([from], [gain.ValueAt(from - end) + after.ValueAt(end)])
                : null;
        }

        // Over each concave run of `after`, W merges the two lists of slopes. The best end level never falls as s rises,
        // so each run takes over from those before it at one crossing.
        var most = after.X.Length + gain.X.Length;
        var (count, start) = (0, 0);
        do
        {
            if (scratch is null || scratch.Length < count + (2 * most))
            {
                Array.Resize(ref scratch, 2 * (count + (2 * most)));
            }

            var run = scratch.AsSpan(scratch.Length - most);
            run = run[..Merge(gain, after, ref start, run)];
            count = TakeOver(scratch, count, run);
        } while (start < after.X.Length - 1);

        var x = count <= 1024 ? stackalloc double[count] : new double[count];
        var y = count <= 1024 ? stackalloc double[count] : new double[count];
        for (var i = 0; i < count; i++)
        {
            (x[i], y[i]) = (scratch[i].X, scratch[i].Y);
        }

        return PiecewiseLinear.RestrictTo(x, y, from, to, slack);
    }

    /// <summary>The best level to end on from one level. Between equals, the one that keeps more water.</summary>
    public static double BestEndLevel(PiecewiseLinear gain, PiecewiseLinear after, double level)
    {
        var (lowest, highest) = (Math.Max(after.From, level - gain.To), Math.Min(after.To, level - gain.From));
        if (lowest >= highest)
        {
            return Math.Min(lowest, after.To);
        }

        double[] q = gain.X,
            g = gain.Y,
            slopes = gain.Slopes,
            x = after.X,
            y = after.Y;
        var (i, j) = (gain.SegmentAt(level - highest), after.SegmentAt(highest));
        var (end, best) = (highest, gain.ValueOnSegment(i, level - highest) + after.ValueOnSegment(j, highest));
        var (tie, flattest) = (1e-13 * Math.Abs(best), after.MinSlope + 1e-9);
        for (var until = highest; until > lowest && slopes[i] > flattest; i++)
        {
            // Down to the end of this piece of the gain, past the points of `after` on the way.
            until = double.MaxNative(lowest, level - q[i + 1]);
            var (slope, atZero) = (slopes[i], level - q[i]);
            for (; x[j] > until; j--)
            {
                if (g[i] + (slope * (atZero - x[j])) + y[j] is var value && value > best + tie)
                {
                    (end, best) = (x[j], value);
                }
            }

            if (g[i] + (slope * (atZero - until)) + after.ValueOnSegment(j, until) is var last && last > best + tie)
            {
                (end, best) = (until, last);
            }
        }

        return end;
    }

    // Merges the concave run of `after` that begins at a point, and moves that point on to where the run ends.
    private static int Merge(PiecewiseLinear gain, PiecewiseLinear after, ref int point, Span<Vertex> merged)
    {
        double[] q = gain.X,
            g = gain.Y,
            gainSlopes = gain.Slopes,
            x = after.X,
            y = after.Y,
            afterSlopes = after.Slopes;
        var (i, j, count, afterSlope, flattest) = (0, point, 0, afterSlopes[point], double.PositiveInfinity);
        while (true)
        {
            var (place, takesAfter) = (q[i] + x[j], afterSlope > gainSlopes[i]);
            count -= count > 0 && place <= merged[count - 1].X ? 1 : 0;
            merged[count++] = new Vertex(
                place,
                g[i] + y[j],
                i == q.Length - 1 && !takesAfter ? 0
                    : takesAfter ? afterSlope
                    : gainSlopes[i]
            );
            if (takesAfter)
            {
                // A dent no deeper than the rounding of the values does not end the run.
                flattest = double.MinNative(flattest, afterSlope);
                var rise = afterSlopes[++j] - flattest;
                var isDent = rise > 0 && rise * (x[j + 1] - x[j]) > 1e-13 * Math.Abs(y[j]);
                afterSlope = isDent ? double.NegativeInfinity : afterSlopes[j];
            }
            else if (++i == q.Length)
            {
                point = j;
                return count;
            }
        }
    }

    // Replaces the right part of the best so far by the run, and returns the new number of points.
    private static int TakeOver(Span<Vertex> best, int count, ReadOnlySpan<Vertex> run)
    {
        if (count == 0)
        {
            run.CopyTo(best);
            return run.Length;
        }

        var (i, k, x) = (count - 1, run.Length - 1, best[count - 1].X);
        while (k > 0 && run[k].X > x)
        {
            k--;
        }

        // Leftwards through the points of both, for as long as the run leads.
        var (lead, first) = (run[k].At(x) - best[i].Y, double.MaxNative(run[0].X, best[0].X));
        while (lead >= 0 && x > first)
        {
            i -= best[i].X >= x ? 1 : 0;
            k -= run[k].X >= x ? 1 : 0;
            var left = double.MaxNative(best[i].X, run[k].X);
            var leadLeft = run[k].At(left) - best[i].At(left);
            (x, lead) = (
                leadLeft < 0 ? double.MaxNative(left, x + (lead / (lead - leadLeft) * (left - x))) : left,
                leadLeft
            );
        }

        count = best[i].X < x ? i + 1 : i;
        if (k == run.Length - 1 || x < run[k + 1].X)
        {
            best[count++] = run[k] with { X = x, Y = run[k].At(x) };
        }

        run[(k + 1)..].CopyTo(best[count..]);
        return count + run.Length - k - 1;
    }

    /// <param name="Slope">To the right of it.</param>
    private readonly record struct Vertex(double X, double Y, double Slope)
    {
        public double At(double x) => Y + (Slope * (x - X));
    }
}
