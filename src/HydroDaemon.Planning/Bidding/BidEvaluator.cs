using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Bidding;

/// <summary>Works out what winning nothing, the planned MW or everything would do to the plan.</summary>
/// <remarks>
/// Each figure of an outcome is the plan's own figure plus the difference that the award makes to each part of the bid.
/// <see cref="AwardSimulator"/> measures those differences on the same scenarios, so that sampling noise cancels.
/// </remarks>
internal sealed class BidEvaluator(Bid bid, SolvedPlan solved, SolveOptions options)
{
    // Levels are reported for some stages beyond the delivery, to show how the lakes recover.
    private const int StagesAfterDelivery = 8;

    private readonly LivePlan plan = solved.Plan.Live!;
    private readonly IReadOnlyList<Ladder> ladders = bid.Ladders;

    public List<BidOutcome> EvaluateOutcomes()
    {
        var times = ChooseReportingTimes();
        var scenarios = ChooseDistinctScenarios();
        var effectsByPart = bid.Parts.Select(part => SimulateEffects(part, scenarios, times)).ToList();

        var outcomes = new List<BidOutcome>();
        foreach (var (index, scenario) in scenarios.Index())
        {
            var effects = effectsByPart.ConvertAll(effectsByScenario => effectsByScenario[index]);
            outcomes.Add(CreateOutcome(scenario, effects, times));
        }

        return outcomes;
    }

    private static double AwardedMw(Ladder ladder, AwardScenario scenario) =>
        scenario switch
        {
            AwardScenario.Nothing => 0,
            AwardScenario.AsPlanned => ladder.PlannedMw,
            _ => ladder.MaxMw,
        };

    private List<Instant> ChooseReportingTimes()
    {
        var deliveryEnd = ladders.Max(ladder => ladder.End);
        if (bid.Parts.Any(part => part.Valuation.IsValuedOn(solved)))
        {
            var stagesUntilDeliveryEnd = plan.StageEnds.Count(time => time <= deliveryEnd);
            return [.. plan.StageEnds.Take(stagesUntilDeliveryEnd + StagesAfterDelivery)];
        }

        // Short lots are simulated only in their window, which ends soon after them.
        var targetTimes = plan.Reservoirs.SelectMany(reservoir => reservoir.Targets).Select(target => target.Time);
        return [.. targetTimes.Where(time => time < deliveryEnd).Append(deliveryEnd).Distinct()];
    }

    private List<AwardScenario> ChooseDistinctScenarios()
    {
        List<AwardScenario> scenarios = [AwardScenario.Nothing];
        if (!ladders.Any(ladder => ladder.MaxMw > 0))
        {
            return scenarios;
        }

        var plansToSellSome = ladders.Any(ladder => ladder.PlannedMw > 0);
        var plansToKeepSome = ladders.Any(ladder => ladder.PlannedMw < ladder.MaxMw);
        if (plansToSellSome && plansToKeepSome)
        {
            scenarios.Add(AwardScenario.AsPlanned);
        }

        scenarios.Add(AwardScenario.Everything);
        return scenarios;
    }

    /// <summary>By scenario, the effect of what one part of the bid wins in it.</summary>
    private List<AwardEffect> SimulateEffects(BidPart part, List<AwardScenario> scenarios, List<Instant> times)
    {
        var awards = scenarios.ConvertAll(scenario =>
            Array.ConvertAll(part.Ladders, ladder => AwardedMw(ladder, scenario))
        );
        return new AwardSimulator(part, times, solved, options).SimulateEffects(awards);
    }

    /// <param name="effects">By part of the bid.</param>
    private BidOutcome CreateOutcome(AwardScenario scenario, List<AwardEffect> effects, List<Instant> times)
    {
        var revenue = ladders.Sum(ladder => ladder.RevenueFor(AwardedMw(ladder, scenario)));
        var expectedProfit = solved.Plan.Profit.Mean + effects.Sum(effect => effect.ProfitChange);
        var cvar = solved.Plan.Profit.Cvar + effects.Sum(effect => effect.CvarChange);
        var shortageProbability = effects.Max(effect => effect.WaterShortageProbability);
        var levels = solved.Problem.Portfolio.Lakes.Select(lake => ShiftPlannedLevels(lake, effects, times));
        return new BidOutcome(scenario, revenue, expectedProfit, cvar, shortageProbability, [.. levels]);
    }

    private LevelsAfterAward ShiftPlannedLevels(int lake, List<AwardEffect> effects, List<Instant> times)
    {
        var reservoir = plan.Reservoirs[lake];
        var mean = new double[times.Count];
        var p10 = new double[times.Count];
        foreach (var (i, time) in times.Index())
        {
            var target = reservoir.InterpolateTarget(plan.At, time);
            var meanChange = effects.Sum(effect => effect.LevelChanges[lake][i].Mean);
            var p10Change = effects.Sum(effect => effect.LevelChanges[lake][i].P10);
            mean[i] = Math.Clamp(target.Mean + meanChange, 0, reservoir.Capacity);
            p10[i] = Math.Clamp(target.P10 + p10Change, 0, reservoir.Capacity);
        }

        return new LevelsAfterAward(reservoir.Name, reservoir.Unit, times, mean, p10);
    }
}
