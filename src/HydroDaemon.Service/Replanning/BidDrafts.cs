using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Alerts;

namespace HydroDaemon.Service.Replanning;

/// <summary>Makes the document of a bid, with the warnings that a trader should see.</summary>
internal static class BidDrafts
{
    public static BidDocument Create(Bid bid, int revision, SolvedPlan solved, long sequence, SolveOptions options)
    {
        var (planningCase, plan) = (solved.Live!.Case, solved.Plan.Live!);
        var messages = new PlanPublications(planningCase, plan, sequence);
        var warnings = AlertConditions
            .ListAtPlanningTime(planningCase, PlanDocument.Of(solved.Plan, planningCase.Currency))
            .Select(concern => concern.Text)
            .Concat(
                bid.Ladders.Where(ladder =>
                        ladder is { Pricing: Pricing.PayAsBid, PastResultCount: < 10, Steps.Count: > 0 }
                    )
                    .DistinctBy(ladder => ladder.Product)
                    .Select(ladder =>
                        $"Only {ladder.PastResultCount} past results of '{ladder.Product}' are known, so its prices and chances are rough."
                    )
            )
            .Concat(
                planningCase
                    .Portfolio.Reserves.Where(product =>
                        bid.Ladders.Any(ladder => ladder.Product == product.Name && ladder.MaxMw > 0)
                    )
                    .SelectMany(product => CallDoubts(planningCase.Portfolio, product))
            )
            .Concat(
                solved.Policy.IsExpensiveToSimulate && !planningCase.Risk.IsNeutral
                    ?
                    [
                        "The changes of the expected profit are those of the risk-weighted objective, and those of the CVaR come from a small sample.",
                    ]
                    : []
            );
        return new BidDocument(
            BidDocument.CreateId(planningCase.Name, bid.GateClosure),
            revision,
            planningCase.Name,
            planningCase.Currency,
            planningCase.Live.TimeZone.Id,
            plan.At,
            messages.PlanId,
            bid.GateClosure,
            [.. bid.Ladders.Select(LadderJson.Of)],
            [.. BidOutcome.Evaluate(bid, solved, options).Select(BidOutcomeJson.Of)],
            planningCase.Risk.Alpha,
            messages.GetInputFreshness(),
            [.. warnings]
        );
    }

    // The plan keeps room on the machines. It does not follow a call through the river or the grid.
    private static IEnumerable<string> CallDoubts(Portfolio portfolio, ReserveProduct product) =>
        from turbine in product.Turbines.Select(index => portfolio.Turbines[index])
        let doubt = portfolio.Reservoirs[turbine.From].IsIntake ? "has no lake, so the river must bring the water"
        : portfolio.Zones[turbine.Zone].MaxSellMw is { } most
        && !(
            most is ConstantParameter limit
            && limit.Number >= portfolio.Turbines.Where(one => one.Zone == turbine.Zone).Sum(one => one.MaxMw.MaxValue)
        )
            ? "lies behind maxSellMw, so the connection must have room"
        : null
        where product.UpFactor > 0 && doubt is not null
        select $"'{turbine.Name}' {doubt} for a call of '{product.Name}'. The ladder does not check that; limit it with maxMw.";
}
