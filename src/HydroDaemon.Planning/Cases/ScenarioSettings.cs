using System.Collections.ObjectModel;

namespace HydroDaemon.Planning.Cases;

/// <summary>Tells how simulated paths are grouped into the nodes of a scenario graph.</summary>
internal enum GraphKind
{
    /// <summary>A lattice whose stages are split by quantiles of price, then of inflow, then of the rest.</summary>
    Lattice,

    /// <summary>A lattice whose nodes are the k-means clusters of each stage (Keles 6.1.2).</summary>
    KMeans,

    /// <summary>A tree that branches into evenly spaced levels (Abgottspon 4.3).</summary>
    NLevel,

    /// <summary>A tree whose branches are chosen by forward selection of scenarios.</summary>
    Forward,

    /// <summary>A tree in which similar nodes share a subtree after each round of branching (Epe et al.).</summary>
    Recombining,
}

/// <summary>Scenario settings say how a live case simulates its series and builds a scenario graph from them.</summary>
/// <remarks>
/// A stage of a <see cref="GraphKind.Lattice"/> has up to PriceStates × InflowStates × OtherStates nodes.
/// </remarks>
/// <param name="PathCount">The number of paths that are simulated.</param>
/// <param name="PriceStates">Into how many groups a lattice splits the paths of a stage by price.</param>
/// <param name="InflowStates">Into how many groups it splits each of those by inflow.</param>
/// <param name="OtherStates">Into how many groups it splits each of those by the remaining series.</param>
/// <param name="Seed">Selects the random numbers. Another seed gives other paths from the same data.</param>
internal sealed record ScenarioSettings(
    int PathCount = 2000,
    int PriceStates = 7,
    int InflowStates = 3,
    int OtherStates = 2,
    int Seed = 0
)
{
    public GraphKind Graph { get; init; } = GraphKind.Lattice;

    /// <summary>The number of nodes in each stage of a <see cref="GraphKind.KMeans"/> lattice.</summary>
    public int NodesPerStage { get; init; } = 20;

    /// <summary>
    /// For a tree, the number of successors of a node by stage, or null for the default shape. A recombining tree
    /// repeats the list, and other trees stop branching where it ends.
    /// </summary>
    public IReadOnlyList<int>? Branching { get; init; }

    /// <summary>The number of subtrees that the nodes of a recombining tree share after each round.</summary>
    public int SubtreeCount { get; init; } = 3;

    /// <summary>The models that the case chooses, by the name of the series.</summary>
    public IReadOnlyDictionary<string, ModelKind> Models { get; init; } = ReadOnlyDictionary<string, ModelKind>.Empty;

    public ModelKind ModelOf(SeriesDefinition series) => Models.GetValueOrDefault(series.Name, ModelKind.Factors);
}
