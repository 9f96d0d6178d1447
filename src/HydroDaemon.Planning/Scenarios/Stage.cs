using System.Collections.ObjectModel;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Scenarios;

/// <summary>Reserve that is no longer a decision.</summary>
/// <param name="Price">What it is paid, once an auction has said so.</param>
internal readonly record struct HeldReserve(double Mw, double? Price);

/// <summary>Hours of a stage that are alike, and are operated alike.</summary>
internal sealed record Block(double Hours, LocalDate Date)
{
    /// <summary>By machine, what an outage leaves of it.</summary>
    public IReadOnlyDictionary<string, double> AvailableMw { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>By product, the reserve whose gate has closed. A product that is not listed is open.</summary>
    public IReadOnlyDictionary<int, HeldReserve> HeldReserves { get; init; } =
        ReadOnlyDictionary<int, HeldReserve>.Empty;

    /// <summary>For each of the stage's marks, the share of the block's hours that is over by then.</summary>
    public IReadOnlyList<double> ElapsedShareByTargetTime { get; init; } = [];
}

internal sealed class Stage
{
    private readonly int[] fanOfNodeBefore;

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
        var distinct = new OrderedDictionary<Branch[], int>(ArrayComparer<Branch>.Instance);
        fanOfNodeBefore =
        [
            .. transitions.Select(row => distinct.TryAdd(row, 0, out var index) ? distinct.Count - 1 : index),
        ];
        SuccessorSets = [.. distinct.Keys.Select(row => Array.FindAll(row, branch => branch.Probability > 0))];
    }

    public IReadOnlyList<Block> Blocks { get; }

    public double Hours { get; }

    /// <summary>The weight of the stage's profit.</summary>
    public double Discount { get; }

    /// <summary>For each node its series: one number for the stage, or one for each block.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, double[]>> Nodes { get; }

    /// <summary>The different ways into this stage. Nodes of the stage before that share a fan have the same future.</summary>
    public IReadOnlyList<Branch[]> SuccessorSets { get; }

    /// <summary>When the stage is, in a live case.</summary>
    public Interval? Time { get; init; }

    /// <summary>The instants inside the stage for which a target is wanted.</summary>
    public IReadOnlyList<Instant> TargetTimes { get; init; } = [];

    /// <param name="nodeBefore">0 before the first stage.</param>
    public int SuccessorSetIndexOf(int nodeBefore) => fanOfNodeBefore[nodeBefore];

    public Branch[] SuccessorsOf(int nodeBefore) => SuccessorSets[SuccessorSetIndexOf(nodeBefore)];

    /// <summary>By node, what reaches it of the weights of the nodes before: by default its chance.</summary>
    public double[] PropagateWeights(double[] before, Func<Branch, double>? factor = null)
    {
        var chances = new double[Nodes.Count];
        for (var node = 0; node < before.Length; node++)
        {
            foreach (var branch in SuccessorsOf(node))
            {
                chances[branch.Node] += before[node] * (factor?.Invoke(branch) ?? branch.Probability);
            }
        }

        return chances;
    }
}
