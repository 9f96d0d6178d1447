using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Makes cuts for the end of a stage by solving the rest of the tree again from given levels.</summary>
/// <remarks>
/// Histories that have the same successors face the same subtree, so it is solved once for each such group and point.
/// Its optimum and the duals of its initial levels give a cut. The groups' cuts are averaged by their probabilities.
/// </remarks>
internal sealed class SubtreeCuts
{
    // The work that all stages together may take, in columns times solves. More gives exact values on larger trees.
    // A stage whose cuts are published may take as much by itself.
    private const double WorkBudget = 3e6;

    // A solve with integers counts as so many linear ones.
    private const double MixedIntegerWorkFactor = 300;

    // The share of a reservoir's capacity by which a point is moved off a possible kink.
    private const double NudgeShare = 1e-6;

    // The subtrees are solved to optimality, for all practical purposes.
    private const double SubtreeGap = 1e-9;

    private readonly Problem problem;
    private readonly UnrolledTree tree;
    private readonly TreeSolution plan;
    private readonly int stage;

    // The key of a group is the index of its successors among the next stage's sets.
    private readonly List<IGrouping<int, TreeNode>> groups;

    /// <param name="plan">The solution of the whole tree.</param>
    /// <param name="stage">The stage after which the water is valued. It is not the last.</param>
    /// <param name="histories">The tree's nodes in that stage.</param>
    public SubtreeCuts(
        Problem problem,
        UnrolledTree tree,
        TreeSolution plan,
        int stage,
        IEnumerable<TreeNode> histories
    )
    {
        this.problem = problem;
        this.tree = tree;
        this.plan = plan;
        this.stage = stage;
        groups = [.. histories.GroupBy(node => problem.Stages[stage + 1].SuccessorSetIndexOf(node.Branch.Node))];
    }

    /// <summary>Says whether solving at so many points fits into this stage's part of the budget.</summary>
    public bool IsAffordable(int pointCount)
    {
        // A live plan is acted on in its first stage, so those values are worth any number of linear solves.
        var isLinear = tree.Program.IntegerColumns.Count == 0;
        if (problem.IsLive && stage == problem.CalendarStages[0].Last && isLinear)
        {
            return true;
        }

        var nodeCounts = problem.Graph.UnrolledNodeCounts;
        var nodesPerSubtree = nodeCounts.Skip(stage + 1).Sum() / nodeCounts[stage];
        var subtreeShare = nodesPerSubtree / tree.Nodes.Count;
        var columnsPerPoint = groups.Count * subtreeShare * tree.Program.Lower.Count;
        var work = columnsPerPoint * pointCount * (isLinear ? 1 : MixedIntegerWorkFactor);
        return work <= (problem.PublishesCutsAfter(stage) ? WorkBudget : WorkBudget / problem.CalendarStages.Count);
    }

    /// <summary>
    /// Returns, by point, the mean cut of the groups whose subtree is feasible from it, or null if none is.
    /// </summary>
    /// <param name="points">Each point holds a level for every reservoir.</param>
    public Cut?[] ComputeCuts(List<double[]> points, CancellationToken cancellation)
    {
        var nudgedPoints = NudgeUpwards(points);
        var cutsByPoint = points.ConvertAll(_ => new List<WeightedCut>());
        foreach (var group in groups)
        {
            var probability = group.Sum(node => node.Probability);
            var successors = problem.Stages[stage + 1].SuccessorSets[group.Key];
            var subtree = new UnrolledTree(problem, stage + 1, successors, points[0]);
            using var program = new TreeProgram(problem, subtree, SubtreeGap);
            FixOtherStatesAtMean(program, group, probability);

            foreach (var (i, point) in nudgedPoints.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                if (SolveFrom(program, point) is { } cut)
                {
                    cutsByPoint[i].Add(new WeightedCut(cut, probability, point));
                }
            }
        }

        return [.. cutsByPoint.Select(cuts => cuts.Count == 0 ? null : WeightedCut.Average(cuts))];
    }

    /// <summary>
    /// Raises each level a little, so that at a kink of the value function it is one more unit that is valued, and not
    /// one less. A full reservoir is valued just below its top.
    /// </summary>
    private List<double[]> NudgeUpwards(List<double[]> points)
    {
        var lastBlock = problem.Stages[stage].Blocks.Count - 1;
        var reservoirs = problem.Portfolio.Reservoirs;
        var maxLevels = reservoirs
            .Select(reservoir => problem.Graph.MaxValueOf(reservoir.MaxLevel, stage, lastBlock))
            .ToList();
        return points.ConvertAll(point => point.Zip(maxLevels, NudgeLevel).ToArray());
    }

    private static double NudgeLevel(double level, double maxLevel) =>
        Math.Min(level + (NudgeShare * maxLevel), (1 - NudgeShare) * maxLevel);

    /// <summary>
    /// Starts a subtree from the group's mean in the plan for every state but levels and offers, such as the water in
    /// transit. The subtree chooses its offers anew.
    /// </summary>
    private void FixOtherStatesAtMean(TreeProgram program, IEnumerable<TreeNode> group, double groupProbability)
    {
        foreach (var (key, column) in program.Tree.Root.StateColumns)
        {
            if (key.Kind != StateKind.Level && !key.BelongsToOffer)
            {
                var weightedSum = group.Sum(node => node.Probability * plan.Values[node.StateColumns[key]]);
                program.FixColumn(column, weightedSum / groupProbability);
            }
        }
    }

    /// <summary>Returns the cut of a subtree at some levels, or null if it is infeasible from them.</summary>
    private Cut? SolveFrom(TreeProgram program, double[] levels)
    {
        var root = program.Tree.Root;
        foreach (var lake in problem.Portfolio.Lakes)
        {
            program.FixColumn(root.LevelColumn(lake), levels[lake]);
        }

        var solution = program.Solve(Timeout.InfiniteTimeSpan);
        if (solution is null)
        {
            return null;
        }

        var futureValue = solution.Objective / problem.Stages[stage].Discount;
        return Cut.ThroughPoint(levels, futureValue, TreeWaterValues.ReadWaterValues(problem, root, solution.Duals));
    }
}
