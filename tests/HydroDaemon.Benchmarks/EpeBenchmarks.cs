using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>Times Benders's method on the regional system of <c>config/epe.yaml</c>, with German history.</summary>
internal static class EpeBenchmarks
{
    private const int StagesPerDay = 3;

    private static readonly Instant NewYear = Instant.FromUtc(2019, 12, 31, 23, 0);

    // The first run only compiles the code.
    private static readonly int[] ComparedDays = [2, 2, 3, 4];

    public static void RunYear()
    {
        var (plan, seconds) = Measure.Time(LoadAndSolveYear);
        Console.WriteLine(
            $"a year: {seconds:0.0} s, objective {plan.Objective:N0} ± {plan.ObjectiveError:N0}, "
                + $"gap {plan.GetExcessCost():P2}"
        );
    }

    /// <summary>Compares the recombining tree with the same tree unrolled, in which no two histories share a cut.</summary>
    public static void RunSharedCuts()
    {
        var options = new SolveOptions(Gap: 1e-4);
        foreach (var days in ComparedDays)
        {
            var file = LoadSystem(days);
            var inputs = BenchmarkCases.GetInputsKnownAt(file, NewYear);
            var recombining = new LiveProblem(file.Case, inputs, options.Parallel).ToProblem(GraphShape.Lattice);
            var unrolled = (recombining with { Graph = Unroll(recombining.Graph) }).WithSoftLimits();

            var shared = Measure.Time(() => SolverChoice.Benders.Solve(recombining, options)!);
            var apart = Measure.Time(() => SolverChoice.Benders.Solve(unrolled, options)!);
            Console.WriteLine(
                $"{days} days, {recombining.Graph.ScenarioCount:N0} scenarios: shared {shared.Seconds:0.00} s, "
                    + $"apart {apart.Seconds:0.00} s, ratio {apart.Seconds / shared.Seconds:0.0}; "
                    + $"bounds {shared.Result.Bound:N0} and {apart.Result.Bound:N0}"
            );
        }
    }

    private static Plan LoadAndSolveYear()
    {
        var file = LoadSystem(days: 365);
        var inputs = BenchmarkCases.GetInputsKnownAt(file, NewYear);
        return Planner.Solve(file.Case, inputs, new SolveOptions("benders", Gap: 0.005));
    }

    // The German series are scaled to the sizes of the example's synthetic ones.
    private static CaseFile LoadSystem(int days)
    {
        var text = BenchmarkCases
            .ReadExampleOnGermanHistory("epe")
            .Replace("stages: 1095", $"stages: {StagesPerDay * days}")
            .Replace("scale: 17.5", "scale: 0.11")
            .Replace("scale: 6}", "scale: 0.0105}")
            .Replace("wind_onshore_mw", "wind_offshore_mw");
        return BenchmarkCases.LoadText(text);
    }

    /// <summary>Turns a lattice into a tree, by copying each node once for every history that leads to it.</summary>
    private static ScenarioGraph Unroll(ScenarioGraph graph)
    {
        var stages = new List<Stage>();

        // For each copy in the stage before, this holds the node that it was copied from.
        List<int> originals = [0];
        foreach (var stage in graph.Stages)
        {
            var nextOriginals = new List<int>();
            var successors = new List<Branch[]>();
            foreach (var original in originals)
            {
                var copies = new List<Branch>();
                foreach (var branch in stage.SuccessorsOf(original))
                {
                    copies.Add(branch with { Node = nextOriginals.Count });
                    nextOriginals.Add(branch.Node);
                }

                successors.Add([.. copies]);
            }

            var nodes = nextOriginals.ConvertAll(node => stage.Nodes[node]);
            stages.Add(new Stage(stage.Blocks, stage.Discount, nodes, successors) { Time = stage.Time });
            originals = nextOriginals;
        }

        return new ScenarioGraph([.. stages]);
    }
}
