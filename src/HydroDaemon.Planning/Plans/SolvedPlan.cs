using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans;

/// <summary>
/// A solved plan keeps the work behind a plan, so that bids and studies can ask further questions of it.
/// </summary>
/// <param name="Simulation">The paths from which the plan's figures were made.</param>
/// <param name="RandomStreams">The streams that drew those paths. Another simulation with them draws alike.</param>
/// <param name="Live">The live problem from which the problem was made, or null for an explicit case.</param>
internal sealed record SolvedPlan(
    Plan Plan,
    Problem Problem,
    IPolicy Policy,
    Simulation Simulation,
    RandomStreams RandomStreams,
    LiveProblem? Live
)
{
    /// <summary>
    /// The most that a MWh can be worth in this problem. A marginal value far above it holds a penalty.
    /// </summary>
    public double MaxPricePerMwh =>
        Penalties.MaxPricePerMwh(Problem.Portfolio, Problem.Graph, Problem.Portfolio.ComputeEnergyEquivalents());
}
