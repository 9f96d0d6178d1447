namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// Nested Benders decomposition on the scenario graph. On one path it is dual dynamic programming, and on sampled paths SDDP (Rossa-Weber 4.2).
/// Cuts come from the relaxed programs. The policy that is judged and returned makes whole offers and runs whole machines.
/// </summary>
internal sealed class BendersSolver : ISolver
{
    // Unless a gap is asked for. A plan on one path can afford a finer one.
    private const double LiveGap = 0.01;
    private const int LiveRounds = 30;

    public string Name => "benders";

    public string? Refusal(Problem problem) => null;

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var (gap, rounds) =
            !problem.IsLive || options.Gap is not null ? (options.TargetGap, Training.MaxIterations)
            : problem.Graph.ScenarioCount > 1 ? (LiveGap, LiveRounds)
            : (LiveGap / 5, 5 * LiveRounds);
        var futures = new FutureValueFunctions(problem, gap);
        var solver = new NodeSolver(futures);
        try
        {
            return new Training(futures, solver, options, gap).Run(rounds);
        }
        finally
        {
            solver.ReleaseSolvers();
        }
    }
}
