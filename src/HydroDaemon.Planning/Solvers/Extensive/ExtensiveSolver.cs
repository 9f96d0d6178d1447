using System.Diagnostics;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>Every history of the graph in one mixed-integer program. It is the reference for the other methods.</summary>
internal sealed class ExtensiveSolver : ISolver
{
    private const double MostColumns = 1.5e6;

    public string Name => "extensive";

    public static double EstimateColumnCount(Problem problem) =>
        problem.Graph.UnrolledNodeCounts.Select((nodes, t) => nodes * problem.ColumnsPerNode(t)).Sum();

    public string? Refusal(Problem problem) =>
        EstimateColumnCount(problem) <= MostColumns
            ? null
            : $"the graph has {(problem.Graph.ScenarioCount < 1e12 ? $"{problem.Graph.ScenarioCount:N0}" : "over a trillion")} scenarios, too many to unroll";

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var started = Stopwatch.GetTimestamp();
        using var program = CreateProgram(problem, options);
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

    public static TreeProgram CreateProgram(Problem problem, SolveOptions options) =>
        new(
            problem,
            0,
            problem.Stages[0].SuccessorSets[0],
            [.. problem.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)],
            options.TargetGap
        );
}
