namespace HydroDaemon.Planning.Studies;

/// <summary>
/// These figures compare the plan with a planner who takes the worst future for certain, and plans again in each stage.
/// </summary>
/// <param name="ExpectedProfit">What that planner earns on average.</param>
/// <param name="LeadOfPlan">What the plan, neutral to risk, earns more than that.</param>
/// <param name="AssumedProfit">What the planner counts on at the start: the profit if the worst does come.</param>
/// <param name="LowestProfit">The least that the planner earns in any of the scenarios that were followed.</param>
/// <param name="LowestProfitOfPlan">The least that the plan earns in any of them.</param>
/// <param name="ViolationShare">The share of scenarios in which the planner breaks a limit that the plan keeps.</param>
internal sealed record WorstCasePlanning(
    double ExpectedProfit,
    Estimate LeadOfPlan,
    double AssumedProfit,
    double LowestProfit,
    double LowestProfitOfPlan,
    double ViolationShare
);
