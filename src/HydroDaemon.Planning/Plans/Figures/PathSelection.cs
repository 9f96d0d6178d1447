using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Figures;

/// <summary>
/// Selects the scenarios that a <see cref="Simulation"/> follows, as trajectories that are still empty.
/// </summary>
internal static class PathSelection
{
    // All of these trade the noise in bands and risk figures against time. A live plan is awaited, so it has a budget
    // of steps, each of which is one stage on one path. A policy is expensive if every step solves a program.
    private const int ExplicitPaths = 4000;
    private const int ExplicitExpensivePaths = 1000;
    private const int LiveStepBudget = 30_000;
    private const int OrderedBlocksPerStep = 20;
    private const int MinLivePaths = 400;
    private const int MaxLivePaths = 1000;
    private const int LivePathsMultiple = 100;
    private const int LiveExpensiveStepBudget = 22_000;
    private const int MinLiveExpensivePaths = 20;
    private const int MaxLiveExpensivePaths = 100;

    public static int DefaultSampleSize(Problem problem, IPolicy policy)
    {
        if (!problem.IsLive)
        {
            return policy.IsExpensiveToSimulate ? ExplicitExpensivePaths : ExplicitPaths;
        }

        if (policy.IsExpensiveToSimulate)
        {
            return Math.Clamp(
                LiveExpensiveStepBudget / problem.Stages.Count,
                MinLiveExpensivePaths,
                MaxLiveExpensivePaths
            );
        }

        var orderedBlockCount = problem.Stages.Where(stage => stage.IsOrdered).Sum(stage => stage.Blocks.Count);
        var affordablePaths = LiveStepBudget / (problem.Stages.Count + (orderedBlockCount / OrderedBlocksPerStep));
        var roundedDown = affordablePaths - (affordablePaths % LivePathsMultiple);
        return Math.Clamp(roundedDown, MinLivePaths, MaxLivePaths);
    }

    /// <summary>
    /// Lists every scenario of the graph with its probability. Those that share a history stand together.
    /// </summary>
    public static List<Trajectory> EnumerateAll(Problem problem)
    {
        List<History> histories = [new History(new int[problem.Stages.Count], Probability: 1)];
        for (var t = 0; t < problem.Stages.Count; t++)
        {
            var extended = new List<History>();
            foreach (var history in histories)
            {
                var successors = GetSuccessors(problem, history.Nodes, t);
                for (var i = 0; i < successors.Length; i++)
                {
                    // The first successor takes over the array, so that a long stretch without branches copies nothing.
                    var nodes = i == 0 ? history.Nodes : [.. history.Nodes];
                    nodes[t] = successors[i].Node;
                    extended.Add(new History(nodes, history.Probability * successors[i].Probability));
                }
            }

            histories = extended;
        }

        return histories.ConvertAll(history => new Trajectory(problem, history.Nodes, history.Probability));
    }

    /// <summary>Draws equally likely scenarios by Latin hypercube sampling.</summary>
    /// <remarks>
    /// In each stage the n paths share out the draws (i + ½) / n, for i from 0 to n − 1, in random order. A path's draw
    /// picks among the successors of its node by their cumulative probability.
    /// </remarks>
    public static List<Trajectory> Sample(Problem problem, int count, RandomStreams randomStreams)
    {
        var paths = new List<Trajectory>(count);
        for (var i = 0; i < count; i++)
        {
            paths.Add(new Trajectory(problem, new int[problem.Stages.Count], probability: 1.0 / count));
        }

        foreach (var (t, stage) in problem.Stages.Index())
        {
            // A live stage is seeded by its end, so that it keeps its draws from one plan to the next.
            var stageKey = stage.Time?.End.ToUnixTimeSeconds() ?? t;
            double[] draws = [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];
            randomStreams.CreateRandom("simulation", stageKey).Shuffle(draws);
            for (var i = 0; i < count; i++)
            {
                var successors = GetSuccessors(problem, paths[i].Nodes, t);
                var drawn = Search.SampleIndex(successors.Length, k => successors[k].Probability, draws[i]);
                paths[i].Nodes[t] = successors[drawn].Node;
            }
        }

        return paths;
    }

    /// <summary>The nodes of a stage that a path can go on to, given its nodes in the stages before.</summary>
    private static Branch[] GetSuccessors(Problem problem, int[] nodes, int stage)
    {
        var nodeBefore = stage == 0 ? 0 : nodes[stage - 1];
        return problem.Stages[stage].SuccessorsOf(nodeBefore);
    }

    /// <summary>
    /// A history is the start of a scenario. Its array has room for all stages, and is filled stage by stage.
    /// </summary>
    private readonly record struct History(int[] Nodes, double Probability);
}
