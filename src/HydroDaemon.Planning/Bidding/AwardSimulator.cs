using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Plans.Figures;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>An effect says what an award changes, compared with the plan's own offers at the expected price.</summary>
/// <param name="WaterShortageProbability">The probability under the award itself, and not a change.</param>
/// <param name="LevelChanges">By reservoir and reporting time.</param>
internal sealed record AwardEffect(
    double ProfitChange,
    double CvarChange,
    double WaterShortageProbability,
    LevelStatistics[][] LevelChanges
);

/// <summary>These are the mean and the 10th percentile of a level over the scenarios, or changes in them.</summary>
internal readonly record struct LevelStatistics(double Mean, double P10)
{
    public LevelStatistics Minus(LevelStatistics other) => new(Mean - other.Mean, P10 - other.P10);
}

/// <summary>Simulates one part of a bid under some awards, and compares each with the plan's own offers.</summary>
/// <param name="times">The times at which levels are reported.</param>
internal sealed class AwardSimulator(BidPart part, List<Instant> times, SolvedPlan solved, SolveOptions options)
{
    // A lake counts as empty within this share of its size above its minimum.
    private const double EmptyShare = 0.005;

    // Keeps a lot without open hours from dividing by zero.
    private const double MinHours = 1e-9;

    private readonly LotValuation valuation = part.Valuation;
    private readonly Problem problem = part.Valuation.Problem;

    /// <param name="awards">Each in MW by lot.</param>
    /// <returns>By award, its effect.</returns>
    public List<AwardEffect> SimulateEffects(List<double[]> awards)
    {
        var plans = valuation.PlansUnder([valuation.PlannedMw, .. awards]);
        var baseline = SimulateAward(plans[0], valuation.PlannedMw, ladderRevenue: null);

        var effects = new List<AwardEffect>();
        foreach (var (award, plan) in awards.Zip(plans.Skip(1)))
        {
            var figures = SimulateAward(plan, award, DiscountedLadderRevenueFor(award));
            effects.Add(Compare(figures, baseline));
        }

        return effects;
    }

    private static AwardEffect Compare(PlanStatistics awarded, PlanStatistics baseline)
    {
        var levelChanges = new List<LevelStatistics[]>();
        foreach (var (levels, baselineLevels) in awarded.Levels.Zip(baseline.Levels))
        {
            levelChanges.Add([.. levels.Zip(baselineLevels, (level, baselineLevel) => level.Minus(baselineLevel))]);
        }

        return new AwardEffect(
            awarded.MeanProfit - baseline.MeanProfit,
            awarded.Cvar - baseline.Cvar,
            awarded.WaterShortageProbability,
            [.. levelChanges]
        );
    }

    private double DiscountedLadderRevenueFor(double[] award)
    {
        var revenue = 0.0;
        foreach (var (lot, ladder) in part.Ladders.Index())
        {
            var discountedHours = valuation.OfferRanges[lot].DiscountedHours;
            revenue += ladder.RevenueFor(award[lot]) * discountedHours / Math.Max(MinHours, ladder.Hours);
        }

        return revenue;
    }

    /// <param name="ladderRevenue">What the ladders earn, in place of the plan's own pay. Null keeps that pay.</param>
    private PlanStatistics SimulateAward(ConditionalPlan? plan, double[] award, double? ladderRevenue)
    {
        if (plan is null)
        {
            throw new InvalidOperationException("An award of a ladder cannot be delivered.");
        }

        var simulation = new Simulation(problem, plan.Policy, solved.RandomStreams, options.Parallel);
        var profit = simulation.DistributionOf(path => simulation.ProfitOf(path) + ExtraRevenueOn(path, ladderRevenue));
        var revenue = ladderRevenue ?? valuation.ExpectedRevenueOf(award);
        var meanProfit = EstimateMeanProfit(plan, revenue, simulation, profit);

        // Short lots are valued without regard to risk, so they move the plan's CVaR by as much as its mean.
        var cvar = valuation.IsValuedOn(solved) ? profit.MeanOfWorst(problem.Risk.Alpha) : meanProfit;
        var shortageProbability = simulation.DistributionOf(path => HasWaterShortage(path, award) ? 1 : 0).Mean;
        var levels = problem.Portfolio.Reservoirs.Select((_, reservoir) => SummarizeLevels(simulation, reservoir));
        return new PlanStatistics(meanProfit, cvar, shortageProbability, [.. levels]);
    }

    /// <summary>What the ladders earn more than the pay that a path's profit already includes.</summary>
    private double ExtraRevenueOn(Trajectory path, double? ladderRevenue) =>
        ladderRevenue is { } revenue ? revenue - valuation.ReserveRevenueOn(path) : 0;

    /// <summary>Takes the mean profit from the solver's value where it can, as that has no sampling noise.</summary>
    /// <param name="plan">Its value leaves out the pay for the award, which is <paramref name="revenue"/>.</param>
    private double EstimateMeanProfit(ConditionalPlan plan, double revenue, Simulation simulation, Distribution profit)
    {
        // The few paths that an expensive policy can afford are too noisy to correct the solver's value.
        if (plan.Policy.IsExpensiveToSimulate)
        {
            return plan.Value + revenue;
        }

        // Under risk aversion the solver's value is not a mean, so the large sample gives it.
        if (!problem.Risk.IsNeutral)
        {
            return profit.Mean;
        }

        // Penalties are deducted in the solver's value, but they are not money.
        var meanPenalty = simulation.DistributionOf(simulation.PenaltyOf).Mean;
        return plan.Value + meanPenalty + revenue;
    }

    /// <summary>By reporting time, a reservoir's level after the last stage that has ended by then.</summary>
    private LevelStatistics[] SummarizeLevels(Simulation simulation, int reservoir)
    {
        var statistics = new LevelStatistics[times.Count];
        foreach (var (i, time) in times.Index())
        {
            // Until a stage has ended the statistics stay 0 under every award, and so make no difference.
            var endedStages = problem.Stages.Count(stage => stage.Time!.Value.End <= time);
            if (endedStages > 0)
            {
                var level = simulation.DistributionOf(path => path.LevelsAfter(endedStages - 1)[reservoir]);
                statistics[i] = new LevelStatistics(level.Mean, level.Quantile(0.1));
            }
        }

        return statistics;
    }

    /// <summary>Whether reserve falls short, or its lakes run empty, while an awarded lot is delivered.</summary>
    private bool HasWaterShortage(Trajectory path, double[] award)
    {
        var awardedLots = Enumerable.Range(0, award.Length).Where(lot => award[lot] > 0);
        foreach (var offer in awardedLots.Select(valuation.OfferDecisionOf))
        {
            for (var stage = offer.FirstStage; stage <= offer.LastStage; stage++)
            {
                if (HasReserveShortfall(path, stage) || AreAllLakesEmpty(path, stage, offer.Product))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool HasReserveShortfall(Trajectory path, int stage) =>
        problem
            .FlowLayout.SoftLimits.Where(limit => limit.IsOnReserve)
            .Any(limit => path.FlowsIn(stage)[limit.Entry] > SoftLimit.Tolerance);

    /// <summary>Whether a product's turbines draw from lakes, and all of these end a stage empty.</summary>
    private bool AreAllLakesEmpty(Trajectory path, int stage, int product)
    {
        // A basin that cycles daily is often empty in normal operation, so it is no sign of a shortage.
        var portfolio = problem.Portfolio;
        var lakes = portfolio
            .Reserves[product]
            .Turbines.Select(turbine => portfolio.Turbines[turbine].From)
            .Where(reservoir => !portfolio.Reservoirs[reservoir].IsIntake && !portfolio.CyclesDaily(reservoir))
            .ToList();
        return lakes.Count > 0 && lakes.TrueForAll(lake => IsEmpty(path, stage, lake));
    }

    private bool IsEmpty(Trajectory path, int stage, int lake)
    {
        var levelGrid = problem.WaterValueLevels(problem.Portfolio.Reservoirs[lake], stage);
        var minLevel = levelGrid[0];
        var maxLevel = levelGrid[^1];
        return path.LevelsAfter(stage)[lake] <= minLevel + (EmptyShare * maxLevel);
    }

    /// <summary>These figures describe the simulated plan under one award.</summary>
    /// <param name="Levels">By reservoir and reporting time.</param>
    private sealed record PlanStatistics(
        double MeanProfit,
        double Cvar,
        double WaterShortageProbability,
        LevelStatistics[][] Levels
    );
}
