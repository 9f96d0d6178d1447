using HydroDaemon.Planning.Solvers.Benders.Nodes;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>
/// One history up to a node, with what the policy does there. The steps of a forward pass form a tree.
/// </summary>
/// <param name="parent">The step before, or null at the root of the pass.</param>
internal sealed class ForwardStep(ForwardStep? parent, int stage, int node)
{
    private readonly List<ForwardStep> children = [];

    public ForwardStep? Parent => parent;

    public int Stage => stage;

    public int Node => node;

    public IReadOnlyList<ForwardStep> Children => children;

    /// <summary>The decision at this step. It stays null if the node is infeasible from the incoming state.</summary>
    public NodeSolution? Solution { get; set; }

    public bool IsFeasible => Solution is not null;

    /// <summary>The state that the step before hands on. The root of a pass has none.</summary>
    public double[] IncomingState => parent!.OutgoingState;

    /// <summary>The state that this step hands on. Only a feasible step has one.</summary>
    public double[] OutgoingState => Solution!.OutgoingState;

    /// <summary>
    /// What the cuts expected of the node, less the value of its relaxed solution. More cuts remove it.
    /// </summary>
    public double BellmanResidual { get; set; }

    /// <summary>
    /// What the cuts expected of the node, less the value of its decision, which may be in whole numbers.
    /// </summary>
    public double Regret { get; set; }

    /// <summary>Adds the step into a node of the next stage.</summary>
    public ForwardStep AddChild(int nextNode)
    {
        var child = new ForwardStep(this, stage + 1, nextNode);
        children.Add(child);
        return child;
    }

    public ForwardStep? FindChild(int nextNode) => children.Find(child => child.Node == nextNode);

    /// <summary>A copy without parent or children, from which a new pass can start.</summary>
    public ForwardStep CopyAsRoot() => new(null, stage, node) { Solution = Solution };

    /// <summary>This step as the start of several paths.</summary>
    public ForwardStep[] Repeat(int pathCount) => [.. Enumerable.Repeat(this, pathCount)];

    /// <summary>This step and those before it, the latest first and without the root.</summary>
    public IEnumerable<ForwardStep> PathToRoot()
    {
        for (var step = this; step.Parent is not null; step = step.Parent)
        {
            yield return step;
        }
    }
}
