using System.Diagnostics;

namespace HydroDaemon.Planning.Solvers.Extensive;

/// <summary>
/// Solves the extensive form: one mixed-integer program that holds every history of the scenario graph.
/// It is the reference against which the other methods are tested.
/// </summary>
/// <remarks>
/// <see cref="UnrolledTree"/> writes the constraints, <see cref="TreeObjective"/> the objective,
/// <see cref="TreeProgram"/> solves them, and <see cref="TreePolicy"/> reads the result.
/// </remarks>
internal sealed class ExtensiveSolver : ISolver
{
    // The tree grows exponentially with the stages. This limit keeps memory and solving time within reach.
    private const double MaxColumns = 1.5e6;

    private const double Trillion = 1e12;

    public string Name => "extensive";

    /// <summary>Estimates the size of the extensive form without building it.</summary>
    public static double EstimateColumnCount(Problem problem) =>
        problem.Graph.UnrolledNodeCounts.Select((nodeCount, stage) => nodeCount * problem.ColumnsPerNode(stage)).Sum();

    /// <summary>Builds the program of the whole horizon, from the reservoirs' initial levels.</summary>
    public static TreeProgram CreateProgram(Problem problem, SolveOptions options)
    {
        double[] initialLevels = [.. problem.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        var tree = new UnrolledTree(problem, firstStage: 0, problem.Stages[0].SuccessorSets[0], initialLevels);
        return new TreeProgram(problem, tree, options.TargetGap);
    }

    public string? Refusal(Problem problem)
    {
        if (EstimateColumnCount(problem) <= MaxColumns)
        {
            return null;
        }

        var scenarioCount = problem.Graph.ScenarioCount;
        var howMany = scenarioCount < Trillion ? $"{scenarioCount:N0}" : "over a trillion";
        return $"the graph has {howMany} scenarios, too many to unroll";
    }

    public Solution? Solve(Problem problem, SolveOptions options)
    {
        var started = Stopwatch.GetTimestamp();
        using var program = CreateProgram(problem, options);
        var optimum = program.Solve(options.AllowedTime);
        if (optimum is null)
        {
            return null;
        }

        var timeLeft = options.AllowedTime - Stopwatch.GetElapsedTime(started);
        var best = program.BreakTies(optimum, timeLeft);
        var policy = new TreePolicy(problem, program.Tree, best, options);
        var solution = new Solution(policy, best.Objective, Error: 0, best.Bound, HitTimeLimit: best.HitTimeLimit);
        return BoundCheck.Verify(solution, problem, Name);
    }
}
