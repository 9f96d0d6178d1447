using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>The policy of a solved extensive form, which looks up the decisions of each history.</summary>
internal sealed class TreePolicy(Problem problem, UnrolledTree tree, TreeSolution solution, SolveOptions options)
    : IPolicy
{
    private readonly TreeWaterValues waterValues = new(problem, tree, solution, options);

    public void Simulate(IReadOnlyList<Trajectory> paths, ParallelOptions parallel) =>
        Parallel.ForEach(paths, parallel, FollowPath);

    public StageWaterValues WaterValuesAfter(
        int stage,
        IReadOnlyList<Trajectory> paths,
        double[] meanLevels,
        double[][] levels
    ) => waterValues.ValueAfter(stage, meanLevels, levels);

    public ConditionalPlan?[] WithFirstOffers(IReadOnlyList<Dictionary<int, double>> firstOffers) =>
        [.. firstOffers.Select(SolveWithFixedOffers)];

    public double? BreakEvenPrice(int offer, IReadOnlyList<Trajectory> paths)
    {
        var isFirstOffer = tree.Root.StateColumns.ContainsKey(new StateKey(StateKind.Offer, offer));
        if (!isFirstOffer)
        {
            return null;
        }

        // A first offer is the same on every path.
        var offeredMw = paths[0].Offers[offer];
        return OfferRange.For(problem, problem.Offers[offer]).BreakEvenPrice(this, offer, offeredMw);
    }

    /// <summary>Walks down the tree along a path's nodes, and records the states and the operation on it.</summary>
    private void FollowPath(Trajectory path)
    {
        var node = tree.Root;
        RecordOutgoingState(path, node, nextStage: 0);
        for (var stage = 0; stage < problem.Stages.Count; stage++)
        {
            node = node.ChildAt(path.Nodes[stage]);
            path.RecordStage(stage, node.Columns!.ReadOperation(solution.Values, solution.Duals));
            RecordOutgoingState(path, node, nextStage: stage + 1);
        }
    }

    private void RecordOutgoingState(Trajectory path, TreeNode node, int nextStage)
    {
        foreach (var (key, column) in node.StateColumns)
        {
            // The solver may overstep a bound by its tolerance.
            var atLeastLower = Math.Max(solution.Values[column], tree.Program.Lower[column]);
            var withinBounds = Math.Min(atLeastLower, tree.Program.Upper[column]);
            path.RecordState(nextStage, key, withinBounds);
        }
    }

    /// <summary>Solves the problem anew with some first offers fixed. Returns null if they cannot be held.</summary>
    private ConditionalPlan? SolveWithFixedOffers(Dictionary<int, double> mwByOffer)
    {
        using var program = ExtensiveSolver.CreateProgram(problem, options);
        foreach (var (key, column) in program.Tree.Root.StateColumns)
        {
            if (key.Kind == StateKind.Offer && mwByOffer.TryGetValue(key.Owner, out var mw))
            {
                program.FixColumn(column, mw);
            }
        }

        var best = program.Solve(options.AllowedTime);
        if (best is null)
        {
            return null;
        }

        return new ConditionalPlan(best.Objective, new TreePolicy(problem, program.Tree, best, options));
    }
}
