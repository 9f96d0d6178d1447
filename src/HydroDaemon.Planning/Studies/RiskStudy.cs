using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Studies;

/// <summary>A risk study shows how a case's profit is spread, and what caution and information are worth.</summary>
/// <remarks>The risk figures are those of Abgottspon's chapter 6.</remarks>
/// <param name="Profit">Under the case's own plan.</param>
/// <param name="Percentiles">Of that profit, in the middle of each hundredth of the scenarios.</param>
/// <param name="Frontier">By rising weight of the CVaR.</param>
internal sealed record RiskStudy(
    ProfitDistribution Profit,
    double[] Percentiles,
    IReadOnlyList<FrontierPoint> Frontier,
    InformationValue Information
)
{
    /// <param name="inputs">Null for an explicit case.</param>
    /// <param name="weights">The weights of the CVaR to plan for, besides 0 and the case's own.</param>
    /// <param name="scenarios">How many to follow for the values of information; null for some seconds' work.</param>
    /// <param name="progress">Is called after each weight.</param>
    public static RiskStudy Run(
        Case planningCase,
        PlanningInputs? inputs,
        IEnumerable<double> weights,
        int? scenarios,
        SolveOptions options,
        Action progress
    ) => new RiskStudyRunner(planningCase, inputs, options).Run(weights, scenarios, progress);
}

/// <summary>A frontier point describes the whole horizon's profit under the plan for one weight of the CVaR.</summary>
/// <param name="ValueAtRisk">The profit that the worst share α of the scenarios does not exceed.</param>
/// <param name="Cvar">The mean profit in those scenarios.</param>
/// <param name="IsEfficient">
/// Whether no other weight is better in one of mean and CVaR, and as good in the other.
/// </param>
internal sealed record FrontierPoint(
    double Weight,
    double ExpectedProfit,
    double StandardDeviation,
    double ValueAtRisk,
    double Cvar,
    bool IsEfficient = true
);
