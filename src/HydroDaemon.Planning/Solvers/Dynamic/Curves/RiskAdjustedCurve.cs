using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Solvers.Dynamic.Curves;

/// <summary>Builds the risk measure of the successors' values as a function of the level.</summary>
/// <remarks>
/// <para>
/// A mix of mean and CVaR is a coherent risk measure, and so the worst of a set of weighted means (Artzner, Delbaen,
/// Eber and Heath, "Coherent Measures of Risk", 1999). For the vector y of the successors' outcomes,
/// <code>
/// ρ(y) = min over admissible weights w of  w·y.
/// </code>
/// Between two knots, y is linear in the level. ρ is then a minimum of lines, so it is concave, with a kink wherever
/// outcomes change places. Its chord lies below it, and the weights of either knot give a line above it.
/// </para>
/// <para>
/// At the share θ of the way from the left knot to the right one, these two lines exceed the chord by
/// <code>
/// θ · gapAtRight,        where gapAtRight = w(left)·y(right) − ρ(right),
/// (1 − θ) · gapAtLeft,   where gapAtLeft  = w(right)·y(left) − ρ(left).
/// </code>
/// They meet at θ = gapAtLeft / (gapAtLeft + gapAtRight), and their height there bounds the error of the chord. If it
/// is too great, a point is added there and both halves are treated alike. This is the sandwich algorithm (Rote, "The
/// Convergence Rate of the Sandwich Algorithm for Approximating Convex Functions", 1992).
/// </para>
/// </remarks>
/// <param name="tolerance">The error in money up to which a chord is accepted.</param>
internal sealed class RiskAdjustedCurve(ReadOnlySpan<Branch> successors, RiskMeasure risk, double tolerance)
{
    /// <summary>Limits the points between two knots to 255. Whatever error then remains is reported.</summary>
    private const int MaxDepth = 8;

    /// <summary>A gap within this share of the value is rounding.</summary>
    private const double RelativeNoise = 1e-13;

    private readonly int[] nodes = Array.ConvertAll(successors.ToArray(), branch => branch.Node);
    private readonly double[] probabilities = Array.ConvertAll(successors.ToArray(), branch => branch.Probability);
    private readonly PiecewiseLinearBuilder points = new();
    private double maxChordError;

    /// <summary>
    /// Builds the curve through ascending knots. It can lie too low between them, but never too high.
    /// </summary>
    public ApproximateCurve BuildThrough(ReadOnlySpan<Knot> knots)
    {
        Point? left = null;
        foreach (var knot in knots)
        {
            var right = Evaluate(knot.Level, OutcomesAt(knot));
            if (left is not null)
            {
                AddPointsBetween(left, right, depth: 0);
            }

            points.Add(right.Level, right.Value);
            left = right;
        }

        return new ApproximateCurve(points.Build(), new ApproximationError(Above: 0, Below: maxChordError));
    }

    private static double[] InterpolateOutcomes(Point left, Point right, double share)
    {
        var outcomes = new double[left.Outcomes.Length];
        for (var i = 0; i < outcomes.Length; i++)
        {
            outcomes[i] = double.Lerp(left.Outcomes[i], right.Outcomes[i], share);
        }

        return outcomes;
    }

    private double[] OutcomesAt(Knot knot) => Array.ConvertAll(nodes, node => knot.Values[node]);

    private Point Evaluate(double level, double[] outcomes)
    {
        var weights = new double[outcomes.Length];
        var value = risk.Evaluate(outcomes, probabilities, weights);
        return new Point(level, value, outcomes, weights);
    }

    private void AddPointsBetween(Point left, Point right, int depth)
    {
        var gapAtRight = Vectors.Dot(left.Weights, right.Outcomes) - right.Value;
        var gapAtLeft = Vectors.Dot(right.Weights, left.Outcomes) - left.Value;
        var isStraight = Math.Min(gapAtLeft, gapAtRight) <= RelativeNoise * Math.Abs(left.Value);
        if (isStraight)
        {
            return;
        }

        var share = gapAtLeft / (gapAtLeft + gapAtRight);
        var chordError = share * gapAtRight;
        if (chordError <= tolerance || depth == MaxDepth)
        {
            maxChordError = Math.Max(maxChordError, chordError);
            return;
        }

        var middle = Evaluate(double.Lerp(left.Level, right.Level, share), InterpolateOutcomes(left, right, share));
        AddPointsBetween(left, middle, depth + 1);
        points.Add(middle.Level, middle.Value);
        AddPointsBetween(middle, right, depth + 1);
    }

    /// <summary>Holds ρ at one level, with the outcomes y and the worst weights w, both by successor.</summary>
    private sealed record Point(double Level, double Value, double[] Outcomes, double[] Weights);
}
