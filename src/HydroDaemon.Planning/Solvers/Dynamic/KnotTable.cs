using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>How far an approximation lies above and below what it stands for, at the worst.</summary>
internal readonly record struct ApproximationError(double Above, double Below)
{
    public double Worst => Math.Max(Above, Below);

    public static ApproximationError operator +(ApproximationError a, ApproximationError b) =>
        new(a.Above + b.Above, a.Below + b.Below);

    public ApproximationError MaxWith(ApproximationError other) =>
        new(Math.Max(Above, other.Above), Math.Max(Below, other.Below));
}

/// <summary>
/// Several curves on one set of knots, so that they can be averaged. Knots go where a curve strays furthest from its chord
/// (Douglas and Peucker). This is the method's only approximation, and its error is measured, not estimated.
/// </summary>
internal sealed class KnotTable
{
    private readonly PiecewiseLinear?[] curves;
    private readonly List<Knot> knots = [];
    private readonly double[] places;
    private readonly double slack;

    public KnotTable(PiecewiseLinear?[] curves, Resolution resolution, double slack)
    {
        (this.curves, this.slack) = (curves, slack);
        var ends = new SortedSet<double>(
            curves.OfType<PiecewiseLinear>().SelectMany(curve => new[] { curve.From, curve.To })
        );
        var (from, to) = (ends.Min, ends.Max);

        // An even grid first, so that the steep flanks of a penalty cannot draw all the knots.
        ends.UnionWith(
            Enumerable
                .Range(1, from < to && curves.Length > 1 ? resolution.InitialGridCells - 1 : 0)
                .Select(i => from + ((to - from) * i / resolution.InitialGridCells))
        );
        var cells = new PriorityQueue<Cell, double>();
        foreach (var place in ends)
        {
            knots.Add(NewKnot(place, knots.Count == 0 ? null : knots[^1]));
            if (knots.Count > 1)
            {
                Enqueue(knots[^2], knots[^1]);
            }
        }

        var noise =
            1e-13 * curves.Max(curve => curve is null ? 0 : Math.Max(Math.Abs(curve.Y[0]), Math.Abs(curve.Y[^1])));
        for (var added = 0; added < resolution.MaxKnots && cells.TryPeek(out var cell, out _); added++)
        {
            if (cell.Deviation.Worst <= Math.Max(noise, added < resolution.MinKnots ? 0 : resolution.Tolerance))
            {
                break;
            }

            cells.Dequeue();
            knots.Add(NewKnot(cell.Split, cell.Left));
            Enqueue(cell.Left, knots[^1]);
            Enqueue(knots[^1], cell.Right);
        }

        Error = cells.UnorderedItems.Aggregate(default(ApproximationError), (worst, cell) =>
            worst.MaxWith(cell.Element.Deviation)
        );
        places = [.. knots.Select(knot => knot.X)];
        places.AsSpan().Sort(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(knots));

        void Enqueue(Knot left, Knot right)
        {
            if (Measure(left, right) is { Deviation.Worst: > 0 } cell)
            {
                cells.Enqueue(cell, -cell.Deviation.Worst);
            }
        }
    }

    public ApproximationError Error { get; }

    /// <summary>The risk measure over some of the curves, where all of them are feasible, and how far it may lie too low.</summary>
    public (PiecewiseLinear? Curve, double Below) CombineSuccessors(
        ReadOnlySpan<Branch> fan,
        RiskMeasure risk,
        double tolerance
    )
    {
        var (from, to) = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (var branch in fan)
        {
            if (curves[branch.Node] is not { } curve)
            {
                return (null, 0);
            }

            (from, to) = (Math.Max(from, curve.From), Math.Min(to, curve.To));
        }

        if (from - to > slack)
        {
            return (null, 0);
        }

        var last = Array.BinarySearch(places, to);
        var first = Math.Min(last, Array.BinarySearch(places, from));
        if (!risk.IsNeutral && fan.Length > 1)
        {
            return new RiskAdjustedCurve(fan, risk, Math.Max(tolerance, Error.Worst)).BuildThrough(
                knots[first..(last + 1)].Select(knot => (knot.X, knot.Y))
            );
        }

        var mean = new double[last - first + 1];
        for (var k = 0; k < mean.Length; k++)
        {
            var values = knots[first + k].Y;
            double sum = 0;
            foreach (var branch in fan)
            {
                sum += branch.Probability * values[branch.Node];
            }

            mean[k] = sum;
        }

        return (new PiecewiseLinear(mean.Length == places.Length ? places : places[first..(last + 1)], mean), 0);
    }

    private Knot NewKnot(double x, Knot? left)
    {
        var knot = new Knot(x, new double[curves.Length], new int[curves.Length]);
        for (var c = 0; c < curves.Length; c++)
        {
            if (curves[c] is { } curve)
            {
                var (points, next) = (curve.X, left?.Next[c] ?? 0);
                while (next < points.Length && points[next] <= x)
                {
                    next++;
                }

                (knot.Next[c], knot.Y[c]) = (next, curve.ValueOnSegment(Math.Max(0, next - 1), x));
            }
        }

        return knot;
    }

    private Cell Measure(Knot left, Knot right)
    {
        double above = 0,
            below = 0,
            worst = 0,
            split = 0;
        var perUnit = 1 / (right.X - left.X);
        for (var c = 0; c < curves.Length; c++)
        {
            var (first, end) = (left.Next[c], right.Next[c]);
            if (first == end)
            {
                continue;
            }

            double[] x = curves[c]!.X,
                y = curves[c]!.Y;
            var (start, slope) = (left.Y[c], (right.Y[c] - left.Y[c]) * perUnit);
            for (var i = first; i < end && x[i] < right.X; i++)
            {
                var excess = start + (slope * (x[i] - left.X)) - y[i];
                (above, below) = (double.MaxNative(above, excess), double.MaxNative(below, -excess));
                if (Math.Abs(excess) > worst)
                {
                    (worst, split) = (Math.Abs(excess), x[i]);
                }
            }
        }

        return new Cell(left, right, split, new ApproximationError(above, below));
    }

    /// <param name="Next">By curve, its first point beyond the knot.</param>
    private sealed record Knot(double X, double[] Y, int[] Next);

    private readonly record struct Cell(Knot Left, Knot Right, double Split, ApproximationError Deviation);
}
