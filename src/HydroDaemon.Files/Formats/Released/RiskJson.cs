using HydroDaemon.Planning.Studies;

namespace HydroDaemon.Files.Formats.Released;

/// <summary>The profit of the whole horizon under the plan for one weight of the CVaR.</summary>
/// <param name="Efficient">Whether no other weight gives more of both the mean and the CVaR.</param>
/// <remarks>The property names in this file, and their order, are a released format.</remarks>
internal sealed record FrontierPointJson(
    double Weight,
    double ExpectedProfit,
    double StandardDeviation,
    double ValueAtRisk,
    double Cvar,
    bool Efficient = true
)
{
    public static FrontierPointJson Of(FrontierPoint point) =>
        new(
            point.Weight,
            point.ExpectedProfit,
            point.StandardDeviation,
            point.ValueAtRisk,
            point.Cvar,
            point.IsEfficient
        );
}

/// <summary>Expected profits without regard to risk, and their differences (Abgottspon, chapter 3).</summary>
/// <param name="Deterministic">Of a planner who takes the expected future for certain, and plans again in each stage.</param>
/// <param name="StochasticSolution">What the plan earns more than that.</param>
/// <param name="PerfectInformation">What knowing the scenario would earn more than the plan.</param>
/// <param name="DeterministicBreaches">The share of scenarios in which that planner breaks a limit that the plan keeps.</param>
internal sealed record InformationValueJson(
    double Plan,
    double Deterministic,
    double PerfectForesight,
    EstimateJson StochasticSolution,
    EstimateJson PerfectInformation,
    double DeterministicBreaches,
    int Scenarios,
    bool Sampled,
    WorstCasePlanningJson WorstCase
)
{
    public static InformationValueJson Of(InformationValue information) =>
        new(
            information.Plan,
            information.Deterministic,
            information.PerfectForesight,
            EstimateJson.Of(information.StochasticSolution),
            EstimateJson.Of(information.PerfectInformation),
            information.DeterministicViolationShare,
            information.Scenarios,
            information.IsSampled,
            WorstCasePlanningJson.Of(information.WorstCase)
        );
}

/// <summary>What a planner earns who takes the worst future for certain (Abgottspon, example 5.1).</summary>
/// <param name="LeadOfPlan">What the plan earns more on average.</param>
/// <param name="AssumedProfit">What the planner counts on at the start.</param>
/// <param name="LowestProfit">The least that the planner earns in the scenarios that were followed.</param>
/// <param name="Breaches">The share of scenarios in which the planner breaks a limit that the plan keeps.</param>
internal sealed record WorstCasePlanningJson(
    double ExpectedProfit,
    EstimateJson LeadOfPlan,
    double AssumedProfit,
    double LowestProfit,
    double LowestProfitOfPlan,
    double Breaches
)
{
    public static WorstCasePlanningJson Of(WorstCasePlanning planning) =>
        new(
            planning.ExpectedProfit,
            EstimateJson.Of(planning.LeadOfPlan),
            planning.AssumedProfit,
            planning.LowestProfit,
            planning.LowestProfitOfPlan,
            planning.ViolationShare
        );
}

/// <summary>A figure that may come from a sample.</summary>
/// <param name="Error">Half the 95 % confidence interval of a sample.</param>
internal sealed record EstimateJson(double Value, double Error)
{
    public static EstimateJson Of(Estimate estimate) => new(estimate.Value, estimate.Error);
}
