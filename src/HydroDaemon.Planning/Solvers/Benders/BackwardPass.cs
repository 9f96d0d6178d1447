using HydroDaemon.Planning.Solvers.Benders.Nodes;
using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// Adds cuts at trial points, from the last stage to the first, so that each stage builds on the next.
/// </summary>
internal sealed class BackwardPass(FutureValueFunctions futureValues, NodeSolver nodeSolver)
{
    // The cuts at the next stage's trial points are loaded ahead, unless there are so many that the program would
    // swell.
    private const int MaxPreloadedStates = 32;

    // The share of the way to the core point by which a trial point is moved.
    private const double CorePointStep = 1e-3;

    /// <param name="trialPoints">By stage. The list may end before the horizon does.</param>
    /// <param name="includeMergedStages">
    /// Whether a stage that is solved in one program with the stage before is also solved from its own trial points.
    /// </param>
    public void Run(IReadOnlyList<IReadOnlyList<TrialPoint>> trialPoints, bool includeMergedStages = false)
    {
        for (var stage = trialPoints.Count - 1; stage >= 0; stage--)
        {
            if (futureValues.IsMergedWithPrevious(stage) && !includeMergedStages)
            {
                continue;
            }

            var subproblems = ListSubproblems(stage, trialPoints[stage]);
            nodeSolver.AddCuts(stage, subproblems, LikelyOutgoingStates(stage, trialPoints));
        }
    }

    /// <summary>Adds the cuts of one stage, also if that is merged with the stage before.</summary>
    public void RunStage(int stage, IReadOnlyList<TrialPoint> trialPoints) =>
        nodeSolver.AddCuts(stage, ListSubproblems(stage, trialPoints), likelyStates: []);

    private List<Subproblem> ListSubproblems(int stage, IReadOnlyList<TrialPoint> trialPoints)
    {
        var subproblems = new List<Subproblem>();
        foreach (var trialPoint in trialPoints)
        {
            var state = MoveTowardsCorePoint(stage, trialPoint.State);
            foreach (var branch in trialPoint.Nodes)
            {
                subproblems.Add(new Subproblem(branch.Node, state));
            }
        }

        return subproblems;
    }

    /// <summary>
    /// The states at which the next stage has just got new cuts. This stage will probably end near them.
    /// </summary>
    private List<double[]> LikelyOutgoingStates(int stage, IReadOnlyList<IReadOnlyList<TrialPoint>> trialPoints)
    {
        var nextStage = futureValues.LastMergedStage(stage) + 1;
        if (nextStage >= trialPoints.Count || trialPoints[nextStage].Count > MaxPreloadedStates)
        {
            return [];
        }

        return [.. trialPoints[nextStage].Select(trialPoint => trialPoint.State)];
    }

    /// <summary>Moves a state a little towards the inside of its range, so that its cut is a strong one.</summary>
    /// <remarks>
    /// A state on a limit has many valid cuts, and most of them promise far too much beside it. The cut at
    /// (1 − ε)·state + ε·core is the one among them that is lowest at the core point (Magnanti and Wong, 1981).
    /// Only a live problem is moved, since its soft limits make every state feasible.
    /// </remarks>
    private double[] MoveTowardsCorePoint(int stage, double[] state)
    {
        double[] moved = [.. state];
        if (!futureValues.Problem.IsLive || stage == 0)
        {
            return moved;
        }

        foreach (var (index, key) in futureValues.Layout.KeysBefore(stage).Index())
        {
            var corePoint = CorePointOf(stage, key) ?? state[index];
            moved[index] = double.Lerp(state[index], corePoint, CorePointStep);
        }

        return moved;
    }

    /// <summary>
    /// A value well inside the range of one part of the state, or null if that part is left as it is.
    /// </summary>
    private double? CorePointOf(int stage, StateKey key)
    {
        var problem = futureValues.Problem;
        return key.Kind switch
        {
            StateKind.Level => problem.Graph.MaxValueOf(problem.Portfolio.Reservoirs[key.Owner].MaxLevel, stage - 1, 0)
                / 2,

            StateKind.Offer => futureValues.Layout.OfferRanges[key.Owner].MaxMw / 5,
            StateKind.OfferOn or StateKind.RunsForOffer => 0.5,
            StateKind.Online when problem.CommittedMachines[key.Owner].Commitment.IsContinuous => 0.5,
            _ => null,
        };
    }
}
