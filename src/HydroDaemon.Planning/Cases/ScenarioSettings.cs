using System.Collections.ObjectModel;

namespace HydroDaemon.Planning.Cases;

/// <summary>Where a series' paths, or the shapes of its hours, come from.</summary>
internal enum ModelKind
{
    Factors,
    MeanReversion,
    Arma,
    Arima,
    Garch,
    Laplace,
    Periodic,
    History,
    Levels,
}

internal enum GraphKind
{
    Lattice,
    KMeans,
    NLevel,
    Forward,
    Recombining,
}

/// <summary>How a live case builds its scenarios. A stage of the lattice has up to the product of the three counts of states as nodes.</summary>
internal sealed record ScenarioSettings(
    int Paths = 2000,
    int PriceStates = 7,
    int InflowStates = 3,
    int OtherStates = 2,
    int Seed = 0
)
{
    public GraphKind Graph { get; init; }

    /// <summary>Of a k-means lattice, in each stage.</summary>
    public int Nodes { get; init; } = 20;

    /// <summary>Of a tree, by stage. A recombining tree repeats it.</summary>
    public IReadOnlyList<int>? Branching { get; init; }

    public int Subtrees { get; init; } = 3;

    /// <summary>By series.</summary>
    public IReadOnlyDictionary<string, ModelKind> Models { get; init; } = ReadOnlyDictionary<string, ModelKind>.Empty;

    public ModelKind ModelOf(SeriesDefinition series) => Models.GetValueOrDefault(series.Name);
}

internal static class ModelKinds
{
    public static bool IsHourly(this ModelKind kind) => kind is >= ModelKind.MeanReversion and <= ModelKind.Laplace;
}
