using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Cases;

/// <summary>An investment says what a case's plant costs, and on what terms its value is judged.</summary>
/// <param name="Cost">The cost of building the plant.</param>
/// <param name="CostPerYear">The fixed cost of keeping it for a year.</param>
/// <param name="Rates">The yearly discount rates to judge it at, as shares. The first is the base case.</param>
/// <param name="Lifetimes">The lifetimes to judge it over, in years. The first is the base case.</param>
/// <param name="Support">What its renewable plant is paid besides the market, if anything.</param>
/// <param name="WindFactor">
/// The factor by which the wind power in the market is taken to have grown. It moves the prices; 1 leaves them alone.
/// </param>
internal sealed record Investment(
    double Cost,
    double CostPerYear,
    IReadOnlyList<double> Rates,
    IReadOnlyList<double> Lifetimes,
    RenewableSupport? Support,
    double WindFactor
)
{
    /// <summary>A plant that costs nothing, with the default rates and lifetime.</summary>
    public static readonly Investment None = new(
        Cost: 0,
        CostPerYear: 0,
        Rates: [0.08, 0.05, 0.1],
        Lifetimes: [25],
        Support: null,
        WindFactor: 1
    );
}
