using HydroDaemon.Planning.Solvers.Heads;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>Holds what a solution does in one node.</summary>
/// <param name="Objective">The node's discounted profit, less its penalties.</param>
/// <param name="Flows">
/// The flow vector of each block, one after the other, if the problem needs those. Otherwise one for the stage.
/// </param>
/// <param name="Prices">By zone, the mean over the hours of what one more MWh costs there.</param>
internal sealed record NodeOperation(double Objective, double[] Flows, double[] Prices)
{
    /// <summary>What the true heads make of it, or null if no turbine has one. The flows have the true energy.</summary>
    public HeadOperation? Heads { get; init; }
}
