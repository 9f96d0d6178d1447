using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>A solution of a node's program.</summary>
/// <param name="Objective">The program's own.</param>
/// <param name="Reward">The part of it that the node earns itself.</param>
/// <param name="ValueEstimate">That, and what the cuts make of the state after it.</param>
internal sealed record NodeSolution(
    double[] OutgoingState,
    double Objective,
    double Reward,
    double ValueEstimate,
    NodeOperation? Operation
)
{
    /// <summary>That of the next stage, where it was made in the same program. Its reward counts with the first.</summary>
    public NodeSolution? NextStage { get; init; }

    public static NodeSolution ReadFrom(SubproblemSolver bench, bool withRun)
    {
        var (node, reward) = (bench.Node, bench.Node.FixedReward);
        for (var j = 0; j < node.Reward.Length; j++)
        {
            reward += node.Reward[j] * bench.Values[j];
        }

        var (values, decision) = (
            withRun || node.Parts.Count > 1 ? node.ExpandSolution(bench.Values) : [],
            (NodeSolution?)null
        );
        foreach (var part in Enumerable.Reverse(node.Parts))
        {
            var after = decision is null ? bench.OutgoingState : Array.ConvertAll(part.After, column => values[column]);
            decision = new NodeSolution(after, 0, 0, 0, withRun ? part.Part.ReadOperation(values, bench.Duals) : null)
            {
                NextStage = decision,
            };
        }

        return (decision ?? new(bench.OutgoingState, 0, 0, 0, null)) with
        {
            Objective = bench.Objective,
            Reward = reward,
            ValueEstimate = reward + bench.FutureValue,
        };
    }
}

/// <summary>One history up to a node, and what the policy does there.</summary>
internal sealed class ForwardStep(ForwardStep? parent, int stage, int node)
{
    public ForwardStep? Parent => parent;

    public int Stage => stage;

    public int Node => node;

    public List<ForwardStep> Children { get; } = [];

    /// <summary>Null where the node could not be operated.</summary>
    public NodeSolution? Solution { get; set; }

    /// <summary>How much less the decision promises than the cuts had expected of the node.</summary>
    public double Regret { get; set; }

    /// <summary>The part of that which more cuts can remove. The rest is the price of whole numbers.</summary>
    public double BellmanResidual { get; set; }

    /// <summary>As the start of so many paths.</summary>
    public ForwardStep[] Repeat(int paths) => [.. Enumerable.Repeat(this, paths)];

    /// <summary>From here back to the first stage.</summary>
    public IEnumerable<ForwardStep> PathToRoot()
    {
        for (var step = this; step.Parent is not null; step = step.Parent)
        {
            yield return step;
        }
    }
}
