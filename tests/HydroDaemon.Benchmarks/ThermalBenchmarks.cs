using Google.OrTools.LinearSolver;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Descent;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;
using HydroDaemon.Tests.Solvers;
using NodaTime;

namespace HydroDaemon.Benchmarks;

internal static class ThermalBenchmarks
{
    private static readonly Instant NewYear = Instant.FromUtc(2019, 12, 31, 23, 0);

    public static void Descent()
    {
        var (problem, options) = (RandomStorage.Binary(16_384, 15), new SolveOptions(Threads: 1));
        var seconds = Bench.Median(
            Enumerable.Range(0, 201).Select(_ => Bench.Time(() => SolverChoice.Descent.Solve(problem, options)).Seconds)
        );
        Console.WriteLine(
            $"16,384 scenarios: descent {1000 * seconds:0.0} ms, objective {SolverChoice.Descent.Solve(problem, options)!.Objective:N3}"
        );
        foreach (var name in (string[])["GLOP", "CLP", "HIGHS_LP", "PDLP"])
        {
            var (objective, own) = Linear(problem, name);
            Console.WriteLine($"  {name}: {own:0.00} s, {own / seconds:0} times as long, objective {objective:N3}");
        }

        var large = RandomStorage.Binary(200_000, 19);
        var (solution, time) = Bench.Time(() => SolverChoice.Descent.Solve(large, options)!);
        Console.WriteLine(
            $"200,000 scenarios, 19 stages: {time:0.00} s, {(solution.Bound is null ? "not " : "")}proven optimal"
        );
    }

    public static void Lagrange()
    {
        foreach (var seed in (int[])[0, 1, 2])
        {
            var planningCase = Case.Parse(RandomUnits.Text(seed, 25, 7, 24, 1, 2, 4, 8, 12, 16, 20), "units.yaml");
            foreach (var method in seed == 0 ? (string[])["lagrange", "extensive"] : ["lagrange"])
            {
                try
                {
                    var (plan, seconds) = Bench.Time(() =>
                        Planner.Solve(planningCase, new SolveOptions(method, 0.01, TimeSpan.FromMinutes(2)))
                    );
                    Console.WriteLine(
                        $"system {seed}, {method}: {seconds:0.0} s, objective {plan.Objective:N0}, gap {(plan.Objective / plan.Bound) - 1:P2}"
                    );
                }
                catch (TimeoutException late)
                {
                    Console.WriteLine($"system {seed}: {late.Message}");
                }
            }
        }
    }

    public static void Epe()
    {
        var (plan, seconds) = Bench.Time(() =>
            Regional(1095) is var (planningCase, inputs)
                ? Planner.Solve(planningCase, inputs, new SolveOptions("benders", 0.005))
                : null!
        );
        Console.WriteLine(
            $"a year: {seconds:0.0} s, objective {plan.Objective:N0} ± {plan.ObjectiveError:N0}, gap {(plan.Objective / plan.Bound) - 1:P2}"
        );
    }

    /// <summary>The recombining tree against the same tree unrolled, in which no two histories share a cut.</summary>
    public static void SharedCuts()
    {
        foreach (var days in (int[])[2, 2, 3, 4])
        {
            var ((planningCase, inputs), options) = (Regional(3 * days), new SolveOptions(Gap: 1e-4));
            var shared = new LiveProblem(planningCase, inputs, options.Parallel).ToProblem(GraphShape.Lattice);
            var apart = (shared with { Graph = Unrolled(shared.Graph) }).WithSoftLimits();
            var (one, other) = (
                Bench.Time(() => SolverChoice.Benders.Solve(shared, options)!),
                Bench.Time(() => SolverChoice.Benders.Solve(apart, options)!)
            );
            Console.WriteLine(
                $"{days} days, {shared.Graph.ScenarioCount:N0} scenarios: shared {one.Seconds:0.00} s, apart {other.Seconds:0.00} s, "
                    + $"ratio {other.Seconds / one.Seconds:0.0}; bounds {one.Result.Bound:N0} and {other.Result.Bound:N0}"
            );
        }
    }

    // The example on German history. The series are scaled to the synthetic ones' sizes.
    private static (Case Case, PlanningInputs Known) Regional(int stages)
    {
        using var folder = new ScratchFolder();
        var file = CaseFile.Load(
            folder.Write(
                "epe.yaml",
                Bench
                    .OnGermanHistory("epe")
                    .Replace("stages: 1095", $"stages: {stages}")
                    .Replace("scale: 17.5", "scale: 0.11")
                    .Replace("scale: 6}", "scale: 0.0105}")
                    .Replace("wind_onshore_mw", "wind_offshore_mw")
            )
        );
        return (file.Case, JournalProjection.Of(file).KnownAt(file.Case, NewYear).Known);
    }

    private static ScenarioGraph Unrolled(ScenarioGraph graph)
    {
        var before = new List<int> { 0 };
        return new([
            .. graph.Stages.Select(stage =>
            {
                var (fans, count) = (before.ConvertAll(stage.SuccessorsOf), 0);
                before = [.. fans.SelectMany(fan => fan.Select(branch => branch.Node))];
                return new Stage(
                    stage.Blocks,
                    stage.Discount,
                    before.ConvertAll(node => stage.Nodes[node]),
                    fans.ConvertAll(fan => Array.ConvertAll(fan, branch => branch with { Node = count++ }))
                )
                {
                    Time = stage.Time,
                    TargetTimes = stage.TargetTimes,
                };
            }),
        ]);
    }

    // The leanest program: three columns and a row for each node. Only its solution is timed.
    private static (double Objective, double Seconds) Linear(Problem problem, string name)
    {
        using var solver = Solver.CreateSolver(name);
        var tree = new BlockTree(problem.Graph);
        var levels = new Variable[tree.Count];
        levels[0] = solver.MakeNumVar(RandomStorage.Capacity / 2, RandomStorage.Capacity / 2, "");
        for (var k = 1; k < tree.Count; k++)
        {
            var (stage, node, _) = tree.GraphBlocks[tree.GraphBlockOf[k]];
            var (sold, bought) = (
                solver.MakeNumVar(0, RandomStorage.TurbineMw, ""),
                solver.MakeNumVar(0, RandomStorage.PumpMw, "")
            );
            levels[k] = solver.MakeNumVar(
                stage == problem.Stages.Count - 1 ? RandomStorage.Capacity / 2 : 0,
                RandomStorage.Capacity,
                ""
            );
            solver.Add(levels[k] == levels[tree.Parent[k]] - sold + (RandomStorage.Efficiency * bought));
            solver.Objective().SetCoefficient(sold, tree.Probability[k] * problem.Stages[stage].Nodes[node]["spot"][0]);
            solver.Objective().SetCoefficient(bought, -solver.Objective().GetCoefficient(sold));
        }

        solver.Objective().SetMaximization();
        solver.SetTimeLimit(60_000);
        var (status, seconds) = Bench.Time(solver.Solve);
        return (status == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : double.NaN, seconds);
    }
}
