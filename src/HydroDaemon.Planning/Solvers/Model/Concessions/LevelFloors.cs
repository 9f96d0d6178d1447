using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Knows the lowest level that a lake can have in each hour of a known span, if it keeps its filling rule.</summary>
/// <remarks>
/// These are the auxiliary lower bounds of "Hydropower Scheduling with State-Dependent Discharge Constraints: An SDDP
/// Approach" (Journal of Water Resources Planning and Management 148(11), 2022). A lake either ends an hour at the
/// rule's level L or above, or has released no more than is allowed. So its floor is
/// <code>
/// m(h) = min( L, m(h−1) + inflow − allowed )
/// </code>
/// which is 0 outside the season. Floors hold only for what follows from the initial levels, so a plan that publishes
/// water values for other levels cannot use them.
/// </remarks>
internal sealed class LevelFloors
{
    // By the lakes that have floors, and then by stage and block.
    private readonly Dictionary<int, double[][]> floorsByLake = [];
    private readonly double[] costPerUnit;

    /// <param name="problem">A chronological problem on the calendar, whose stages have one node each.</param>
    public LevelFloors(Problem problem)
    {
        var portfolio = problem.Portfolio;
        var mwhPerUnit = portfolio.ComputeEnergyEquivalents();
        var maxPricePerMwh = Penalties.MaxPricePerMwh(portfolio, problem.Graph, mwhPerUnit);
        costPerUnit = Array.ConvertAll(mwhPerUnit, mwh => mwh * maxPricePerMwh);
        foreach (var lake in portfolio.Lakes.Where(lake => FillingRuleModel.BindsAllOutflow(problem, lake)))
        {
            floorsByLake.Add(lake, ComputeFloors(problem, lake));
        }
    }

    /// <summary>The floor of a lake at the end of a block.</summary>
    public double FloorAfter(int lake, in BlockContext block) =>
        floorsByLake.TryGetValue(lake, out var floors) ? floors[block.Stage][block.Block] : 0;

    /// <summary>What a relaxation pays for each unit and hour below a floor: the most that the unit can earn.</summary>
    public double CostPerUnitOf(int lake) => costPerUnit[lake];

    private static double[][] ComputeFloors(Problem problem, int index)
    {
        var lake = problem.Portfolio.Reservoirs[index];
        var floors = new double[problem.Stages.Count][];
        var floor = lake.InitialLevel;
        foreach (var (t, stage) in problem.Stages.Index())
        {
            floors[t] = new double[stage.Blocks.Count];
            foreach (var (b, block) in stage.Blocks.Index())
            {
                var at = problem.Graph.ContextAt(t, node: 0, b);
                var netFlow = lake.Inflow.ValueAt(at) - FillingRuleModel.FindAllowedFlow(problem.Portfolio, index, at);
                var rise = netFlow * block.Hours * lake.Unit.ContentPerFlowHour;
                floor = Math.Max(0, Math.Min(FindRuleLevel(problem, lake, at), floor + rise));
                floors[t][b] = floor;
            }
        }

        return floors;
    }

    private static double FindRuleLevel(Problem problem, Reservoir lake, in BlockContext at) =>
        Math.Min(lake.Rules.Filling!.Level.ValueAt(at), LevelRule.CapacityAfter(problem, lake, at));
}
