namespace HydroDaemon.Planning.Cases.Horizons;

/// <summary>The horizon of an explicit case lists its own stages and scenarios, and has no calendar.</summary>
/// <param name="StageHours">The length of each stage.</param>
/// <param name="BlockShares">The share of a stage's hours that each block has, in every stage. They sum to 1.</param>
/// <param name="Chronological">
/// Whether the blocks follow each other in time, so that levels must keep their limits after every block, and not only
/// after the stage.
/// </param>
/// <param name="Discount">The discount factor per stage: the profit of stage t, from 0, counts Discount^t.</param>
/// <param name="Scenarios">For each stage, its nodes and the transitions into them.</param>
internal sealed record ExplicitHorizon(
    IReadOnlyList<double> StageHours,
    IReadOnlyList<double> BlockShares,
    bool Chronological,
    double Discount,
    IReadOnlyList<ExplicitStage> Scenarios
) : HorizonSettings;

/// <summary>An explicit stage holds the possible outcomes of one stage, and how likely they are.</summary>
/// <param name="Nodes">For each node, its series by name: one number for the stage, or one for each block.</param>
/// <param name="Transitions">
/// For each node of the stage before, its successors among these nodes. The first stage has one such row.
/// </param>
internal sealed record ExplicitStage(
    IReadOnlyList<IReadOnlyDictionary<string, double[]>> Nodes,
    IReadOnlyList<Branch[]> Transitions
);
