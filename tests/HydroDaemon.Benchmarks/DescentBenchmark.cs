using Google.OrTools.LinearSolver;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Descent;
using HydroDaemon.Tests.Solvers;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Benchmarks;

/// <summary>Compares the descent method with general LP solvers, for one pumped storage on a binary tree.</summary>
internal static class DescentBenchmark
{
    // The storage starts half full, and must end so.
    private const double StartLevel = RandomStorage.Capacity / 2;

    private const int LinearTimeLimitMilliseconds = 60_000;

    private static readonly string[] LinearSolverNames = ["GLOP", "CLP", "HIGHS_LP", "PDLP"];
    private static readonly SolveOptions Options = new(Threads: 1);

    public static void Run()
    {
        CompareWithLinearSolvers();
        SolveLargeTree();
    }

    private static void CompareWithLinearSolvers()
    {
        var problem = RandomStorage.Binary(scenarios: 16_384, stages: 15);
        var descentSeconds = Measure.Repeat(runs: 201, () => SolverChoice.Descent.Solve(problem, Options)).Median();
        var solution = SolverChoice.Descent.Solve(problem, Options)!;
        Console.WriteLine(
            $"16,384 scenarios: descent {1000 * descentSeconds:0.0} ms, objective {solution.Objective:N3}"
        );

        foreach (var name in LinearSolverNames)
        {
            var (objective, seconds) = SolveLinearProgram(problem, name);
            Console.WriteLine(
                $"  {name}: {seconds:0.00} s, {seconds / descentSeconds:0} times as long, objective {objective:N3}"
            );
        }
    }

    private static void SolveLargeTree()
    {
        var problem = RandomStorage.Binary(scenarios: 200_000, stages: 19);
        var (solution, seconds) = Measure.Time(() => SolverChoice.Descent.Solve(problem, Options)!);
        var verdict = solution.Bound is null ? "not proven optimal" : "proven optimal";
        Console.WriteLine($"200,000 scenarios, 19 stages: {seconds:0.00} s, {verdict}");
    }

    /// <summary>Returns the optimum, or NaN if it was not found in time. Building the program is not timed.</summary>
    private static Timed<double> SolveLinearProgram(Problem problem, string solverName)
    {
        using var solver = Solver.CreateSolver(solverName);
        BuildLinearProgram(solver, problem);
        solver.SetTimeLimit(LinearTimeLimitMilliseconds);

        var (status, seconds) = Measure.Time(solver.Solve);
        var objective = status == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : double.NaN;
        return new Timed<double>(objective, seconds);
    }

    // This is the leanest form, to be fair to the solvers: three columns and one row for each node of the tree.
    private static void BuildLinearProgram(Solver solver, Problem problem)
    {
        var tree = new BlockTree(problem.Graph);
        var objective = solver.Objective();
        var levels = new Variable[tree.Count];
        levels[0] = solver.MakeNumVar(StartLevel, StartLevel, "");
        for (var block = 1; block < tree.Count; block++)
        {
            var (stage, node, _) = tree.GraphBlocks[tree.GraphBlockOf[block]];
            var isLastStage = stage == problem.Stages.Count - 1;

            var sold = solver.MakeNumVar(0, RandomStorage.TurbineMw, "");
            var bought = solver.MakeNumVar(0, RandomStorage.PumpMw, "");
            levels[block] = solver.MakeNumVar(isLastStage ? StartLevel : 0, RandomStorage.Capacity, "");
            solver.Add(levels[block] == levels[tree.Parent[block]] - sold + (RandomStorage.Efficiency * bought));

            var weightedPrice = tree.Probability[block] * problem.Stages[stage].Nodes[node]["spot"][0];
            objective.SetCoefficient(sold, weightedPrice);
            objective.SetCoefficient(bought, -weightedPrice);
        }

        objective.SetMaximization();
    }
}
