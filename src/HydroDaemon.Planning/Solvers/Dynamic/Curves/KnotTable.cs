using System.Runtime.InteropServices;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>Puts several value functions on one set of knots, so that they can be averaged.</summary>
/// <remarks>
/// An exact average would have the points of all its curves, so their number would multiply from stage to stage.
/// Keeping only some of them, which <see cref="KnotSelector"/> chooses, is the method's only approximation of the
/// value. Its error is measured, not estimated.
/// </remarks>
internal sealed class KnotTable
{
    private readonly PiecewiseLinear?[] curves;
    private readonly double levelTolerance;

    // The knots in ascending order, and their levels.
    private readonly List<Knot> knots;
    private readonly double[] levels;

    /// <summary>The worst error of any curve that is interpolated between the knots.</summary>
    private readonly ApproximationError interpolationError;

    /// <param name="curves">The value functions, with null for those that are feasible nowhere.</param>
    /// <param name="levelTolerance">By how much the intervals of two curves may miss each other and still meet.</param>
    public KnotTable(PiecewiseLinear?[] curves, Resolution resolution, double levelTolerance)
    {
        this.curves = curves;
        this.levelTolerance = levelTolerance;
        knots = KnotSelector.SelectKnots(curves, resolution, out interpolationError);
        levels = [.. knots.Select(knot => knot.Level)];
        levels.AsSpan().Sort(items: CollectionsMarshal.AsSpan(knots));
    }

    /// <summary>
    /// Computes the risk measure of some of the curves, at the levels at which all of them are feasible.
    /// </summary>
    /// <param name="successors">The curves' probabilities. Each node is an index into the table's curves.</param>
    /// <param name="riskTolerance">The further error that the <see cref="RiskAdjustedCurve"/> may add.</param>
    public ApproximateCurve CombineSuccessors(ReadOnlySpan<Branch> successors, RiskMeasure risk, double riskTolerance)
    {
        if (FindFeasibleKnots(successors) is not { } feasibleKnots)
        {
            return new ApproximateCurve(Curve: null, interpolationError);
        }

        if (risk.IsNeutral || successors.Length <= 1)
        {
            return new ApproximateCurve(ComputeMean(successors, feasibleKnots), interpolationError);
        }

        // There is no point in following the risk measure more closely than the knots follow the curves.
        var tolerance = Math.Max(riskTolerance, interpolationError.Worst);
        var riskCurve = new RiskAdjustedCurve(successors, risk, tolerance);
        var (curve, riskError) = riskCurve.BuildThrough(CollectionsMarshal.AsSpan(knots)[feasibleKnots]);
        return new ApproximateCurve(curve, interpolationError + riskError);
    }

    /// <summary>Finds the knots at which every successor is feasible, or returns null if there are none.</summary>
    private Range? FindFeasibleKnots(ReadOnlySpan<Branch> successors)
    {
        var from = double.NegativeInfinity;
        var to = double.PositiveInfinity;
        foreach (var successor in successors)
        {
            if (curves[successor.Node] is not { } curve)
            {
                return null;
            }

            from = Math.Max(from, curve.From);
            to = Math.Min(to, curve.To);
        }

        if (from - to > levelTolerance)
        {
            return null;
        }

        // Both ends of every curve are knots. Intervals that miss each other only by rounding share one knot.
        var last = Array.BinarySearch(levels, to);
        var first = Math.Min(last, Array.BinarySearch(levels, from));
        return first..(last + 1);
    }

    private PiecewiseLinear ComputeMean(ReadOnlySpan<Branch> successors, Range feasibleKnots)
    {
        var (first, count) = feasibleKnots.GetOffsetAndLength(levels.Length);
        var means = new double[count];
        for (var i = 0; i < means.Length; i++)
        {
            var values = knots[first + i].Values;
            var mean = 0.0;
            foreach (var successor in successors)
            {
                mean += successor.Probability * values[successor.Node];
            }

            means[i] = mean;
        }

        // Curves that use all knots share one array of levels.
        return new PiecewiseLinear(count == levels.Length ? levels : levels[feasibleKnots], means);
    }
}
