namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Finds the water values of a solved extensive form.</summary>
/// <remarks>
/// After the last stage they are the case's end values. After any other stage, <see cref="SubtreeCuts"/> solves the
/// rest of the tree again from each level that is asked for. Where that is too much work, or infeasible, the duals of
/// the plan itself stand in. Those hold only at the levels that its scenarios reach, so the nearest ones are taken.
/// </remarks>
internal sealed class TreeWaterValues(Problem problem, UnrolledTree tree, TreeSolution solution, SolveOptions options)
{
    // One in so many of a stage's histories counts as near to a point. More would be smoother, and less local.
    private const int HistoriesPerNeighbour = 10;

    private readonly ILookup<int, TreeNode> nodesByStage = tree.Nodes.ToLookup(node => node.Stage);

    /// <summary>Reads, by reservoir, the undiscounted value of one more unit at the end of a node.</summary>
    /// <remarks>
    /// The unit reaches each child through its level row, so the duals of those rows add up. They are weighted and
    /// discounted like the objective, which is undone here. A root counts as certain.
    /// </remarks>
    public static double[] ReadWaterValues(Problem problem, TreeNode node, double[] duals)
    {
        // The root of the whole horizon lies before stage 0, and takes that stage's discount.
        var discount = problem.Stages[Math.Max(0, node.Stage)].Discount;
        var waterValues = new double[problem.Portfolio.Reservoirs.Count];
        foreach (var lake in problem.Portfolio.Lakes)
        {
            var weightedValue = -node.Children.Sum(child => duals[child.LevelRows[lake]]);
            waterValues[lake] = weightedValue / node.Probability / discount;
        }

        return waterValues;
    }

    /// <summary>Returns the water values and cuts at the end of a stage.</summary>
    /// <param name="meanLevels">By reservoir, its mean level then.</param>
    /// <param name="levels">By reservoir, the further levels at which a value is wanted.</param>
    public StageWaterValues ValueAfter(int stage, double[] meanLevels, double[][] levels)
    {
        var points = StageWaterValues.EvaluationPoints(meanLevels, levels);
        var exactCuts = FindExactCuts(stage, points);
        var planCuts = nodesByStage[stage].Select(CutFromPlanDuals).ToList();

        var slopes = new List<double[]>();
        foreach (var (i, point) in points.Index())
        {
            var isMeanLevels = i == 0;
            var cut = exactCuts[i] ?? WeightedCut.Average(isMeanLevels ? planCuts : FindNearest(planCuts, point));
            slopes.Add(cut.Slopes);
        }

        var cuts = exactCuts.OfType<Cut>().ToList();
        if (cuts.Count == 0)
        {
            cuts.Add(WeightedCut.Average(planCuts));
        }

        return StageWaterValues.FromSlopes(slopes, levels, cuts);
    }

    private static List<WeightedCut> FindNearest(List<WeightedCut> cuts, double[] point) =>
        [.. cuts.OrderBy(cut => cut.DistanceTo(point)).Take(1 + (cuts.Count / HistoriesPerNeighbour))];

    /// <summary>Returns, by point, a cut that was made at that very point, or null where there is none.</summary>
    private Cut?[] FindExactCuts(int stage, List<double[]> points)
    {
        if (stage == problem.Stages.Count - 1)
        {
            return [.. points.Select(point => problem.TerminalCutAt(point))];
        }

        var subtrees = new SubtreeCuts(problem, tree, solution, stage, nodesByStage[stage]);
        return subtrees.IsAffordable(points.Count)
            ? subtrees.ComputeCuts(points, options.Cancellation)
            : new Cut?[points.Count];
    }

    /// <summary>Returns the cut at the levels that the plan reaches at the end of a node.</summary>
    private WeightedCut CutFromPlanDuals(TreeNode node)
    {
        var levels = new double[problem.Portfolio.Reservoirs.Count];
        foreach (var lake in problem.Portfolio.Lakes)
        {
            levels[lake] = solution.Values[node.LevelColumn(lake)];
        }

        var futureValue = SumDescendantObjectives(node) / node.Probability / problem.Stages[node.Stage].Discount;
        var cut = Cut.ThroughPoint(levels, futureValue, ReadWaterValues(problem, node, solution.Duals));
        return new WeightedCut(cut, node.Probability, levels);
    }

    /// <summary>Sums the discounted objectives of all nodes after a node, each times its probability.</summary>
    private double SumDescendantObjectives(TreeNode node)
    {
        double sum = 0;
        var generation = node.Children;
        while (generation.Count > 0)
        {
            sum += generation.Sum(later => later.Probability * later.Columns!.ObjectiveOf(solution.Values));
            generation = [.. generation.SelectMany(later => later.Children)];
        }

        return sum;
    }
}
