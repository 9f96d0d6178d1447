using HydroDaemon.Planning.Bidding;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Series;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>
/// This strategy acts as the daemon would have. It plans with what was known at the time, bids in each auction, and
/// passes on to the scheduler only what the daemon publishes: targets, cuts and release limits.
/// </summary>
/// <param name="planningCase">The case to plan, which may differ from that of the history.</param>
/// <param name="replanInterval">How often a plan is made, even if nothing else calls for one.</param>
/// <param name="shape">Whether it plans on scenarios or on expected values.</param>
internal sealed class PlanFollower(
    HistoricalData history,
    Case planningCase,
    Interval span,
    CalendarStep replanInterval,
    GraphShape shape,
    SolveOptions options
) : IStrategy
{
    private readonly SimulatedReserveMarket market = new(history, planningCase.Portfolio, span);

    // The latest plan. Null until the first day.
    private SolvedPlan? solved;

    // Whether, since the latest plan, an auction for a week or more has gone otherwise than planned.
    private bool hasUnexpectedAward;

    public SchedulerInstructions InstructionsFor(Interval day, double[] levels)
    {
        market.ForgetDeliveriesEndedBy(day.Start);
        var auctions = market.TakeAuctionsClosingBy(day.End);

        var previousPlan = solved?.Plan.Live;
        var replans = previousPlan is null || NeedsNewPlan(previousPlan, day, auctions);
        if (replans)
        {
            solved = Planner.SolveWithPolicy(planningCase, InputsAt(day.Start, levels), options, shape);
            hasUnexpectedAward = false;
        }

        var auctionResults = BidInAuctions(auctions, day.Start, levels, isPlanNew: replans);
        var plan = solved!.Plan.Live!;
        var targetMove = replans && previousPlan is not null ? ComputeMeanTargetMove(previousPlan, plan) : null;
        return new SchedulerInstructions(CutSetsAfter(plan, day), market.ListObligations())
        {
            Targets = [.. plan.Reservoirs.Select(reservoir => reservoir.TargetAt(day.End))],
            ReleaseLimits = plan.ReleaseLimitsAt(day.End),
            WasReplanned = replans,
            TargetMove = targetMove,
            AuctionResults = auctionResults,
        };
    }

    /// <summary>A plan's cuts value all lakes together, and so are one set. A plan without lakes has none.</summary>
    private List<IReadOnlyList<Cut>> CutSetsAfter(LivePlan plan, Interval day)
    {
        if (plan.Cuts.Count == 0)
        {
            return [];
        }

        var cuts = plan.CutsAt(Instant.Min(day.End, plan.Cuts[^1].Time));
        if (plan.PriceResponses.FirstOrDefault(response => response.Time == day.End) is { } response)
        {
            var meanPrice = history.MeanOf(response.Series, day);
            cuts = cuts.ConvertAll(cut => response.ApplyTo(cut, meanPrice));
        }

        return [cuts.ConvertAll(plan.ToIndexedCut)];
    }

    /// <summary>
    /// Computes how far the targets moved on average, as a share of the reservoir, at those of the new plan's stage
    /// ends for which the old plan has a target too. Null if there are none.
    /// </summary>
    private static double? ComputeMeanTargetMove(LivePlan oldPlan, LivePlan newPlan)
    {
        var moves = new List<double>();
        foreach (var (oldLake, newLake) in oldPlan.Reservoirs.Zip(newPlan.Reservoirs))
        {
            if (oldLake.Capacity > 0)
            {
                var newTargets = newLake.Targets.Where(target => newPlan.StageEnds.Contains(target.Time));
                var distances = oldLake.Targets.Join(
                    newTargets,
                    oldTarget => oldTarget.Time,
                    newTarget => newTarget.Time,
                    (oldTarget, newTarget) => Math.Abs(newTarget.Mean - oldTarget.Mean)
                );
                moves.AddRange(distances.Select(distance => distance / oldLake.Capacity));
            }
        }

        return moves.Count > 0 ? moves.Average() : null;
    }

    private bool NeedsNewPlan(LivePlan plan, Interval day, List<Auction> auctions)
    {
        var isScheduled = replanInterval.PeriodContaining(day.Start, history.Zone).Start == day.Start;
        var hasRunOutOfCuts = plan.Cuts.All(cut => cut.Time < day.End);

        // A lot that fills a stage is valued by the plan's own policy, which must therefore be up to date.
        var bidsForWholeStage = auctions
            .SelectMany(auction => auction.Lots)
            .Any(lot => planningCase.Portfolio.Reserves[lot.Product].Period >= planningCase.Live.Step);
        return isScheduled || hasRunOutOfCuts || bidsForWholeStage || hasUnexpectedAward;
    }

    /// <summary>Bids in one auction after the other, each time knowing the results of those before.</summary>
    private List<ReserveAward> BidInAuctions(List<Auction> auctions, Instant now, double[] levels, bool isPlanNew)
    {
        var results = new List<ReserveAward>();
        foreach (var auction in auctions)
        {
            var planKnowsEverything = isPlanNew && results.Count == 0;
            var live = planKnowsEverything
                ? solved!.Live!
                : new LiveProblem(planningCase, InputsAt(now, levels), options.Parallel);
            var bid = new Bidder(solved!, live, options, shape).Prepare(auction);
            foreach (var ladder in bid.Ladders)
            {
                var award = market.ClearLadder(ladder);
                results.Add(award);
                if (award.Mw != ladder.PlannedMw && LastsAWeekOrMore(ladder))
                {
                    hasUnexpectedAward = true;
                }
            }
        }

        return results;
    }

    private bool LastsAWeekOrMore(Ladder ladder) =>
        planningCase.Portfolio.Reserves.First(product => product.Name == ladder.Product).Period >= CalendarStep.Week;

    private PlanningInputs InputsAt(Instant now, double[] levels)
    {
        var portfolio = planningCase.Portfolio;
        var measured = portfolio.Lakes.Select(lake => new MeasuredLevel(
            portfolio.Reservoirs[lake].Name,
            now,
            levels[lake]
        ));
        return history.InputsKnownAt(now) with
        {
            Levels = [.. measured],
            Awards = market.ListAwards(),
            PreviousPlan = solved?.Plan.Live,
        };
    }
}
