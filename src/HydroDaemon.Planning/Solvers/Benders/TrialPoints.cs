using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>A state before a stage, and the nodes of that stage which are to get a cut there.</summary>
internal sealed record TrialPoint(double[] State, Branch[] Nodes);

/// <summary>Chooses the trial points of a backward pass.</summary>
internal static class TrialPoints
{
    /// <summary>
    /// By stage, each state from which some paths entered it, with all the nodes that could have followed.
    /// </summary>
    public static List<TrialPoint>[] AlongPaths(IReadOnlyList<Stage> stages, IEnumerable<ForwardStep> pathEnds)
    {
        var predecessorsByStage = pathEnds
            .SelectMany(end => end.PathToRoot())
            .Select(step => step.Parent!)
            .Distinct()
            .ToLookup(predecessor => predecessor.Stage + 1);
        return [.. stages.Select((stage, index) => AfterSteps(stage, predecessorsByStage[index]))];
    }

    /// <summary>
    /// A trial point that gives all reachable nodes of a stage the same state, for cuts at states that no path has led
    /// to.
    /// </summary>
    public static TrialPoint ForAllNodes(Stage stage, double[] state)
    {
        var reachable = stage.SuccessorSets.SelectMany(successors => successors).DistinctBy(branch => branch.Node);
        return new TrialPoint(state, [.. reachable]);
    }

    /// <summary>Adds trial points until every node has one, in each stage that has any.</summary>
    /// <remarks>
    /// A node that a pass leaves out keeps cuts that overrate the whole rest of the horizon, and hands that error on
    /// to the stages before it. So such nodes borrow the states of the others, in turn.
    /// </remarks>
    public static void CoverAllNodes(IReadOnlyList<Stage> stages, List<TrialPoint>[] trialPoints)
    {
        foreach (var (stage, points) in stages.Zip(trialPoints))
        {
            if (points.Count > 0)
            {
                CoverAllNodes(stage, points);
            }
        }
    }

    private static void CoverAllNodes(Stage stage, List<TrialPoint> points)
    {
        var originalCount = points.Count;
        var turn = 0;
        var covered = points.SelectMany(point => point.Nodes).Select(branch => branch.Node).ToHashSet();
        foreach (var successors in stage.SuccessorSets)
        {
            var uncovered = Array.FindAll(successors, branch => !covered.Contains(branch.Node));
            if (uncovered.Length == 0)
            {
                continue;
            }

            var lender = points[turn % originalCount];
            turn++;
            points.Add(new TrialPoint(lender.State, uncovered));
            covered.UnionWith(uncovered.Select(branch => branch.Node));
        }
    }

    /// <summary>
    /// The trial points that steps hand on to a stage. Equal states with equal successors count once.
    /// </summary>
    private static List<TrialPoint> AfterSteps(Stage stage, IEnumerable<ForwardStep> predecessors)
    {
        var points = new List<TrialPoint>();
        foreach (var group in predecessors.GroupBy(step => stage.SuccessorSetIndexOf(step.Node)))
        {
            var successors = stage.SuccessorSets[group.Key];
            var states = group.Select(step => step.OutgoingState).Distinct(ArrayComparer<double>.Instance);
            points.AddRange(states.Select(state => new TrialPoint(state, successors)));
        }

        return points;
    }
}
