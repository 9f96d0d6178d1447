using System.Diagnostics;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Every history of the graph in one mixed-integer program. It is the reference for the other methods.</summary>
internal sealed class ExtensiveSolver : ISolver
{
    private const double MostColumns = 1.5e6;

    public string Name => "extensive";

    public static double Columns(Problem problem) =>
        problem.Graph.UnrolledNodes.Select((nodes, t) => nodes * problem.ColumnsPerNode(t)).Sum();

    public string? Refusal(Problem problem) =>
        Columns(problem) <= MostColumns
            ? null
            : $"the graph has {(problem.Graph.Scenarios < 1e12 ? $"{problem.Graph.Scenarios:N0}" : "over a trillion")} scenarios, too many to unroll";

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var started = Stopwatch.GetTimestamp();
        using var program = Whole(problem, options);
        if (program.Solve(options.AllowedTime) is not { } best)
        {
            return null;
        }

        best = program.BreakTies(best, options.AllowedTime - Stopwatch.GetElapsedTime(started));
        return new Solution(
            new TreePolicy(problem, program.Tree, best, options),
            best.Objective,
            0,
            best.Bound,
            best.OutOfTime
        );
    }

    public static TreeProgram Whole(Problem problem, SolveOptions options) =>
        new(
            problem,
            0,
            problem.Stages[0].Fans[0],
            [.. problem.Portfolio.Reservoirs.Select(reservoir => reservoir.Initial)],
            options.WantedGap
        );
}
