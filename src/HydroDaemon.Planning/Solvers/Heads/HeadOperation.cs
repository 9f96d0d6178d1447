namespace HydroDaemon.Planning.Solvers.Heads;

/// <summary>Holds what a solution does to the heads in one node.</summary>
/// <param name="Correction">What the node earns with the true heads beyond its linear objective, discounted.</param>
/// <param name="Points">By block and then by turbine, the solution's own points.</param>
internal sealed record HeadOperation(double Correction, HeadPoint[] Points);
