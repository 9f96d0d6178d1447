namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>Holds a line that touches a value function from above: <c>Constant + Slope · level</c>.</summary>
internal readonly record struct Tangent(double Constant, double Slope);

/// <summary>Smooths an <see cref="ExpectedValueCurve"/> into the concave curve that a live plan publishes.</summary>
/// <remarks>
/// A scheduler needs water values that fall as the level rises, and cuts that lie above the value function. With
/// reserve, the exact curve has dents and jumps, and gives neither. It is therefore sampled on an even grid and
/// replaced by the concave hull of the samples, each of whose segments is such a cut.
/// </remarks>
internal sealed class ConcaveValueCurve
{
    /// <summary>The cells of the grid. More would follow the curve more closely, at more work for each stage.</summary>
    private const int GridCells = 200;

    /// <summary>
    /// The tangents for each of two ranges of levels. More would be tighter, but lengthen the message.
    /// </summary>
    private const int TangentsPerRange = 16;

    /// <summary>By so many cells the likely range is widened at either end.</summary>
    private const int MarginCells = 2;

    private readonly double maxLevel;
    private readonly double[] gridValues;
    private readonly PiecewiseLinear hull;

    public ConcaveValueCurve(ExpectedValueCurve exactCurve)
    {
        maxLevel = exactCurve.MaxLevel;
        var gridLevels = Enumerable.Range(0, GridCells + 1).Select(GridLevel).ToArray();
        gridValues = exactCurve.ValuesAt(gridLevels, slopeStep: maxLevel / GridCells);
        hull = Envelope.ConcaveHull(gridLevels, gridValues);
    }

    /// <summary>The value of one more unit of water, or of the last unit where there is no room for more.</summary>
    public double SlopeAt(double level) => hull.SlopeOfSegment(SegmentAt(level));

    /// <summary>
    /// Picks tangents at levels that are spread over the whole lake, and as many again over the range in which the
    /// level is likely to be. They are returned from the lowest level to the highest, without duplicates.
    /// </summary>
    public List<Tangent> GetTangents(double minLikelyLevel, double maxLikelyLevel)
    {
        // A plan often ends a day at a kink, which takes the tangents on both sides of it.
        var margin = MarginCells * maxLevel / GridCells;

        var segments = new SortedSet<int>();
        for (var i = 0; i < TangentsPerRange; i++)
        {
            var share = (double)i / (TangentsPerRange - 1);
            segments.Add(SegmentAt(share * maxLevel));
            segments.Add(SegmentAt(double.Lerp(minLikelyLevel - margin, maxLikelyLevel + margin, share)));
        }

        return [.. segments.Select(TangentAlong)];
    }

    /// <summary>Lists a tangent for each segment of the hull.</summary>
    public IEnumerable<Tangent> ListAllTangents() => Enumerable.Range(0, hull.X.Length - 1).Select(TangentAlong);

    /// <summary>
    /// Computes the most by which the lowest of some tangents exceeds the exact curve. It checks the grid points
    /// between two levels, and the nearest one on either side.
    /// </summary>
    public double ComputeMaxOverestimate(IReadOnlyList<Tangent> tangents, double fromLevel, double toLevel)
    {
        var maxOverestimate = 0.0;
        for (var point = 0; point <= GridCells; point++)
        {
            if (GridLevel(point + 1) > fromLevel && GridLevel(point - 1) < toLevel)
            {
                maxOverestimate = Math.Max(maxOverestimate, LowestTangentAt(tangents, point) - gridValues[point]);
            }
        }

        return maxOverestimate;
    }

    private double GridLevel(int point) => maxLevel * point / GridCells;

    private double LowestTangentAt(IReadOnlyList<Tangent> tangents, int point) =>
        tangents.Min(tangent => tangent.Constant + (tangent.Slope * maxLevel * point / GridCells));

    /// <summary>The segment of the hull that starts at or before a level. A full lake gets the last segment.</summary>
    private int SegmentAt(double level) => Math.Min(hull.SegmentAt(level), hull.X.Length - 2);

    private Tangent TangentAlong(int segment)
    {
        var slope = hull.SlopeOfSegment(segment);
        return new Tangent(Constant: hull.Y[segment] - (slope * hull.X[segment]), slope);
    }
}
