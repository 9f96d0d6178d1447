namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>The worth of the water left, averaged over the futures that the scenarios face.</summary>
internal sealed class ExpectedValueCurve
{
    private const int Cells = 200;
    private const int TangentsPerRange = 16;

    private readonly IReadOnlyDictionary<PiecewiseLinear, double> futures;
    private readonly double top;
    private readonly PiecewiseLinear? envelope;
    private readonly double[] worth = [];

    /// <param name="smooth">Whether slopes are those of the concave envelope, which a scheduler can act on, or the exact ones.</param>
    public ExpectedValueCurve(IReadOnlyDictionary<PiecewiseLinear, double> futures, double top, bool smooth)
    {
        (this.futures, this.top) = (futures, top);
        if (smooth)
        {
            double[] levels = [.. Enumerable.Range(0, Cells + 1).Select(i => top * i / Cells)];
            worth = new double[levels.Length];
            foreach (var (future, weight) in futures)
            {
                var (first, last, point) = (
                    Slope(future, future.From, top / Cells),
                    Slope(future, future.To, top / Cells),
                    0
                );
                for (var i = 0; i < levels.Length; i++)
                {
                    while (point < future.X.Length - 1 && future.X[point + 1] <= levels[i])
                    {
                        point++;
                    }

                    // Levels that an offer rules out are valued as the nearest that it allows.
                    var beyond =
                        (first * Math.Min(0, levels[i] - future.From)) + (last * Math.Max(0, levels[i] - future.To));
                    worth[i] += weight * (future.ValueOnSegment(point, levels[i]) + beyond);
                }
            }

            envelope = Envelope.ConcaveHull(levels, worth);
        }
    }

    /// <summary>The value of one more unit, or of the last one where there is room for no more.</summary>
    public double SlopeAt(double level) =>
        envelope?.SlopeOfSegment(Segment(level))
        ?? futures.Sum(future => future.Value * Slope(future.Key, level, 1e-6 * top));

    /// <summary>Lines of the envelope: some over the whole lake, and as many again where the level is likely to be.</summary>
    public IEnumerable<(double Constant, double Slope)> GetTangents(double likelyFrom, double likelyTo) =>
        Enumerable
            .Range(0, TangentsPerRange)
            .Select(i => (double)i / (TangentsPerRange - 1))
            .SelectMany(share => new[] { Segment(share * top), Segment(double.Lerp(likelyFrom, likelyTo, share)) })
            .Distinct()
            .Order()
            .Select(i => (envelope!.Y[i] - (envelope.SlopeOfSegment(i) * envelope.X[i]), envelope.SlopeOfSegment(i)));

    /// <summary>The most by which the least of some lines exceeds the worth itself, between two levels.</summary>
    public double MaxOverestimate(IReadOnlyList<(double Constant, double Slope)> lines, double from, double to) =>
        Enumerable
            .Range(0, Cells + 1)
            .Where(i => top * (i + 1) / Cells > from && top * (i - 1) / Cells < to)
            .Select(i => lines.Min(line => line.Constant + (line.Slope * top * i / Cells)) - worth[i])
            .Append(0)
            .Max();

    private static double Slope(PiecewiseLinear curve, double level, double step)
    {
        step = Math.Min(step, curve.To - curve.From);
        var from = Math.Max(curve.From, Math.Min(level, curve.To - step));
        return step > 0 ? (curve.ValueAt(from + step) - curve.ValueAt(from)) / step : 0;
    }

    private int Segment(double level) => Math.Min(envelope!.SegmentAt(level), envelope.X.Length - 2);
}
