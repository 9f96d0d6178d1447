using HydroDaemon.Planning.Scenarios;

namespace HydroDaemon.Planning.Solvers.Benders.Tables;

/// <summary>Two neighbouring states of a section's grid.</summary>
internal sealed record GridStep(double[] Drier, double[] Wetter)
{
    public double[] Midpoint { get; } = Clustering.Centroid([Drier, Wetter]);

    public GridStep[] Halves => [new(Drier, Midpoint), new(Midpoint, Wetter)];
}
