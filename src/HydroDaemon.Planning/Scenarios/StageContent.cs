namespace HydroDaemon.Planning.Scenarios;

/// <summary>Holds the blocks of a live stage, and the values that its nodes have in them.</summary>
/// <param name="Nodes">By node and series name, the value in each block.</param>
/// <param name="IsOrdered">Whether the blocks follow each other in time.</param>
/// <param name="KeepsBlockFlows">Whether a plan needs to know what happens in each block.</param>
internal sealed record StageContent(
    IReadOnlyList<Block> Blocks,
    IReadOnlyList<IReadOnlyDictionary<string, double[]>> Nodes,
    bool IsOrdered,
    bool KeepsBlockFlows
);
