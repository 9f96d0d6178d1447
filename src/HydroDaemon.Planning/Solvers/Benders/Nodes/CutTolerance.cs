namespace HydroDaemon.Planning.Solvers.Benders.Nodes;

/// <summary>By how much a node's program may overrate the future before another cut is loaded into it.</summary>
/// <param name="Absolute">An amount for each stage, in the unit of the cuts.</param>
/// <param name="Relative">
/// A share of the value itself, for all remaining stages together. It serves while the objective's size is unknown.
/// </param>
internal readonly record struct CutTolerance(double Absolute = 0, double Relative = 0)
{
    public double AllowedAt(double value, int stagesLeft) => Absolute + (Relative * Math.Abs(value) / stagesLeft);
}
