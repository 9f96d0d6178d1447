using HydroDaemon.Files.Bids;
using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Formats.Released;
using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Service.Alerts;

namespace HydroDaemon.Service.Replanning;

/// <summary>Makes the document of a bid, with the warnings that a trader should see.</summary>
internal static class BidDrafts
{
    // With fewer past results than this, the spread of a pay-as-bid auction's prices is mostly assumed.
    private const int MinPastResults = 10;

    private const string SmallSampleWarning =
        "The changes of the expected profit are those of the risk-weighted objective, "
        + "and those of the CVaR come from a small sample.";

    /// <param name="sequence">The sequence number of the plan behind the bid.</param>
    public static BidDocument Create(Bid bid, int revision, SolvedPlan solved, long sequence, SolveOptions options)
    {
        var planningCase = solved.Live!.Case;
        var plan = solved.Plan.Live!;
        var outcomes = BidOutcome.Evaluate(bid, solved, options);
        return new BidDocument(
            BidDocument.CreateId(planningCase.Name, bid.GateClosure),
            revision,
            planningCase.Name,
            planningCase.Currency,
            planningCase.Live.TimeZone.Id,
            PreparedAt: plan.At,
            PlanId: PublicationIds.Create(planningCase.Name, plan.At, sequence),
            Deadline: bid.GateClosure,
            Ladders: [.. bid.Ladders.Select(LadderJson.Of)],
            Outcomes: [.. outcomes.Select(BidOutcomeJson.Of)],
            planningCase.Risk.Alpha,
            PlanPublications.ListInputFreshness(plan),
            ListWarnings(bid, solved)
        )
        {
            OwnerShare = planningCase.Portfolio.PartialShare,
        };
    }

    private static List<string> ListWarnings(Bid bid, SolvedPlan solved)
    {
        var planningCase = solved.Live!.Case;
        var document = PlanDocument.FromPlan(solved.Plan, planningCase.Currency);
        var warnings = PlanAlertConditions.ListAtPlanningTime(planningCase, document).ConvertAll(alert => alert.Text);
        warnings.AddRange(WarnOfFewResults(bid));
        warnings.AddRange(WarnOfUncheckedCalls(bid, planningCase.Portfolio));
        if (solved.Policy.IsExpensiveToSimulate && !planningCase.Risk.IsNeutral)
        {
            warnings.Add(SmallSampleWarning);
        }

        return warnings;
    }

    private static IEnumerable<string> WarnOfFewResults(Bid bid) =>
        bid
            .Ladders.Where(ladder => ladder is { Pricing: Pricing.PayAsBid, Steps.Count: > 0 })
            .Where(ladder => ladder.PastResultCount < MinPastResults)
            .DistinctBy(ladder => ladder.Product)
            .Select(ladder =>
                $"Only {ladder.PastResultCount} past results of '{ladder.Product}' are known, "
                + "so its prices and chances are rough."
            );

    // The plan keeps room on the machines. It does not follow a call through the river or the grid.
    private static IEnumerable<string> WarnOfUncheckedCalls(Bid bid, Portfolio portfolio)
    {
        foreach (var product in portfolio.Reserves.Where(product => product.UpFactor > 0))
        {
            if (!bid.Ladders.Any(ladder => ladder.Product == product.Name && ladder.MaxMw > 0))
            {
                continue;
            }

            foreach (var turbine in product.Turbines.Select(index => portfolio.Turbines[index]))
            {
                if (FindObstacleToCall(turbine, portfolio) is { } obstacle)
                {
                    yield return $"'{turbine.Name}' {obstacle} for a call of '{product.Name}'. "
                        + "The ladder does not check that; limit it with maxMw.";
                }
            }
        }
    }

    private static string? FindObstacleToCall(Turbine turbine, Portfolio portfolio)
    {
        if (portfolio.Reservoirs[turbine.From].IsIntake)
        {
            return "has no lake, so the river must bring the water";
        }

        if (portfolio.Zones[turbine.Zone].MaxSellMw is not { } maxSellMw)
        {
            return null;
        }

        var turbinesInZone = portfolio.Turbines.Where(other => other.Zone == turbine.Zone);
        var totalMw = turbinesInZone.Sum(other => other.MaxMw.MaxValue);
        var alwaysHasRoom = maxSellMw is ConstantParameter limit && limit.Number >= totalMw;
        return alwaysHasRoom ? null : "lies behind maxSellMw, so the connection must have room";
    }
}
