namespace HydroDaemon.Planning.Solvers.Lagrange;

/// <summary>A decision for every committed unit in every node of the tree.</summary>
/// <param name="IsOnByNode">By node and unit, whether it is on.</param>
/// <param name="Cost">The expected, discounted cost of starts, dispatch and penalties, without the storages.</param>
internal sealed record CommitmentSchedule(bool[][] IsOnByNode, double Cost);

/// <summary>
/// Turns the schedules that the units chose by themselves in the relaxation into one that meets demand and reserve.
/// </summary>
/// <remarks>
/// This is a coordinate descent, with the storages' output fixed. One unit after the other gets the schedule that is
/// best given those of all other units. Its <see cref="UnitSubproblem"/> finds that schedule, at the true cost of
/// being on in each node k:
/// <code>
/// costOfBeingOn(k) = weight(k) · hours · [dispatch cost with the unit on − dispatch cost with the unit off]
/// </code>
/// Missing power or reserve costs a penalty, which starts low and rises from round to round. A gap is therefore
/// filled by the unit that does so most cheaply, and not by the first in the list. The result may still be infeasible.
/// </remarks>
/// <param name="storageMw">By node, the storages' net output.</param>
/// <param name="maxPricePerMwh">The highest price or cost of the case, which scales the penalties.</param>
internal sealed class CommitmentRepair(LagrangianRelaxation relaxation, double[] storageMw, double maxPricePerMwh)
{
    // By round, the penalty as a multiple of the highest price. More rounds take longer, and choose more finely.
    private static readonly double[] PenaltyFactors = [0.7, 1, 1.5, 3, 10, 100, 1000, 1000];

    private readonly int nodeCount = relaxation.Tree.Count;

    /// <param name="isOnByUnit">By unit and node, the schedules to start from. They are not changed.</param>
    public CommitmentSchedule Repair(bool[][] isOnByUnit)
    {
        var isOnByNode = Transpose(isOnByUnit);
        var dispatchCosts = new double[nodeCount];
        var startCosts = new double[relaxation.Units.Length];
        var buffers = new Buffers(nodeCount);

        foreach (var factor in PenaltyFactors)
        {
            var penalty = factor * maxPricePerMwh;
            for (var node = 1; node < nodeCount; node++)
            {
                dispatchCosts[node] = WeightedDispatchCost(node, isOnByNode[node], penalty);
            }

            for (var unit = 0; unit < startCosts.Length; unit++)
            {
                startCosts[unit] = RescheduleUnit(unit, isOnByNode, dispatchCosts, penalty, buffers);
            }
        }

        return new CommitmentSchedule(isOnByNode, startCosts.Sum() + dispatchCosts.Sum());
    }

    /// <summary>Gives one unit its best schedule, and updates the nodes' dispatch costs to match.</summary>
    /// <returns>The weighted cost of the unit's starts.</returns>
    private double RescheduleUnit(
        int unit,
        bool[][] isOnByNode,
        double[] dispatchCosts,
        double penalty,
        Buffers buffers
    )
    {
        var costsIfSwitched = buffers.CostsIfSwitched;
        for (var node = 1; node < nodeCount; node++)
        {
            var isOn = isOnByNode[node];
            var wasOn = isOn[unit];
            isOn[unit] = !wasOn;
            costsIfSwitched[node] = WeightedDispatchCost(node, isOn, penalty);
            isOn[unit] = wasOn;

            var costIfOn = wasOn ? dispatchCosts[node] : costsIfSwitched[node];
            var costIfOff = wasOn ? costsIfSwitched[node] : dispatchCosts[node];
            buffers.CostsOfBeingOn[node] = costIfOn - costIfOff;
        }

        var startCost = relaxation.Units[unit].Solve(buffers.CostsOfBeingOn, buffers.BestSchedule);
        for (var node = 1; node < nodeCount; node++)
        {
            if (isOnByNode[node][unit] != buffers.BestSchedule[node])
            {
                isOnByNode[node][unit] = buffers.BestSchedule[node];
                dispatchCosts[node] = costsIfSwitched[node];
            }
        }

        return startCost;
    }

    private double WeightedDispatchCost(int node, bool[] isOn, double penalty)
    {
        var costPerHour = relaxation.SupplyCurves[node].DispatchCost(isOn, storageMw[node], penalty);
        return relaxation.Weights[node] * relaxation.Hours * costPerHour;
    }

    private bool[][] Transpose(bool[][] isOnByUnit) =>
        [.. Enumerable.Range(0, nodeCount).Select(node => Array.ConvertAll(isOnByUnit, schedule => schedule[node]))];

    /// <summary>The working arrays for rescheduling a unit, each by node. All units and rounds reuse them.</summary>
    private sealed class Buffers(int nodeCount)
    {
        public double[] CostsIfSwitched { get; } = new double[nodeCount];

        public double[] CostsOfBeingOn { get; } = new double[nodeCount];

        public bool[] BestSchedule { get; } = new bool[nodeCount];
    }
}
