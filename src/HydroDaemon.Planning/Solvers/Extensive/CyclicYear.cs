using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>A year of expected values that ends on the levels that it starts from, whichever are best: a year that could repeat for ever.</summary>
internal static class CyclicYear
{
    /// <summary>By reservoir, the value of one more unit at the start of the year.</summary>
    public static double[] ComputeWaterValues(Problem year)
    {
        var tree = new UnrolledTree(
            year,
            0,
            year.Stages[0].SuccessorSets[0],
            new double[year.Portfolio.Reservoirs.Count]
        );
        foreach (var lake in year.Portfolio.Lakes)
        {
            tree.Program.Upper[tree.Root.LevelColumn(lake)] = double.PositiveInfinity;
            tree.Program.AddRow(0, 0, (tree.Root.LevelColumn(lake), 1), (tree.Nodes[^1].LevelColumn(lake), -1));
        }

        var objective = new TreeObjective(year, tree);
        using var highs = new Highs(tree.Program, objective.ExpectedProfitCoefficients);
        var (_, duals) =
            highs.Run(Timeout.InfiniteTimeSpan) == SolverStatus.Optimal
                ? highs.ReadSolution()
                : throw new InvalidOperationException("A year with soft limits came out infeasible.");
        return Array.ConvertAll(tree.Nodes[1].LevelRows, row => row < 0 ? 0 : -duals[row]);
    }
}
