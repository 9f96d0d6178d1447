using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>The result of a forward pass.</summary>
/// <param name="PathEnds">The last step of each path. A path ends early at a node that was infeasible.</param>
/// <param name="Evaluation">The value of the policy, or null if it was infeasible on some path.</param>
internal sealed record ForwardResult(List<ForwardStep> PathEnds, PolicyEvaluation? Evaluation);

/// <summary>Chooses the node that each path enters in a stage, given the steps at which the paths stand.</summary>
internal delegate int[] NodeChooser(int stage, ForwardStep[] currentSteps);

/// <summary>
/// Follows the policy of the present cuts along scenarios, which shows its value and the states it reaches.
/// </summary>
/// <remarks>
/// All paths advance one stage at a time and form a tree of <see cref="ForwardStep"/>, so that paths with the same
/// history get the same decision.
/// </remarks>
internal sealed class ForwardPass(FutureValueFunctions futureValues, NodeSolver nodeSolver)
{
    // A nested risk measure looks away from good scenarios, which need a policy too. So for every three paths that
    // are drawn by its weights, one more is drawn by the true probabilities.
    private const int RiskWeightedPathsPerNeutralPath = 3;

    private readonly IReadOnlyList<Stage> stages = futureValues.Problem.Stages;

    /// <summary>Follows every scenario, which gives the exact value of the policy.</summary>
    public ForwardResult EvaluateOnAllScenarios(ForwardStep root, Integrality integrality)
    {
        // The real policy's operation is kept, so that the plan's figures need not solve all nodes again.
        var keepsOperations = integrality == Integrality.Enforced;
        List<ForwardStep> infeasible = [];
        List<ForwardStep> frontier = [root];
        for (var stage = 0; stage < stages.Count; stage++)
        {
            frontier = BranchInto(stage, frontier);
            nodeSolver.SolveSteps(frontier, integrality, keepsOperations);
            infeasible.AddRange(frontier.Where(step => !step.IsFeasible));
            frontier.RemoveAll(step => !step.IsFeasible);
        }

        List<ForwardStep> pathEnds = [.. infeasible, .. frontier];
        var evaluation = infeasible.Count == 0 ? PolicyEvaluation.FromAllScenarios(futureValues, root, pathEnds) : null;
        return new ForwardResult(pathEnds, evaluation);
    }

    /// <summary>Follows a sample of the scenarios, which gives an estimate of the policy's value.</summary>
    public ForwardResult EvaluateOnSample(ForwardStep root, Integrality integrality, int pathCount, int seed)
    {
        var neutralPaths = futureValues.NestedRisk is null ? 0 : pathCount / RiskWeightedPathsPerNeutralPath;
        var sampler = new PathSampler(futureValues, seed, riskWeightedPaths: pathCount);
        var starts = root.Repeat(pathCount + neutralPaths);
        var pathEnds = Follow(starts, sampler.DrawNodes, stages.Count, integrality, keepsOperations: false);

        var isFeasible = pathEnds.TrueForAll(end => end.IsFeasible);
        return new ForwardResult(pathEnds, isFeasible ? PolicyEvaluation.FromSample(root, pathEnds, pathCount) : null);
    }

    /// <summary>
    /// Follows sampled paths with integers relaxed, only to find trial points. Returns their last steps.
    /// </summary>
    /// <param name="starts">Where each path starts. All are in the same stage.</param>
    /// <param name="endStage">The stage before which the paths stop.</param>
    public List<ForwardStep> Explore(ForwardStep[] starts, int endStage, int seed)
    {
        var sampler = new PathSampler(futureValues, seed, riskWeightedPaths: starts.Length);
        return Follow(starts, sampler.DrawNodes, endStage, Integrality.Relaxed, keepsOperations: false);
    }

    /// <summary>Runs the real policy along given scenarios and keeps its operation. Returns their last steps.</summary>
    public List<ForwardStep> Operate(ForwardStep root, IReadOnlyList<Trajectory> scenarios)
    {
        int[] NodesIn(int stage, ForwardStep[] _) => [.. scenarios.Select(scenario => scenario.Nodes[stage])];

        return Follow(root.Repeat(scenarios.Count), NodesIn, stages.Count, Integrality.Enforced, keepsOperations: true);
    }

    /// <summary>
    /// Gives each step a child for every node that can follow it in a stage, and returns those children.
    /// </summary>
    private List<ForwardStep> BranchInto(int stage, List<ForwardStep> parents)
    {
        var children = new List<ForwardStep>();
        foreach (var parent in parents)
        {
            foreach (var branch in stages[stage].SuccessorsOf(parent.Node))
            {
                children.Add(parent.AddChild(branch.Node));
            }
        }

        return children;
    }

    private List<ForwardStep> Follow(
        ForwardStep[] starts,
        NodeChooser chooseNodes,
        int endStage,
        Integrality integrality,
        bool keepsOperations
    )
    {
        ForwardStep[] current = [.. starts];
        for (var stage = starts[0].Stage + 1; stage < endStage; stage++)
        {
            var newSteps = Advance(current, chooseNodes(stage, current));
            nodeSolver.SolveSteps(newSteps, integrality, keepsOperations);
        }

        return [.. current];
    }

    /// <summary>
    /// Moves each path on to its next node, and returns the steps that are new and still have to be solved.
    /// A path that has become infeasible stays where it is.
    /// </summary>
    private static List<ForwardStep> Advance(ForwardStep[] current, int[] nextNodes)
    {
        var newSteps = new List<ForwardStep>();
        for (var path = 0; path < current.Length; path++)
        {
            if (!current[path].IsFeasible)
            {
                continue;
            }

            var child = current[path].FindChild(nextNodes[path]);
            if (child is null)
            {
                child = current[path].AddChild(nextNodes[path]);
                newSteps.Add(child);
            }

            current[path] = child;
        }

        return newSteps;
    }
}
