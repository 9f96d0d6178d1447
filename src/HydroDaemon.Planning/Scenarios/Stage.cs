using HydroDaemon.Planning.Cases.Horizons;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// A stage is one step of the horizon. It has blocks of hours, nodes for the possible outcomes of the uncertain series,
/// and the transitions that lead into those nodes from the stage before.
/// </summary>
internal sealed class Stage
{
    private readonly int[] successorSetByNodeBefore;

    /// <param name="transitions">A row for each node of the stage before, or one row for the first stage.</param>
    public Stage(
        IReadOnlyList<Block> blocks,
        double discount,
        IReadOnlyList<IReadOnlyDictionary<string, double[]>> nodes,
        IReadOnlyList<Branch[]> transitions
    )
    {
        Blocks = blocks;
        Hours = blocks.Sum(block => block.Hours);
        Discount = discount;
        Nodes = nodes;

        var successorSets = new List<Branch[]>();
        var setIndexByRow = new Dictionary<Branch[], int>(ArrayComparer<Branch>.Instance);
        successorSetByNodeBefore = new int[transitions.Count];
        foreach (var (nodeBefore, row) in transitions.Index())
        {
            if (!setIndexByRow.TryGetValue(row, out var setIndex))
            {
                setIndex = successorSets.Count;
                setIndexByRow.Add(row, setIndex);
                successorSets.Add(Array.FindAll(row, branch => branch.Probability > 0));
            }

            successorSetByNodeBefore[nodeBefore] = setIndex;
        }

        SuccessorSets = successorSets;
    }

    public IReadOnlyList<Block> Blocks { get; }

    public double Hours { get; }

    /// <summary>The factor by which the stage's profit is discounted to the start of the plan.</summary>
    public double Discount { get; }

    /// <summary>By node and series name, the values: one number for the whole stage, or one for each block.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double[]>> Nodes { get; }

    /// <summary>
    /// The distinct rows of the transition matrix into this stage, without branches of probability 0. Nodes of the
    /// stage before that share a row have the same future, so a solver needs only one value function for all of them.
    /// </summary>
    public IReadOnlyList<Branch[]> SuccessorSets { get; }

    /// <summary>The stage's place in the calendar, or null in an explicit case.</summary>
    public Interval? Time { get; init; }

    /// <summary>Whether the blocks follow each other in time, so that levels are checked after each of them.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>Whether a simulation keeps the flows of each block, and not only their sum.</summary>
    public bool KeepsBlockFlows { get; init; }

    /// <summary>
    /// Whether a stage of the case's own calendar ends with this one. It is false for most days of the near term.
    /// </summary>
    public bool EndsCalendarStage { get; init; } = true;

    /// <summary>Whether the stage ends at a midnight of the near term, for which targets and cuts are published.</summary>
    public bool EndsNearTermDay { get; init; }

    /// <summary>The factor on the weight of a nested CVaR over this stage's nodes.</summary>
    public double RiskWeightFactor { get; init; } = 1;

    /// <summary>The transitions into a stage in which each node of the stage before goes on for certain.</summary>
    public static Branch[][] KeepingEachNode(int nodeCount) =>
        [.. Enumerable.Range(0, nodeCount).Select(Branch[] (node) => [new Branch(node, Probability: 1)])];

    /// <summary>Copies the stage with other blocks of the same hours, and with one node that is certain.</summary>
    public Stage WithCertainNode(IReadOnlyList<Block> blocks, IReadOnlyDictionary<string, double[]> node)
    {
        Branch[] certainTransition = [new Branch(Node: 0, Probability: 1)];
        return new Stage(blocks, Discount, [node], [certainTransition])
        {
            Time = Time,
            IsOrdered = IsOrdered,
            EndsCalendarStage = EndsCalendarStage,
        };
    }

    /// <summary>The index in <see cref="SuccessorSets"/> of the nodes that can follow a node.</summary>
    /// <param name="nodeBefore">A node of the stage before, or 0 if this is the first stage.</param>
    public int SuccessorSetIndexOf(int nodeBefore) => successorSetByNodeBefore[nodeBefore];

    /// <summary>The nodes of this stage that can follow a node, with their conditional probabilities.</summary>
    /// <param name="nodeBefore">A node of the stage before, or 0 if this is the first stage.</param>
    public Branch[] SuccessorsOf(int nodeBefore) => SuccessorSets[SuccessorSetIndexOf(nodeBefore)];

    /// <summary>The mean of a value that is given for each block, weighted by the blocks' hours.</summary>
    public double AverageOverHours(double[] valueByBlock) =>
        valueByBlock.Zip(Blocks, (value, block) => value * block.Hours).Sum() / Hours;

    /// <summary>
    /// Carries weights along the branches, from the nodes of the stage before to those of this stage.
    /// </summary>
    /// <param name="before">The weight of each node of the stage before.</param>
    /// <param name="factor">
    /// What a branch multiplies a weight by. The default is its probability, which turns the probabilities of one stage
    /// into those of the next. A factor of 1 counts the histories that lead to each node.
    /// </param>
    public double[] PropagateWeights(double[] before, Func<Branch, double>? factor = null)
    {
        var weights = new double[Nodes.Count];
        for (var nodeBefore = 0; nodeBefore < before.Length; nodeBefore++)
        {
            foreach (var branch in SuccessorsOf(nodeBefore))
            {
                var branchFactor = factor is null ? branch.Probability : factor(branch);
                weights[branch.Node] += before[nodeBefore] * branchFactor;
            }
        }

        return weights;
    }
}
