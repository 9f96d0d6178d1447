using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Stages of nodes with sparse transitions. Trees, lattices and recombining trees are shapes of it.</summary>
internal sealed class ScenarioGraph
{
    private readonly double[][] probabilities;

    public ScenarioGraph(IReadOnlyList<Stage> stages)
    {
        Stages = stages;
        probabilities = Propagate(branch => branch.Probability);
        UnrolledNodeCounts = [.. Propagate(_ => 1).Select(ways => ways.Sum())];
    }

    public IReadOnlyList<Stage> Stages { get; }

    /// <summary>By stage, the number of different histories. Not an integer type, which a lattice would overflow.</summary>
    public IReadOnlyList<double> UnrolledNodeCounts { get; }

    public double ScenarioCount => UnrolledNodeCounts[^1];

    /// <summary>Whether a policy can be followed through every scenario.</summary>
    public bool IsEnumerable => ScenarioCount == 1 || ScenarioCount * Stages.Count <= 250_000;

    public static ScenarioGraph FromExplicitHorizon(ExplicitHorizon outlook) =>
        new([
            .. outlook.Scenarios.Select(
                (given, t) =>
                    new Stage(
                        [.. outlook.BlockShares.Select(share => new Block(share * outlook.StageHours[t], default))],
                        Math.Pow(outlook.Discount, t),
                        given.Nodes,
                        given.Transitions
                    )
            ),
        ]);

    public double NodeProbability(int stage, int node) => probabilities[stage][node];

    public BlockContext ContextAt(int stage, int node, int block) =>
        new(stage, block, Stages[stage].Blocks[block].Date, Stages[stage].Nodes[node]);

    /// <summary>The mean of a value over the nodes of a stage.</summary>
    public double ExpectedValueOf(Parameter value, int stage, int block)
    {
        double sum = 0;
        for (var node = 0; node < probabilities[stage].Length; node++)
        {
            sum += probabilities[stage][node] * value.ValueAt(ContextAt(stage, node, block));
        }

        return sum;
    }

    /// <summary>The greatest of a value over the nodes of a stage.</summary>
    public double MaxValueOf(Parameter value, int stage, int block)
    {
        var highest = double.NegativeInfinity;
        for (var node = 0; node < (value is SeriesParameter ? probabilities[stage].Length : 1); node++)
        {
            highest = Math.Max(highest, value.ValueAt(ContextAt(stage, node, block)));
        }

        return highest;
    }

    public double MaxValueOf(Parameter value) =>
        (value as ConstantParameter)?.Number
        ?? Stages.SelectMany((stage, t) => stage.Blocks.Select((_, block) => MaxValueOf(value, t, block))).Max();

    private double[][] Propagate(Func<Branch, double> factor)
    {
        var result = new double[Stages.Count][];
        for (var t = 0; t < Stages.Count; t++)
        {
            result[t] = Stages[t].PropagateWeights(t == 0 ? [1] : result[t - 1], factor);
        }

        return result;
    }
}
