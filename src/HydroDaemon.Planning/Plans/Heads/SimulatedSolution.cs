using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans.Heads;

/// <summary>Holds a solution with its simulation, and the problem as it was linearised for it.</summary>
internal sealed record SimulatedSolution(Problem Problem, Solution Solution, Simulation Simulation)
{
    /// <summary>What the plan's reader should know of the linearisation.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
