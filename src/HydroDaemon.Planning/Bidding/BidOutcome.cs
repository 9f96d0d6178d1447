using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>An outcome describes the plan as it would be after one result of an auction.</summary>
/// <param name="Revenue">What the award is paid, not discounted.</param>
/// <param name="ExpectedProfit">Of the whole horizon, with that pay.</param>
/// <param name="Cvar">Of the same profit.</param>
/// <param name="WaterShortageProbability">
/// That, during the delivery, the reserve falls short or all lakes behind it are down to their minimum.
/// </param>
/// <param name="Levels">One for each lake.</param>
internal sealed record BidOutcome(
    AwardScenario Awarded,
    double Revenue,
    double ExpectedProfit,
    double Cvar,
    double WaterShortageProbability,
    IReadOnlyList<LevelsAfterAward> Levels
)
{
    /// <summary>Evaluates a bid in each <see cref="AwardScenario"/>, leaving out one that repeats another.</summary>
    public static List<BidOutcome> Evaluate(Bid bid, SolvedPlan solved, SolveOptions options) =>
        Planner.UnwrapParallelErrors(() => new BidEvaluator(bid, solved, options).EvaluateOutcomes());
}

/// <summary>Says how much of each ladder an auction is supposed to award.</summary>
internal enum AwardScenario
{
    Nothing,

    /// <summary>Each ladder wins its <see cref="Ladder.PlannedMw"/>.</summary>
    AsPlanned,

    Everything,
}

/// <summary>These are the levels that a lake would have after an award.</summary>
/// <param name="Mean">By time, the mean over the scenarios.</param>
/// <param name="P10">By time, the level that a tenth of the scenarios fall below.</param>
internal sealed record LevelsAfterAward(
    string Reservoir,
    string Unit,
    IReadOnlyList<Instant> Times,
    double[] Mean,
    double[] P10
);
