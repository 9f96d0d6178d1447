using HydroDaemon.Planning.Solvers.Model;

namespace HydroDaemon.Planning.Solvers.Benders;

/// <summary>A solution of a node's program.</summary>
/// <param name="Objective">The program's own.</param>
/// <param name="Reward">The part of it that the node earns itself.</param>
/// <param name="Promise">That, and what the cuts make of the state after it.</param>
internal sealed record Decision(double[] After, double Objective, double Reward, double Promise, NodeRun? Run)
{
    /// <summary>That of the next stage, where it was made in the same program. Its reward counts with the first.</summary>
    public Decision? Then { get; init; }

    public static Decision Of(Workbench bench, bool withRun)
    {
        var (node, reward) = (bench.Node, bench.Node.FixedReward);
        for (var j = 0; j < node.Reward.Length; j++)
        {
            reward += node.Reward[j] * bench.Values[j];
        }

        var (values, decision) = (withRun || node.Parts.Count > 1 ? node.Expanded(bench.Values) : [], (Decision?)null);
        foreach (var part in Enumerable.Reverse(node.Parts))
        {
            var after = decision is null ? bench.After : Array.ConvertAll(part.After, column => values[column]);
            decision = new Decision(after, 0, 0, 0, withRun ? part.Part.Read(values, bench.Duals) : null)
            {
                Then = decision,
            };
        }

        return (decision ?? new(bench.After, 0, 0, 0, null)) with
        {
            Objective = bench.Objective,
            Reward = reward,
            Promise = reward + bench.FutureValue,
        };
    }
}

/// <summary>One history up to a node, and what the policy does there.</summary>
internal sealed class Step(Step? parent, int stage, int node)
{
    public Step? Parent => parent;

    public int Stage => stage;

    public int Node => node;

    public List<Step> Children { get; } = [];

    /// <summary>Null where the node could not be operated.</summary>
    public Decision? Decision { get; set; }

    /// <summary>How much less the decision promises than the cuts had expected of the node.</summary>
    public double Regret { get; set; }

    /// <summary>The part of that which more cuts can remove. The rest is the price of whole numbers.</summary>
    public double Surprise { get; set; }

    /// <summary>As the start of so many paths.</summary>
    public Step[] Times(int paths) => [.. Enumerable.Repeat(this, paths)];

    /// <summary>From here back to the first stage.</summary>
    public IEnumerable<Step> History()
    {
        for (var step = this; step.Parent is not null; step = step.Parent)
        {
            yield return step;
        }
    }
}
