using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>
/// Every history of a graph, a block at a time, as arrays. Node 0 is the moment before the first block.
/// Parents come before their children, and the children of a node stand together.
/// </summary>
internal sealed class HourTree
{
    private const double MostNodes = 5e6;

    /// <param name="fan">The way into the first stage.</param>
    public HourTree(ScenarioGraph graph, int firstStage = 0, Branch[]? fan = null)
    {
        var (parents, places, chances, firsts) = (new List<int> { -1 }, new List<int> { -1 }, new List<double> { 1 }, new List<int>());
        foreach (var (t, stage) in graph.Stages.Index().Skip(firstStage))
        {
            for (var block = 0; block < stage.Blocks.Count; block++)
            {
                var placeOfNode = new int[stage.Nodes.Count];
                for (int parent = firsts.Count, end = parents.Count; parent < end; parent++)
                {
                    firsts.Add(parents.Count);
                    var before = parent == 0 ? 0 : Places[places[parent]].Node;
                    foreach (var (node, chance) in block > 0 ? [new Branch(before, 1)] : parent == 0 ? fan ?? stage.Fans[0] : stage.After(before).AsSpan())
                    {
                        if (placeOfNode[node] == 0)
                        {
                            Places.Add((t, node, block));
                            placeOfNode[node] = Places.Count;
                        }

                        parents.Add(parent);
                        places.Add(placeOfNode[node] - 1);
                        chances.Add(chances[parent] * chance);
                    }
                }
            }
        }

        (Parent, Place, Probability) = ([.. parents], [.. places], [.. chances]);
        FirstChild = [.. firsts, .. Enumerable.Repeat(parents.Count, parents.Count + 1 - firsts.Count)];
    }

    public int Count => Parent.Length;

    public int[] Parent { get; }

    /// <summary>The children of a node end where those of the next begin.</summary>
    public int[] FirstChild { get; }

    /// <summary>The blocks of the graph's nodes. Many histories may pass through one.</summary>
    public List<(int Stage, int Node, int Block)> Places { get; } = [];

    /// <summary>By node, its index among those.</summary>
    public int[] Place { get; }

    public double[] Probability { get; }

    /// <summary>What both methods on such a tree refuse.</summary>
    public static string? Refusal(Problem problem) =>
        problem.IsLive ? "it needs an explicit case"
        : !problem.Risk.IsNeutral && problem.Graph.Scenarios > 1 ? "it maximises the mean, and the case has a risk weight"
        : problem.Portfolio is not { Zones.Count: 1, Reserves.Count: 0, Gates.Count: 0, Contracts.Count: 0 }
            ? "it needs one zone, without reserve products, gates or contracts"
        : problem.Graph.UnrolledNodes.Sum() * problem.Stages[0].Blocks.Count > MostNodes ? $"the tree has more than {MostNodes:N0} nodes"
        : problem.Portfolio.Reservoirs.Select((_, r) => StorageDescent.Refusal(problem.Portfolio, r)).FirstOrDefault(why => why is not null);
}
