using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Plans;

/// <summary>A plan with the work behind it, which bids and studies ask further questions of.</summary>
/// <param name="Live">Null for an explicit case.</param>
internal sealed record SolvedPlan(
    Plan Plan,
    Problem Problem,
    IPolicy Policy,
    Simulation Simulation,
    RandomStreams RandomStreams,
    LiveProblem? Live
)
{
    /// <summary>What no MWh is worth more than. A figure far above it holds a penalty.</summary>
    public double MaxPricePerMwh =>
        Penalties.MaxPricePerMwh(Problem.Portfolio, Problem.Graph, Problem.Portfolio.ComputeEnergyEquivalents());
}
