using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>A year of expected values that ends on the levels that it starts from, whichever are best: a year that could repeat for ever.</summary>
internal static class SteadyYear
{
    /// <summary>By reservoir, the value of one more unit at the start of the year.</summary>
    public static double[] WaterValues(Problem year)
    {
        var tree = new UnrolledTree(year, 0, year.Stages[0].Fans[0], new double[year.Portfolio.Reservoirs.Count]);
        foreach (var lake in year.Portfolio.Lakes)
        {
            tree.Program.Upper[tree.Root.Level(lake)] = double.PositiveInfinity;
            tree.Program.Row(0, 0, (tree.Root.Level(lake), 1), (tree.Nodes[^1].Level(lake), -1));
        }

        var objective = new TreeObjective(year, tree);
        using var highs = new Highs(tree.Program, objective.Mean);
        var (_, duals) =
            highs.Run(Timeout.InfiniteTimeSpan) == SolverStatus.Optimal
                ? highs.Read()
                : throw new InvalidOperationException("A year with soft limits came out infeasible.");
        return Array.ConvertAll(tree.Nodes[1].LevelRows, row => row < 0 ? 0 : -duals[row]);
    }
}
