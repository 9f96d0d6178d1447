using HydroDaemon.Planning.Solvers.Heads;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>
/// Values water by a year that could repeat for ever. The year has expected prices and inflows, and must end on the
/// levels that it starts from. The optimiser chooses those levels.
/// </summary>
internal static class CyclicYear
{
    // The first solve assumes the case's trajectory. Each further one halves what is left of that guess.
    private const int SolvesForHeads = 8;
    private static readonly HeadStep HalfStep = new(Levels: 0.5, Values: 0.5);

    /// <summary>Returns, by reservoir, the value of one more unit at the start of the year.</summary>
    /// <param name="year">A problem with a single scenario and soft limits.</param>
    public static double[] ComputeWaterValues(Problem year)
    {
        var solved = Solve(year);
        for (var solves = 1; year.Portfolio.HasHead && solves < SolvesForHeads; solves++)
        {
            var own = FindOwnHeads(year, solved);
            year = year with { HeadReference = year.HeadReference?.MovedTowards(own, HalfStep) ?? own };
            solved = Solve(year);
        }

        var duals = solved.Solution.Duals;
        return Array.ConvertAll(solved.Tree.Nodes[1].LevelRows, row => row == TreeNode.NoRow ? 0 : -duals[row]);
    }

    private static HeadReference FindOwnHeads(Problem year, SolvedYear solved)
    {
        var path = new Trajectory(year, nodes: new int[year.Stages.Count], probability: 1);
        var options = new SolveOptions(Threads: 1);
        new TreePolicy(year, solved.Tree, solved.Solution, options).Simulate([path], options.Parallel);
        return HeadReference.FromPaths(year, [path], byNode: false);
    }

    private static SolvedYear Solve(Problem year)
    {
        var emptyLevels = new double[year.Portfolio.Reservoirs.Count];
        var tree = new UnrolledTree(year, firstStage: 0, year.Stages[0].SuccessorSets[0], emptyLevels);
        var lastNode = tree.Nodes[^1];
        foreach (var lake in year.Portfolio.Lakes)
        {
            // Free the start level, which the tree has fixed at zero, and make it equal the end level.
            var startLevel = tree.Root.LevelColumn(lake);
            tree.Program.Upper[startLevel] = double.PositiveInfinity;
            tree.Program.AddRow(0, 0, (startLevel, 1), (lastNode.LevelColumn(lake), -1));
        }

        // Only a linear program has duals, so the limits that depend on a level are relaxed.
        tree.Program.IntegerColumns.ExceptWith(tree.Program.LevelSwitches.Keys);

        var objective = new TreeObjective(year, tree);
        using var highs = new Highs(tree.Program, objective.ExpectedProfitCoefficients);
        if (highs.Run(Timeout.InfiniteTimeSpan) != SolverStatus.Optimal)
        {
            throw new InvalidOperationException("A year with soft limits came out infeasible.");
        }

        var (values, duals) = highs.ReadSolution();
        return new SolvedYear(tree, new TreeSolution(highs.Objective, Bound: null, values, duals, HitTimeLimit: false));
    }

    private sealed record SolvedYear(UnrolledTree Tree, TreeSolution Solution);
}
