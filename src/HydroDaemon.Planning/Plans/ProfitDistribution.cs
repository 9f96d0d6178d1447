namespace HydroDaemon.Planning.Plans;

/// <summary>
/// This sums up a plan's discounted profit over the scenarios, with the end value and without penalties.
/// </summary>
/// <param name="ValueAtRisk">
/// The profit that the worst <paramref name="Alpha"/> share of scenarios does not exceed.
/// </param>
/// <param name="Cvar">The mean profit of that share.</param>
/// <param name="ScenarioCount">The number of scenarios that were simulated.</param>
/// <param name="IsSampled">Whether those are a sample, and not all that there are.</param>
internal sealed record ProfitDistribution(
    double Mean,
    double StandardDeviation,
    double P10,
    double P50,
    double P90,
    double Alpha,
    double ValueAtRisk,
    double Cvar,
    int ScenarioCount,
    bool IsSampled
)
{
    /// <summary>The distribution of no scenarios, in which every figure is 0.</summary>
    public static readonly ProfitDistribution Empty = new(0, 0, 0, 0, 0, 0, 0, 0, ScenarioCount: 0, IsSampled: false);
}
