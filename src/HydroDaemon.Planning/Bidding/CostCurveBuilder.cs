using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Reserves;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Deliveries;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;

namespace HydroDaemon.Planning.Bidding;

/// <summary>A cost curve has a point for each size of a lot that can be held, by rising MW from 0 on.</summary>
/// <param name="Costs">Beside the worst award of the other lots.</param>
/// <param name="CostsAlone">If no other lot wins.</param>
internal sealed record CostCurve(List<CostPoint> Costs, List<CostPoint> CostsAlone);

/// <summary>Computes the opportunity cost of a lot at a number of sizes, and finds how much can be held.</summary>
/// <remarks>
/// Let V(s, a, q) be the best objective in valuation s when the earlier lots are awarded a and this lot q MW, none of
/// them paid. The cost of q is the most that it loses in any of these situations:
/// <code>
/// loss(q) = max over s and a of  V(s, a, 0) − V(s, a, q)
/// cost(q) = loss(q) · openHours / discountedHours
/// </code>
/// The objective is discounted to the start of the plan, and the ratio of the hours turns it into money at the time of
/// delivery. A size is left out if it cannot be held beside some award, or if its loss is so high that it must hold a
/// penalty. The curve ends before the first size that breaks a limit by the end of the delivery.
/// </remarks>
/// <param name="valuations">The main valuation first. All have the same lots.</param>
internal sealed class CostCurveBuilder(SolvedPlan solved, LotValuation[] valuations, SolveOptions options)
{
    // Each size is solved under each earlier award. These budgets trade the fineness of the curve against time.
    private const int MaxSizes = 128;
    private const int MaxPlansPerValuation = 500;
    private const int SizesForExpensivePolicy = 5;

    // The paths on which a size is checked for broken limits. More of them find rarer droughts, and take longer.
    private const int CheckedPaths = 240;
    private const int CheckedPathsForExpensivePolicy = 24;

    // Two plans that break the same limits differ a little in their penalties through the solver's noise. So a penalty
    // counts as higher only beyond this factor, plus the highest price of this much energy.
    private const double PenaltyNoiseFactor = 1.001;
    private const double PenaltyNoiseMwh = 1e-4;

    private readonly Portfolio portfolio = solved.Live!.Case.Portfolio;
    private readonly LotValuation mainValuation = valuations[0];
    private readonly double maxPricePerMwh = solved.MaxPricePerMwh;

    /// <param name="lot">The index into the valuations' lots.</param>
    /// <param name="range">The sizes that the lot may have.</param>
    /// <param name="earlierAwards">
    /// What the lots before this one may win: nothing first, and the greatest award last.
    /// </param>
    public CostCurve BuildCurve(int lot, OfferRange range, List<double[]> earlierAwards)
    {
        var sizesMw = ChooseSizes(lot, range, earlierAwards.Count);
        var trials = SolveSizes(lot, sizesMw, earlierAwards);
        var baseline = trials[0];

        var candidates = new List<CostedTrial>();
        foreach (var trial in trials.Skip(1))
        {
            if (
                FindMaxLoss(baseline.AllPlans, trial.AllPlans) is { } loss
                && loss <= MaxLossWithoutPenalty(lot, range, trial.Mw)
            )
            {
                var toDeliveryTime = mainValuation.OpenHoursOf(lot) / range.DiscountedHours;
                var lossAlone = FindMaxLoss(baseline.PlansAlone, trial.PlansAlone) ?? loss;
                candidates.Add(new CostedTrial(trial, loss * toDeliveryTime, lossAlone * toDeliveryTime));
            }
        }

        var deliverable = candidates[..CountDeliverable(lot, baseline, candidates)];
        var nothing = new CostPoint(Mw: 0, Cost: 0);
        return new CostCurve(
            [nothing, .. deliverable.Select(candidate => new CostPoint(candidate.Trial.Mw, candidate.Cost))],
            [nothing, .. deliverable.Select(candidate => new CostPoint(candidate.Trial.Mw, candidate.CostAlone))]
        );
    }

    /// <summary>Chooses 0, sizes spread evenly over the range, and the plan's own size, in rising order.</summary>
    private double[] ChooseSizes(int lot, OfferRange range, int awardCount)
    {
        var count = Math.Min(MaxSizes, MaxPlansPerValuation / awardCount);
        if (mainValuation.Policy.IsExpensiveToSimulate)
        {
            count = awardCount == 1 || mainValuation.IsWindow ? SizesForExpensivePolicy : SizesForExpensivePolicy / 2;
        }

        var plannedMw = Math.Min(range.MaxMw, range.RoundDown(mainValuation.PlannedMw[lot]));
        return [.. range.SpreadSizes(count).Append(plannedMw).Distinct().Order()];
    }

    private List<SizeTrial> SolveSizes(int lot, double[] sizesMw, List<double[]> earlierAwards)
    {
        // Each valuation solves all combinations in one call, which makes their values comparable with each other.
        var awards = sizesMw.SelectMany(mw => earlierAwards.Select(award => award.WithLotAt(lot, mw))).ToList();
        var plansByValuationAndSize = Array.ConvertAll(valuations, valuation =>
            valuation.PlansUnder(awards).Chunk(earlierAwards.Count).ToList()
        );

        var trials = new List<SizeTrial>();
        foreach (var (size, mw) in sizesMw.Index())
        {
            trials.Add(new SizeTrial(mw, Array.ConvertAll(plansByValuationAndSize, plansBySize => plansBySize[size])));
        }

        return trials;
    }

    /// <summary>
    /// Finds the most that a size loses against holding nothing, over the situations that are feasible without it.
    /// Returns null if it cannot be held in one of them, or if there are none.
    /// </summary>
    private static double? FindMaxLoss(
        IEnumerable<ConditionalPlan?> plansWithout,
        IEnumerable<ConditionalPlan?> plansWith
    )
    {
        var losses = new List<double>();
        foreach (var (planWithout, planWith) in plansWithout.Zip(plansWith))
        {
            if (planWithout is null)
            {
                continue;
            }

            if (planWith is null)
            {
                return null;
            }

            losses.Add(planWithout.Value - planWith.Value);
        }

        return losses.Count > 0 ? losses.Max() : null;
    }

    /// <summary>
    /// Bounds what a size can lose in money. A greater loss is the penalty for a limit that breaks at some later time.
    /// </summary>
    /// <remarks>
    /// Reserve moves the output by at most its MW in each direction plus the turbines' minimum loads, and it stops the
    /// other half of a reversible machine. Each MWh that is moved loses at most the span from the highest price to its
    /// negative.
    /// </remarks>
    private double MaxLossWithoutPenalty(int lot, OfferRange range, double mw)
    {
        var product = portfolio.Reserves[mainValuation.Lots[lot].Product];
        var minLoadMw = product.Turbines.Sum(turbine => portfolio.Turbines[turbine].MinMw);
        var maxMovedMw = (2 * mw) + minLoadMw + SumStoppedMw(product);
        var maxLossPerMwh = 2 * maxPricePerMwh;
        return maxLossPerMwh * range.DiscountedHours * maxMovedMw;
    }

    /// <summary>
    /// The capacity of the pumps and turbines that stand still while their other halves hold a product.
    /// </summary>
    private double SumStoppedMw(ReserveProduct product)
    {
        var pumps = product.Turbines.SelectMany(portfolio.PumpsThatReverse);
        var turbines = product.Pumps.Select(pump => portfolio.Pumps[pump].ReversibleTurbine).OfType<int>();
        var graph = mainValuation.Problem.Graph;
        return pumps.Sum(pump => graph.MaxValueOf(portfolio.Pumps[pump].MaxMw))
            + turbines.Sum(turbine => graph.MaxValueOf(portfolio.Turbines[turbine].MaxMw));
    }

    /// <summary>Counts the candidates, from the smallest on, that break no more limits than holding nothing.</summary>
    private int CountDeliverable(int lot, SizeTrial baseline, List<CostedTrial> candidates)
    {
        var baselinePenalties = new Lazy<double[]>(() => SimulatePenalties(lot, baseline));

        // Each check is a simulation, so the largest size is tried first. If it fails, bisection finds the first size
        // that does, on the assumption that all sizes above a failing one fail too.
        var largest = candidates.Count - 1;
        if (candidates.Count == 0 || !BreaksMoreLimits(largest))
        {
            return candidates.Count;
        }

        return Search.FirstIndexWhere(largest, BreaksMoreLimits);

        bool BreaksMoreLimits(int candidate)
        {
            var penalties = SimulatePenalties(lot, candidates[candidate].Trial);
            return penalties.Zip(baselinePenalties.Value, IsClearlyHigher).Contains(true);
        }
    }

    private bool IsClearlyHigher(double penalty, double baselinePenalty) =>
        penalty > (PenaltyNoiseFactor * baselinePenalty) + (PenaltyNoiseMwh * maxPricePerMwh);

    /// <summary>By valuation, the mean penalty of holding a size beside the greatest of the earlier awards.</summary>
    private double[] SimulatePenalties(int lot, SizeTrial trial)
    {
        var penalties = new double[valuations.Length];
        foreach (var (i, valuation) in valuations.Index())
        {
            if (trial.Plans[i][^1] is { } plan)
            {
                penalties[i] = SimulatePenaltyUntilDeliveryEnds(valuation, lot, plan.Policy);
            }
        }

        return penalties;
    }

    private double SimulatePenaltyUntilDeliveryEnds(LotValuation valuation, int lot, IPolicy policy)
    {
        var problem = valuation.Problem;
        var pathCount = policy.IsExpensiveToSimulate ? CheckedPathsForExpensivePolicy : CheckedPaths;
        var simulation = new Simulation(problem, policy, solved.RandomStreams, options.Parallel, pathCount);
        // In a window, a lot may take the water of one that is valued before it and delivered after it.
        var stageCount = valuation.IsWindow ? problem.Stages.Count : valuation.OfferDecisionOf(lot).LastStage + 1;
        var stages = Enumerable.Range(0, stageCount);
        return simulation.DistributionOf(path => stages.Sum(t => problem.Penalties!.CostOf(t, path.FlowsIn(t)))).Mean;
    }

    /// <summary>A trial holds the best plans with the lot at one size.</summary>
    /// <param name="Plans">By valuation and earlier award. Null where the size cannot be held.</param>
    private sealed record SizeTrial(double Mw, ConditionalPlan?[][] Plans)
    {
        public IEnumerable<ConditionalPlan?> AllPlans => Plans.SelectMany(plansByAward => plansByAward);

        /// <summary>By valuation, the plan in which no earlier lot wins.</summary>
        public IEnumerable<ConditionalPlan?> PlansAlone => Plans.Select(plansByAward => plansByAward[0]);
    }

    /// <summary>This is a trial with its opportunity cost, in money at the time of delivery.</summary>
    private sealed record CostedTrial(SizeTrial Trial, double Cost, double CostAlone);
}
