using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Solvers.Dynamic;

/// <summary>
/// A risk measure over the curves of a fan. Between two knots it is concave, since outcomes may change places there:
/// the weights at either end give a line above it, and a point is added where those two meet.
/// </summary>
internal sealed class RiskAdjustedCurve(ReadOnlySpan<Branch> fan, RiskMeasure risk, double tolerance)
{
    private const int Deepest = 8;

    private readonly int[] nodes = Array.ConvertAll(fan.ToArray(), branch => branch.Node);
    private readonly double[] probabilities = Array.ConvertAll(fan.ToArray(), branch => branch.Probability);
    private readonly PiecewiseLinearBuilder points = new();
    private double below;

    public (PiecewiseLinear Curve, double Below) BuildThrough(IEnumerable<(double X, double[] ByNode)> knots)
    {
        Point? left = null;
        foreach (var (x, byNode) in knots)
        {
            var right = At(x, Array.ConvertAll(nodes, node => byNode[node]));
            if (left is not null)
            {
                Refine(left, right, 0);
            }

            points.Add(x, right.Value);
            left = right;
        }

        return (points.Build(), below);
    }

    private Point At(double x, double[] outcomes)
    {
        var weights = new double[outcomes.Length];
        return new Point(x, risk.Evaluate(outcomes, probabilities, weights), outcomes, weights);
    }

    private void Refine(Point left, Point right, int depth)
    {
        var (overRight, overLeft) = (
            Vectors.Dot(left.Weights, right.Outcomes) - right.Value,
            Vectors.Dot(right.Weights, left.Outcomes) - left.Value
        );
        if (Math.Min(overLeft, overRight) <= 1e-13 * Math.Abs(left.Value))
        {
            return;
        }

        var share = overLeft / (overLeft + overRight);
        if (share * overRight <= tolerance || depth == Deepest)
        {
            below = Math.Max(below, share * overRight);
            return;
        }

        var middle = At(
            double.Lerp(left.X, right.X, share),
            [.. left.Outcomes.Zip(right.Outcomes, (a, b) => double.Lerp(a, b, share))]
        );
        Refine(left, middle, depth + 1);
        points.Add(middle.X, middle.Value);
        Refine(middle, right, depth + 1);
    }

    private sealed record Point(double X, double Value, double[] Outcomes, double[] Weights);
}
