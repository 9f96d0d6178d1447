using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers.Descent;

/// <summary>Identifies one block of one node of the scenario graph.</summary>
internal readonly record struct GraphBlock(int Stage, int Node, int Block);

/// <summary>Unrolls a scenario graph into a tree that has one node for each block of each history.</summary>
/// <remarks>
/// Node 0 is the root: the moment before the first block. The other nodes are numbered layer by layer, with one layer
/// for each block of each stage. So parents come before their children, and the children of a node are consecutive.
/// The tree branches only where a stage begins.
/// </remarks>
internal sealed class BlockTree
{
    public const int Root = 0;

    /// <summary>Stands for the parent and the graph block of the root, which has neither.</summary>
    private const int None = -1;

    /// <summary>Limits memory, since a tree and one storage on it take about 150 bytes for each node.</summary>
    private const double MaxNodes = 5e6;

    /// <param name="firstStage">The stage at which the tree starts. Earlier ones are left out.</param>
    /// <param name="firstBranches">The nodes that can occur in that stage; by default, its first successor set.</param>
    public BlockTree(ScenarioGraph graph, int firstStage = 0, Branch[]? firstBranches = null)
    {
        firstBranches ??= graph.Stages[firstStage].SuccessorSets[0];
        var count = CountNodes(graph, firstStage, firstBranches);
        var maxGraphBlocks = graph.Stages.Skip(firstStage).Sum(stage => stage.Blocks.Count * stage.Nodes.Count);
        Parent = new int[count];
        FirstChild = new int[count + 1];
        Probability = new double[count];
        GraphBlockOf = new int[count];
        GraphBlocks = new List<GraphBlock>(capacity: Math.Min(count, maxGraphBlocks));

        Parent[Root] = None;
        GraphBlockOf[Root] = None;
        Probability[Root] = 1;
        var layer = new Layer(Start: Root, End: Root + 1);
        for (var stage = firstStage; stage < graph.Stages.Count; stage++)
        {
            layer = AddFirstBlockOfStage(layer, graph, stage, firstBranches);
            for (var block = 1; block < graph.Stages[stage].Blocks.Count; block++)
            {
                layer = AddLaterBlockOfStage(layer, graph, stage, block);
            }
        }

        // The nodes of the last layer are leaves, so their ranges of children are empty.
        FirstChild.AsSpan(layer.Start).Fill(count);
    }

    /// <summary>The number of nodes, including the root.</summary>
    public int Count => Parent.Length;

    /// <summary>By node, its parent. It is −1 for the root.</summary>
    public int[] Parent { get; }

    /// <summary>By node k, its first child. Its children end just before <c>FirstChild[k + 1]</c>.</summary>
    public int[] FirstChild { get; }

    /// <summary>By node, the probability of the history that leads to it.</summary>
    public double[] Probability { get; }

    /// <summary>The blocks of the graph that can be reached, layer by layer. Many histories may share one.</summary>
    public List<GraphBlock> GraphBlocks { get; }

    /// <summary>By node, its index in <see cref="GraphBlocks"/>. It is −1 for the root.</summary>
    public int[] GraphBlockOf { get; }

    /// <summary>
    /// Why neither method that works on this tree, descent or lagrange, can solve a problem; or null.
    /// </summary>
    public static string? Refusal(Problem problem)
    {
        if (problem.IsLive)
        {
            return "it needs an explicit case";
        }

        if (!problem.Risk.IsNeutral && problem.Graph.ScenarioCount > 1)
        {
            return "it maximises the mean, and the case has a risk weight";
        }

        if (problem.Graph.UnrolledNodeCounts.Sum() * problem.Stages[0].Blocks.Count > MaxNodes)
        {
            return $"the tree has more than {MaxNodes:N0} nodes";
        }

        return Enumerable
            .Range(0, problem.Portfolio.Reservoirs.Count)
            .Select(reservoir => StorageDispatch.Refusal(problem.Portfolio, reservoir))
            .FirstOrDefault(refusal => refusal is not null);
    }

    /// <summary>The block of the graph that a node other than the root stands for.</summary>
    public GraphBlock GraphBlockAt(int node) => GraphBlocks[GraphBlockOf[node]];

    private static int CountNodes(ScenarioGraph graph, int firstStage, Branch[] firstBranches)
    {
        var historiesByGraphNode = new double[graph.Stages[firstStage].Nodes.Count];
        foreach (var branch in firstBranches)
        {
            historiesByGraphNode[branch.Node]++;
        }

        var count = 1;
        for (var stage = firstStage; stage < graph.Stages.Count; stage++)
        {
            if (stage > firstStage)
            {
                historiesByGraphNode = graph.Stages[stage].PropagateWeights(historiesByGraphNode, _ => 1);
            }

            count += graph.Stages[stage].Blocks.Count * (int)historiesByGraphNode.Sum();
        }

        return count;
    }

    /// <summary>Gives each node of a layer one child for each of its successors, and returns their layer.</summary>
    private Layer AddFirstBlockOfStage(Layer parents, ScenarioGraph graph, int stage, Branch[] firstBranches)
    {
        var graphStage = graph.Stages[stage];
        var graphBlockIndexes = new int?[graphStage.Nodes.Count];
        var child = parents.End;
        for (var parent = parents.Start; parent < parents.End; parent++)
        {
            FirstChild[parent] = child;
            var successors = parent == Root ? firstBranches : graphStage.SuccessorsOf(GraphBlockAt(parent).Node);
            foreach (var (graphNode, probability) in successors)
            {
                Parent[child] = parent;
                Probability[child] = Probability[parent] * probability;
                GraphBlockOf[child] = GetOrAddGraphBlock(new GraphBlock(stage, graphNode, Block: 0), graphBlockIndexes);
                child++;
            }
        }

        return new Layer(Start: parents.End, End: child);
    }

    /// <summary>Gives each node of a layer a single child in the same graph node, and returns their layer.</summary>
    private Layer AddLaterBlockOfStage(Layer parents, ScenarioGraph graph, int stage, int block)
    {
        var graphBlockIndexes = new int?[graph.Stages[stage].Nodes.Count];
        var child = parents.End;
        for (var parent = parents.Start; parent < parents.End; parent++)
        {
            FirstChild[parent] = child;
            Parent[child] = parent;
            Probability[child] = Probability[parent];
            GraphBlockOf[child] = GetOrAddGraphBlock(GraphBlockAt(parent) with { Block = block }, graphBlockIndexes);
            child++;
        }

        return new Layer(Start: parents.End, End: child);
    }

    /// <summary>Returns the index of a block in <see cref="GraphBlocks"/>, and lists it there if it is new.</summary>
    /// <param name="indexByGraphNode">The indexes that the current layer has been given so far.</param>
    private int GetOrAddGraphBlock(GraphBlock graphBlock, int?[] indexByGraphNode)
    {
        if (indexByGraphNode[graphBlock.Node] is { } knownIndex)
        {
            return knownIndex;
        }

        var index = GraphBlocks.Count;
        GraphBlocks.Add(graphBlock);
        indexByGraphNode[graphBlock.Node] = index;
        return index;
    }

    /// <summary>
    /// Holds the range of nodes that stand for the same block of the same stage. The end is excluded.
    /// </summary>
    private readonly record struct Layer(int Start, int End);
}
