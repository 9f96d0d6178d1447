using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>
/// A scenario graph is a list of stages, each with its nodes and the transitions into them. Trees, lattices and
/// recombining trees differ only in which transitions exist.
/// </summary>
internal sealed class ScenarioGraph
{
    // Following every scenario gives exact figures, but takes time and memory for each scenario and stage.
    private const int MaxEnumeratedSteps = 250_000;

    // By stage and node.
    private readonly double[][] nodeProbabilities;

    public ScenarioGraph(IReadOnlyList<Stage> stages)
    {
        Stages = stages;
        nodeProbabilities = PropagateFromRoot(branch => branch.Probability);
        var historyCounts = PropagateFromRoot(_ => 1);
        UnrolledNodeCounts = [.. historyCounts.Select(countByNode => countByNode.Sum())];
    }

    public IReadOnlyList<Stage> Stages { get; }

    /// <summary>
    /// By stage, the number of different histories, which is the number of nodes if the graph is unrolled into a tree.
    /// The counts of a lattice would overflow any integer type.
    /// </summary>
    public IReadOnlyList<double> UnrolledNodeCounts { get; }

    public double ScenarioCount => UnrolledNodeCounts[^1];

    /// <summary>Whether there are so few scenarios that a policy can be followed through all of them.</summary>
    public bool IsEnumerable => ScenarioCount == 1 || ScenarioCount * Stages.Count <= MaxEnumeratedSteps;

    public static ScenarioGraph FromExplicitHorizon(ExplicitHorizon horizon)
    {
        var stages = new List<Stage>();
        foreach (var (t, explicitStage) in horizon.Scenarios.Index())
        {
            Block[] blocks =
            [
                .. horizon.BlockShares.Select(share => new Block(share * horizon.StageHours[t], Date: default)),
            ];
            var discount = Math.Pow(horizon.Discount, t);
            stages.Add(new Stage(blocks, discount, explicitStage.Nodes, explicitStage.Transitions));
        }

        return new ScenarioGraph(stages);
    }

    /// <summary>The probability of reaching a node, as seen from the start of the plan.</summary>
    public double NodeProbability(int stage, int node) => nodeProbabilities[stage][node];

    /// <summary>What a <see cref="Parameter"/> needs to know to give its value in one block of one node.</summary>
    public BlockContext ContextAt(int stage, int node, int block) =>
        new(stage, block, Stages[stage].Blocks[block].Date, Stages[stage].Nodes[node]);

    /// <summary>The mean of a parameter in one block, over the nodes of its stage.</summary>
    public double ExpectedValueOf(Parameter parameter, int stage, int block)
    {
        var probabilities = nodeProbabilities[stage];
        double mean = 0;
        for (var node = 0; node < probabilities.Length; node++)
        {
            mean += probabilities[node] * parameter.ValueAt(ContextAt(stage, node, block));
        }

        return mean;
    }

    /// <summary>The maximum of a parameter in one block, over the nodes of its stage.</summary>
    public double MaxValueOf(Parameter parameter, int stage, int block)
    {
        // Only a parameter that follows a series differs between nodes.
        var nodesToCheck = parameter is SeriesParameter ? nodeProbabilities[stage].Length : 1;
        var max = double.NegativeInfinity;
        for (var node = 0; node < nodesToCheck; node++)
        {
            max = Math.Max(max, parameter.ValueAt(ContextAt(stage, node, block)));
        }

        return max;
    }

    /// <summary>The maximum of a parameter over all stages, nodes and blocks.</summary>
    public double MaxValueOf(Parameter parameter)
    {
        if (parameter is ConstantParameter constant)
        {
            return constant.Number;
        }

        var max = double.NegativeInfinity;
        foreach (var (t, stage) in Stages.Index())
        {
            for (var block = 0; block < stage.Blocks.Count; block++)
            {
                max = Math.Max(max, MaxValueOf(parameter, t, block));
            }
        }

        return max;
    }

    /// <summary>Whether a parameter is below 0 in any stage, node and block.</summary>
    public bool IsEverNegative(Parameter parameter)
    {
        var negated = parameter is SeriesParameter series
            ? series with
            {
                Scale = -series.Scale,
            }
            : parameter.Map(number => -number)!;
        return MaxValueOf(negated) > 0;
    }

    /// <summary>By stage and node, what arrives of a weight of 1 that each branch multiplies by its factor.</summary>
    private double[][] PropagateFromRoot(Func<Branch, double> branchFactor)
    {
        var weights = new double[Stages.Count][];
        double[] weightsBefore = [1];
        foreach (var (t, stage) in Stages.Index())
        {
            weights[t] = stage.PropagateWeights(weightsBefore, branchFactor);
            weightsBefore = weights[t];
        }

        return weights;
    }
}
