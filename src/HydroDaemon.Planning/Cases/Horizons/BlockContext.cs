using NodaTime;

namespace HydroDaemon.Planning.Cases.Horizons;

/// <summary>A block context names one block of one node, which is all that a parameter can depend on.</summary>
/// <param name="Stage">The index of the stage.</param>
/// <param name="Block">The index of the block within the stage.</param>
/// <param name="Date">The local day on which the block's hours start. It has no meaning in an explicit case.</param>
/// <param name="Series">The node's series by name: one number for the whole stage, or one for each block.</param>
internal readonly record struct BlockContext(
    int Stage,
    int Block,
    LocalDate Date,
    IReadOnlyDictionary<string, double[]> Series
);
