using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// Trains the cuts of a long horizon one window of stages at a time, from the last window to the first.
/// </summary>
/// <remarks>
/// Early in training, each iteration over the whole horizon lowers the value of the far future so much that its cuts
/// outdate all older ones, and little adds up. A window whose future has already settled keeps what it learns.
/// </remarks>
internal sealed class WindowSweep(FutureValueFunctions futureValues, NodeSolver nodeSolver)
{
    private const int MaxIterationsPerWindow = 8;

    // A narrow window may end early, but not before it has had this many iterations.
    private const int MinIterationsPerWindow = 3;

    // Keeps the sweep's samples apart from those of the main loop's early iterations.
    private const int FirstSeed = 1000;

    // A seasonal lake's level matters for about half a year of weekly stages, and a small storage's for a few stages.
    private static readonly WindowShape Wide = new(Stages: 26, Overlap: 13, Paths: 9);
    private static readonly WindowShape Narrow = new(Stages: 4, Overlap: 1, Paths: 6);

    private readonly IReadOnlyList<Stage> stages = futureValues.Problem.Stages;
    private readonly WindowShape shape = futureValues.HasShortTermStorageOnly ? Narrow : Wide;
    private readonly ForwardPass forwardPass = new(futureValues, nodeSolver);
    private readonly BackwardPass backwardPass = new(futureValues, nodeSolver);

    /// <summary>Sweeps the horizon, if it is at least two windows long.</summary>
    /// <param name="pathEnds">
    /// Paths over the whole horizon. Each window starts from the states that they reached.
    /// </param>
    /// <param name="residualPerStage">The mean Bellman residual at which a narrow window has settled.</param>
    public void Run(List<ForwardStep> pathEnds, double residualPerStage)
    {
        if (stages.Count < 2 * shape.Stages)
        {
            return;
        }

        var predecessorsByStage = pathEnds
            .SelectMany(end => end.PathToRoot())
            .Select(step => step.Parent!)
            .ToLookup(predecessor => predecessor.Stage + 1);
        for (var endStage = stages.Count; endStage > 0; endStage -= shape.Stages)
        {
            var firstStage = Math.Max(0, endStage - shape.Stages);
            var entries = predecessorsByStage[firstStage].ToList();
            if (entries.Count > 0)
            {
                TrainWindow(entries, endStage, residualPerStage);
            }
        }
    }

    /// <param name="entries">The steps just before the window. The iterations take turns in starting from them.</param>
    private void TrainWindow(List<ForwardStep> entries, int endStage, double residualPerStage)
    {
        // The paths run on into the next window, which has not yet seen the states that this one now leads to.
        var overlapEnd = Math.Min(stages.Count, endStage + shape.Overlap);
        for (var iteration = 0; iteration < MaxIterationsPerWindow; iteration++)
        {
            var turns = Enumerable.Range(iteration * shape.Paths, shape.Paths);
            var starts = turns.Select(turn => entries[turn % entries.Count].CopyAsRoot()).ToArray();
            var pathEnds = forwardPass.Explore(starts, overlapEnd, FirstSeed + iteration);

            var trialPoints = TrialPoints.AlongPaths(stages, pathEnds);
            TrialPoints.CoverAllNodes(stages, trialPoints);
            backwardPass.Run(trialPoints);

            var mayEndEarly = futureValues.HasShortTermStorageOnly && iteration + 1 >= MinIterationsPerWindow;
            if (mayEndEarly && MeanResidualOf(pathEnds) <= residualPerStage)
            {
                return;
            }
        }
    }

    private static double MeanResidualOf(List<ForwardStep> pathEnds) =>
        pathEnds.SelectMany(end => end.PathToRoot()).Average(step => step.BellmanResidual);

    /// <summary>
    /// The stages of a window, the stages by which its paths run into the next, and the number of paths.
    /// </summary>
    private sealed record WindowShape(int Stages, int Overlap, int Paths);
}
