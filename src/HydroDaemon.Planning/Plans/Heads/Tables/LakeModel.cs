using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Plans.Heads.Tables;

/// <summary>
/// Takes one lake out of a solved live problem, with its turbines and the pumps that fill it. The rest of the valley
/// is held at its mean flows. Reserve and the limits on flows are left out.
/// </summary>
internal sealed class LakeModel
{
    private readonly int index;
    private readonly IReadOnlyList<Trajectory> paths;
    private readonly double[] mwhPerUnit;
    private readonly double costOfViolation;

    public LakeModel(Problem problem, int index, IReadOnlyList<Trajectory> paths)
    {
        this.index = index;
        this.paths = paths;
        var portfolio = problem.Portfolio;
        Problem = problem;
        Lake = portfolio.Reservoirs[index];
        Capacity = problem.Graph.MaxValueOf(Lake.MaxLevel);
        Turbines = [.. Enumerable.Range(0, portfolio.Turbines.Count).Where(i => portfolio.Turbines[i].From == index)];
        Pumps = [.. portfolio.Pumps.Where(pump => pump.To.Reservoir == index)];
        mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        costOfViolation = Penalties.MaxPricePerMwh(portfolio, problem.Graph, mwhPerUnit) * mwhPerUnit[index];
    }

    public Problem Problem { get; }

    public Reservoir Lake { get; }

    public double Capacity { get; }

    /// <summary>The indexes of the turbines that draw from the lake.</summary>
    public IReadOnlyList<int> Turbines { get; }

    public IReadOnlyList<Pump> Pumps { get; }

    /// <summary>The MWh that some water gives on its way down from another reservoir.</summary>
    public double ComputeMwhOf(WaterTransfer water)
    {
        var hasTurbine = Problem.Portfolio.Turbines.Any(turbine => turbine.From == water.Reservoir);
        return hasTurbine ? water.UnitsPerMwh * mwhPerUnit[water.Reservoir] : 0;
    }

    /// <summary>The mean of what arrives from above in a stage, less what gates and other lakes' pumps take.</summary>
    public double ComputeOtherInflow(int stage)
    {
        var inflow = 0.0;
        foreach (var route in Problem.FlowLayout.Routes.Where(IsHeldAtMean))
        {
            inflow += route.UnitsPerFlow * paths.Sum(path => path.Probability * path.FlowsIn(stage)[route.Entry]);
        }

        return inflow;
    }

    public LevelRule GetRuleAfter(int stage, int node) =>
        Problem.LevelRuleAt(index, Problem.Graph.ContextAt(stage, node, Problem.LastBlockOf(stage)));

    /// <summary>What a level earns at the end of a stage, not discounted.</summary>
    /// <remarks>A violation costs no more than the highest price, since a penalty would drown the effect of the head.</remarks>
    public double ComputeReward(int stage, LevelRule rule, double level)
    {
        var reward = stage == Problem.Stages.Count - 1 ? Lake.ValueOfWaterLeft(level) : 0;
        foreach (var bound in rule.SoftBounds)
        {
            var penalty = bound.Weight * Problem.Penalties!.CostOf(stage, bound.Entry);
            reward -= Math.Min(penalty, costOfViolation) * bound.ViolationAt(level);
        }

        return reward;
    }

    private bool IsHeldAtMean(WaterRoute route)
    {
        var layout = Problem.FlowLayout;
        var isGate = layout.IsBypass(route.Entry) && route.Entry != layout.SpillEntry(index);
        var isPumpedOut = route is { IsRelease: false, UnitsPerFlow: < 0 };
        return route.Reservoir == index && (route.IsArrival || isGate || isPumpedOut);
    }
}
