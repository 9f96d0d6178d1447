using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Heads;

namespace HydroDaemon.Planning.Plans.Heads;

/// <summary>Takes the first reference for the heads from the levels, output and water values of the plan before.</summary>
internal sealed class PreviousHeads
{
    private readonly Problem problem;
    private readonly LivePlan previous;

    // By reservoir of the problem.
    private readonly List<ReservoirPlan> reservoirPlans;

    // By turbine, the highest price. A water value above it holds a penalty.
    private readonly double[] maxPrices;

    private PreviousHeads(Problem problem, LivePlan previous, List<ReservoirPlan> reservoirPlans)
    {
        this.problem = problem;
        this.previous = previous;
        this.reservoirPlans = reservoirPlans;

        var prices = problem.Portfolio.Turbines.Select(turbine => problem.FlowLayout.Revenues.PriceIn(turbine.Zone));
        maxPrices = [.. prices.Select(price => Math.Max(0, problem.Graph.MaxValueOf(price)))];
    }

    /// <summary>Returns null without heads, without a plan before, or if that had other reservoirs.</summary>
    public static HeadReference? CreateReference(Problem problem, LivePlan? previous)
    {
        if (previous is null || !problem.Portfolio.HasHead)
        {
            return null;
        }

        var reservoirs = problem.Portfolio.Reservoirs;
        var plans = reservoirs
            .SelectMany(reservoir => previous.Reservoirs.Where(plan => IsFor(plan, reservoir)))
            .ToList();
        if (plans.Count != reservoirs.Count)
        {
            return null;
        }

        return HeadReference.Create(problem, new PreviousHeads(problem, previous, plans).CreatePoint);
    }

    private static bool IsFor(ReservoirPlan plan, Reservoir reservoir) =>
        plan.Name == reservoir.Name && plan.Unit == reservoir.Unit.Name && plan.Targets.Count > 0;

    private HeadPoint CreatePoint(int stageIndex, int blockIndex, int turbineIndex)
    {
        var stage = problem.Stages[stageIndex];
        var block = stage.Blocks[blockIndex];
        var turbine = problem.Portfolio.Turbines[turbineIndex];
        var lake = problem.Portfolio.Reservoirs[turbine.From];
        var stageTime = stage.Time!.Value;
        var period = problem.IsOrdered(stageIndex) ? block.Time ?? stageTime : stageTime;
        var lakePlan = reservoirPlans[turbine.From];
        var endLevel = lakePlan.InterpolateTarget(previous.At, period.End).Mean;
        var level = (lakePlan.InterpolateTarget(previous.At, period.Start).Mean + endLevel) / 2;

        var flowName = problem.FlowLayout.FlowNames[FlowLayout.TurbineEntry(turbineIndex)];
        var mwh = previous.PlannedFlows.TotalOver(flowName, stageTime) * block.Hours / stage.Hours;
        var waterValues = reservoirPlans.ConvertAll(plan => plan.TargetAt(stageTime.End).WaterValue);
        var waterValuePerMwh = turbine.ValueOfWaterPerMwh(waterValues) / turbine.Head!.RatioAt(lake, level);
        waterValuePerMwh = Math.Clamp(waterValuePerMwh, 0, maxPrices[turbineIndex]);

        // Where the discharge is limited, more head gives more to sell. Elsewhere it saves water.
        var price = problem.FlowLayout.Revenues.PriceIn(turbine.Zone);
        var valuePerMwh = turbine.DataSheet.MaxWater is null
            ? waterValuePerMwh
            : Math.Max(waterValuePerMwh, problem.Graph.ExpectedValueOf(price, stageIndex, blockIndex));
        var turnover = mwh * valuePerMwh;
        return new HeadPoint(
            level,
            endLevel,
            turnover * turbine.Head.GainPerUnit(lake, level),
            waterValuePerMwh,
            turnover
        );
    }
}
