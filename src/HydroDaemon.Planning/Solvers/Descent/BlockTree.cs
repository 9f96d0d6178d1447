using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>
/// Every history of a graph, a block at a time, as arrays. Node 0 is the moment before the first block.
/// Parents come before their children, and the children of a node stand together.
/// </summary>
internal sealed class BlockTree
{
    private const double MostNodes = 5e6;

    /// <param name="fan">The way into the first stage.</param>
    public BlockTree(ScenarioGraph graph, int firstStage = 0, Branch[]? fan = null)
    {
        var first = graph.Stages[firstStage];
        double[] ways = new double[first.Nodes.Count];
        Array.ForEach(fan ??= first.SuccessorSets[0], branch => ways[branch.Node]++);
        var (count, most) = (1, 0);
        foreach (var stage in graph.Stages.Skip(firstStage))
        {
            ways = stage == first ? ways : stage.PropagateWeights(ways, _ => 1);
            (count, most) = (
                count + (stage.Blocks.Count * (int)ways.Sum()),
                most + (stage.Blocks.Count * stage.Nodes.Count)
            );
        }

        (Parent, GraphBlockOf, Probability, FirstChild) = (
            new int[count],
            new int[count],
            new double[count],
            new int[count + 1]
        );
        (Parent[0], GraphBlockOf[0], Probability[0], GraphBlocks) = (-1, -1, 1, new(Math.Min(count, most)));
        var (parent, next) = (0, 1);
        foreach (var (t, stage) in graph.Stages.Index().Skip(firstStage))
        {
            for (var block = 0; block < stage.Blocks.Count; block++)
            {
                var placeOfNode = new int[stage.Nodes.Count];
                for (var end = next; parent < end; parent++)
                {
                    FirstChild[parent] = next;
                    var before = parent == 0 ? 0 : GraphBlocks[GraphBlockOf[parent]].Node;
                    foreach (
                        var (node, chance) in block > 0
                            ? [new Branch(before, 1)]
                            : (ReadOnlySpan<Branch>)(parent == 0 ? fan : stage.SuccessorsOf(before))
                    )
                    {
                        if (placeOfNode[node] == 0)
                        {
                            GraphBlocks.Add((t, node, block));
                            placeOfNode[node] = GraphBlocks.Count;
                        }

                        (Parent[next], GraphBlockOf[next], Probability[next]) = (
                            parent,
                            placeOfNode[node] - 1,
                            Probability[parent] * chance
                        );
                        next++;
                    }
                }
            }
        }

        FirstChild.AsSpan(parent).Fill(count);
    }

    public int Count => Parent.Length;

    public int[] Parent { get; }

    /// <summary>The children of a node end where those of the next begin.</summary>
    public int[] FirstChild { get; }

    /// <summary>The blocks of the graph's nodes. Many histories may pass through one.</summary>
    public List<(int Stage, int Node, int Block)> GraphBlocks { get; }

    /// <summary>By node, its index among those.</summary>
    public int[] GraphBlockOf { get; }

    public double[] Probability { get; }

    /// <summary>What both methods on such a tree refuse.</summary>
    public static string? Refusal(Problem problem) =>
        problem.IsLive ? "it needs an explicit case"
        : !problem.Risk.IsNeutral && problem.Graph.ScenarioCount > 1
            ? "it maximises the mean, and the case has a risk weight"
        : problem.Portfolio is not { Zones.Count: 1, Reserves.Count: 0, Gates.Count: 0, Contracts.Count: 0 }
            ? "it needs one zone, without reserve products, gates or contracts"
        : problem.Graph.UnrolledNodeCounts.Sum() * problem.Stages[0].Blocks.Count > MostNodes
            ? $"the tree has more than {MostNodes:N0} nodes"
        : problem
            .Portfolio.Reservoirs.Select((_, r) => StorageDescent.Refusal(problem.Portfolio, r))
            .FirstOrDefault(why => why is not null);
}
