using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Dynamic;
using HydroDaemon.Planning.Solvers.Dynamic.Curves;
using HydroDaemon.Planning.Solvers.Heads;

namespace HydroDaemon.Planning.Plans.Heads.Tables;

/// <summary>Finds the water values of a <see cref="LakeModel"/> by dynamic programming on a grid of levels.</summary>
/// <remarks>
/// A node starts at the level s and ends at e. With P the profit of a net release at a head, R the reward for a level
/// and V′ the expected value of the nodes that follow, it is worth
/// <code>
/// true head:     W(s) = max over e of  P(s − e, head at (s + e)/2) + R(e) + V′(e)
/// linear head:   W(s) = max over e of  P(s − e, reference head) + g·(s + e)/2 + curvature(e) + R(e) + V′(e)
/// </code>
/// The second is what the plan's own programs hold: g is <see cref="HeadPoint.ProfitPerUnit"/>, summed over the blocks.
/// </remarks>
internal sealed class LakeRecursion(LakeModel model, ParallelOptions parallel)
{
    // Both recursions share the error of the grid, so their difference needs no finer one.
    private const int GridCells = 50;

    // The head of the start level gives a release, whose own mean level gives the head of the next solve.
    private const int SolvesForTrueHead = 2;

    private readonly Problem problem = model.Problem;
    private readonly double[] levels =
    [
        .. Enumerable.Range(0, GridCells + 1).Select(point => model.Capacity * point / GridCells),
    ];

    /// <summary>Gives W on the grid, from the operation of a node and R + V′. Neither is discounted.</summary>
    private delegate double[] NodeValuation(int stage, int node, LakeOperation operation, PiecewiseLinear valueAtEnd);

    /// <summary>By stage, all but the last, the water values at its end if the head follows the level.</summary>
    public PiecewiseLinear[] ComputeWithTrueHead() =>
        ComputeWaterValues((_, _, operation, valueAtEnd) => ValueWithTrueHead(operation, valueAtEnd));

    /// <summary>The same, with the head linearised as it is in the problem.</summary>
    public PiecewiseLinear[] ComputeWithLinearHead() => ComputeWaterValues(ValueWithLinearHead);

    private PiecewiseLinear[] ComputeWaterValues(NodeValuation valueNode)
    {
        var waterValues = new PiecewiseLinear[problem.Stages.Count - 1];
        double[][] laterValues = [];
        for (var stage = problem.Stages.Count - 1; stage > 0; stage--)
        {
            laterValues = ValueStage(stage, laterValues, valueNode);
            var nodes = Enumerable.Range(0, laterValues.Length);
            var branches = nodes.Select(node => new Branch(node, problem.Graph.NodeProbability(stage, node)));
            waterValues[stage - 1] = Differentiate(ComputeMeanBefore(stage, branches, laterValues));
        }

        return waterValues;
    }

    /// <summary>Returns W by node, from the W of the next stage's nodes.</summary>
    private double[][] ValueStage(int stage, double[][] laterValues, NodeValuation valueNode)
    {
        var otherInflow = model.ComputeOtherInflow(stage);
        var values = new double[problem.Stages[stage].Nodes.Count][];
        Parallel.For(0, values.Length, parallel, node =>
        {
            var operation = new LakeOperation(model, stage, node, otherInflow);
            values[node] = valueNode(stage, node, operation, ComputeValueAtEnd(stage, node, laterValues));
        });
        return values;
    }

    private PiecewiseLinear ComputeValueAtEnd(int stage, int node, double[][] laterValues)
    {
        var values =
            stage == problem.Stages.Count - 1
                ? new double[levels.Length]
                : ComputeMeanBefore(stage + 1, problem.Stages[stage + 1].SuccessorsOf(node), laterValues);
        var rule = model.GetRuleAfter(stage, node);
        return new PiecewiseLinear(levels, values)
            .Plus(level => model.ComputeReward(stage, rule, level), rule.SoftBounds.Select(bound => bound.Level))
            .RestrictTo(0, rule.Max, tolerance: 0)!;
    }

    /// <summary>The mean of W over some nodes of a stage, in the money of the stage before.</summary>
    private double[] ComputeMeanBefore(int stage, IEnumerable<Branch> branches, double[][] valuesByNode)
    {
        var discount = problem.Stages[stage].Discount / problem.Stages[stage - 1].Discount;
        var mean = new double[levels.Length];
        foreach (var branch in branches)
        {
            Vectors.AddScaled(mean, discount * branch.Probability, valuesByNode[branch.Node]);
        }

        return mean;
    }

    private double[] ValueWithTrueHead(LakeOperation operation, PiecewiseLinear valueAtEnd)
    {
        var values = new double[levels.Length];
        foreach (var (point, start) in levels.Index())
        {
            var end = start;
            for (var solve = 0; solve < SolvesForTrueHead; solve++)
            {
                var meanLevel = (start + end) / 2;
                var profit = operation.CreateProfitCurve((_, turbine) => HeadAt(turbine, meanLevel));
                end = BellmanStep.BestEndLevel(profit, valueAtEnd, start);
                values[point] = profit.ValueAt(start - end) + valueAtEnd.ValueAt(end);
            }
        }

        return values;
    }

    private double[] ValueWithLinearHead(int stage, int node, LakeOperation operation, PiecewiseLinear valueAtEnd)
    {
        var reference = problem.HeadReference!;
        var gainPerUnit = 0.0;
        foreach (var turbine in model.Turbines.Where(index => problem.Portfolio.Turbines[index].Head is not null))
        {
            var blocks = Enumerable.Range(0, problem.Stages[stage].Blocks.Count);
            gainPerUnit += blocks.Sum(block => reference.PointAt(stage, node, block, turbine).ProfitPerUnit);
            var curvature = new HeadCurvature(problem, stage, node, turbine, valueAtEnd.To);
            valueAtEnd = valueAtEnd.Plus(curvature.ProfitAt, kinks: []);
        }

        valueAtEnd = valueAtEnd.Plus(end => gainPerUnit * end / 2, kinks: []);
        var profit = operation.CreateProfitCurve(
            (block, turbine) => HeadAt(turbine, reference.PointAt(stage, node, block, turbine).Level)
        );
        var values = new double[levels.Length];
        foreach (var (point, start) in levels.Index())
        {
            var end = BellmanStep.BestEndLevel(profit, valueAtEnd, start);
            values[point] = (gainPerUnit * start / 2) + profit.ValueAt(start - end) + valueAtEnd.ValueAt(end);
        }

        return values;
    }

    private double HeadAt(int turbine, double level) =>
        problem.Portfolio.Turbines[turbine].Head?.RatioAt(model.Lake, level) ?? 1;

    /// <summary>Takes the slope at each level between its neighbours on the grid.</summary>
    private PiecewiseLinear Differentiate(double[] values)
    {
        var slopes = new double[levels.Length];
        for (var point = 0; point <= GridCells; point++)
        {
            var below = Math.Max(0, point - 1);
            var above = Math.Min(GridCells, point + 1);
            slopes[point] = (values[above] - values[below]) / (levels[above] - levels[below]);
        }

        return new PiecewiseLinear(levels, slopes);
    }
}
