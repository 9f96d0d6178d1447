namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>Holds the values of several curves at one level.</summary>
/// <param name="Values">By curve, its value. Outside the curve's interval, the entry has no meaning.</param>
/// <param name="NextPoints">By curve, the index of its first point beyond the level.</param>
internal sealed record Knot(double Level, double[] Values, int[] NextPoints);

/// <summary>Chooses a few levels at which several curves can all be interpolated with little error.</summary>
/// <remarks>
/// <para>
/// This is the line simplification of Douglas and Peucker (1973), for several curves at once and with the worst cell
/// first. A cell is the interval between two neighbouring knots a and b. In it, each curve f is replaced by its chord,
/// which lies too high by
/// <code>
/// excess(x) = f(a) + (f(b) − f(a)) / (b − a) · (x − a) − f(x).
/// </code>
/// The cell with the greatest |excess| of any curve is split where that occurs, until the <see cref="Resolution"/> is
/// reached.
/// </para>
/// <para>
/// The excess is piecewise linear and 0 at both knots, so it has its extremes at points of f. All of these are
/// checked, and the error that is reported is therefore the true maximum and no estimate.
/// </para>
/// </remarks>
internal sealed class KnotSelector
{
    /// <summary>An error within this share of the curves' values is rounding, and no knot is spent on it.</summary>
    private const double RelativeNoise = 1e-13;

    private readonly PiecewiseLinear?[] curves;
    private readonly Resolution resolution;
    private readonly List<Knot> knots = [];

    /// <summary>The cells that have an error, with the worst one first.</summary>
    private readonly PriorityQueue<Cell, double> cells = new();

    private KnotSelector(PiecewiseLinear?[] curves, Resolution resolution)
    {
        this.curves = curves;
        this.resolution = resolution;
    }

    /// <summary>Chooses the knots, and returns them in no particular order. Null curves are ignored.</summary>
    /// <param name="error">The worst error of any curve that is interpolated between the knots.</param>
    public static List<Knot> SelectKnots(PiecewiseLinear?[] curves, Resolution resolution, out ApproximationError error)
    {
        var selector = new KnotSelector(curves, resolution);
        selector.AddInitialKnots();
        selector.SplitWorstCells();
        error = selector.ComputeRemainingError();
        return selector.knots;
    }

    private void AddInitialKnots()
    {
        Knot? previous = null;
        foreach (var level in ListInitialLevels())
        {
            var knot = AddKnot(level, previous);
            if (previous is not null)
            {
                AddCell(previous, knot);
            }

            previous = knot;
        }
    }

    /// <summary>Lists both ends of every curve, so that no cell is only partly feasible, and an even grid.</summary>
    private SortedSet<double> ListInitialLevels()
    {
        var feasibleCurves = curves.OfType<PiecewiseLinear>();
        var levels = new SortedSet<double>(feasibleCurves.SelectMany(curve => new[] { curve.From, curve.To }));
        var from = levels.Min;
        var to = levels.Max;

        // Without the grid, the steep flanks of a penalty could draw all the knots to themselves.
        if (from < to && curves.Length > 1)
        {
            for (var i = 1; i < Resolution.InitialGridCells; i++)
            {
                levels.Add(from + ((to - from) * i / Resolution.InitialGridCells));
            }
        }

        return levels;
    }

    private void SplitWorstCells()
    {
        var noise = RelativeNoise * curves.Max(MagnitudeOf);
        for (var added = 0; added < resolution.MaxKnots && cells.Count > 0; added++)
        {
            var tolerance = added < resolution.MinKnots ? 0 : resolution.Tolerance;
            if (cells.Peek().Error.Worst <= Math.Max(noise, tolerance))
            {
                return;
            }

            var cell = cells.Dequeue();
            var middle = AddKnot(cell.WorstLevel, cell.Left);
            AddCell(cell.Left, middle);
            AddCell(middle, cell.Right);
        }
    }

    private static double MagnitudeOf(PiecewiseLinear? curve) =>
        curve is null ? 0 : Math.Max(Math.Abs(curve.Y[0]), Math.Abs(curve.Y[^1]));

    private ApproximationError ComputeRemainingError()
    {
        var error = ApproximationError.None;
        foreach (var (cell, _) in cells.UnorderedItems)
        {
            error = error.MaxWith(cell.Error);
        }

        return error;
    }

    /// <summary>Evaluates all curves at a level.</summary>
    /// <param name="leftNeighbour">The knot from which the search through each curve's points goes on, if any.</param>
    private Knot AddKnot(double level, Knot? leftNeighbour)
    {
        var knot = new Knot(level, new double[curves.Length], new int[curves.Length]);
        for (var index = 0; index < curves.Length; index++)
        {
            if (curves[index] is not { } curve)
            {
                continue;
            }

            var levels = curve.X;
            var nextPoint = leftNeighbour is null ? 0 : leftNeighbour.NextPoints[index];
            while (nextPoint < levels.Length && levels[nextPoint] <= level)
            {
                nextPoint++;
            }

            knot.NextPoints[index] = nextPoint;
            knot.Values[index] = curve.ValueOnSegment(Math.Max(0, nextPoint - 1), level);
        }

        knots.Add(knot);
        return knot;
    }

    private void AddCell(Knot left, Knot right)
    {
        var cell = MeasureCell(left, right);
        if (cell.Error.Worst > 0)
        {
            // The queue returns the lowest priority first.
            cells.Enqueue(cell, priority: -cell.Error.Worst);
        }
    }

    /// <summary>Compares every point that lies between two knots with the chord of its curve.</summary>
    private Cell MeasureCell(Knot left, Knot right)
    {
        var above = 0.0;
        var below = 0.0;
        var worstError = 0.0;
        var worstLevel = 0.0;
        var inverseWidth = 1 / (right.Level - left.Level);
        for (var index = 0; index < curves.Length; index++)
        {
            var firstPoint = left.NextPoints[index];
            var endPoint = right.NextPoints[index];
            if (firstPoint == endPoint)
            {
                continue;
            }

            var levels = curves[index]!.X;
            var values = curves[index]!.Y;
            var chordStart = left.Values[index];
            var chordSlope = (right.Values[index] - chordStart) * inverseWidth;
            for (var point = firstPoint; point < endPoint && levels[point] < right.Level; point++)
            {
                var excess = chordStart + (chordSlope * (levels[point] - left.Level)) - values[point];
                above = double.MaxNative(above, excess);
                below = double.MaxNative(below, -excess);
                if (Math.Abs(excess) > worstError)
                {
                    worstError = Math.Abs(excess);
                    worstLevel = levels[point];
                }
            }
        }

        return new Cell(left, right, worstLevel, new ApproximationError(above, below));
    }

    /// <summary>Holds the interval between two neighbouring knots, and where its chords are furthest off.</summary>
    private readonly record struct Cell(Knot Left, Knot Right, double WorstLevel, ApproximationError Error);
}
