using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Limits;
using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>
/// Adds to each block of one node what depends on which machines are on: their load limits and running costs, the cost
/// steps of thermal units, and spinning reserve.
/// </summary>
/// <remarks>
/// Below, g is a machine's load and u says whether it is on. <see cref="SwitchingModel"/> decides u, once for each
/// balance period.
/// </remarks>
/// <param name="state">The columns of the state, which this model keeps up to date from block to block.</param>
internal sealed class CommitmentModel(
    StateLayout layout,
    BlockModel block,
    SparseProgram program,
    Dictionary<StateKey, int> state
)
{
    private readonly Portfolio portfolio = layout.Problem.Portfolio;
    private readonly IReadOnlyList<CommittedMachine> machines = layout.Problem.CommittedMachines;

    /// <summary>Adds the commitment of the block just built.</summary>
    /// <param name="period">The block's balance period, counted over all stages.</param>
    /// <param name="startsPeriod">Whether it is the first block, which decides what is on in the whole period.</param>
    public void AddToBlock(int period, bool startsPeriod)
    {
        foreach (var (index, machine) in machines.Index())
        {
            if (startsPeriod)
            {
                var switching = new SwitchingModel(layout, block, program, state, index, period);
                switching.Add(IsUnavailable(machine), ReportsRunningCost(machine));
            }

            AddRunning(index, machine);
        }

        foreach (var (index, generator) in portfolio.Generators.Index())
        {
            AddCostSteps(index, generator);
        }

        foreach (var (index, zone) in portfolio.Zones.Index())
        {
            if (zone.SpinningReserveMw is { } requiredMw)
            {
                AddSpinningReserve(index, block.ValueOf(requiredMw));
            }
        }
    }

    /// <summary>Ties a machine's load to its being on, u·minMw ≤ g ≤ u·ceiling, and charges for its running.</summary>
    private void AddRunning(int index, CommittedMachine machine)
    {
        var on = GetOnColumn(index);
        var range = RangeOf(machine);
        // Reserve from standstill does not lower the minimum load: a turbine that it leaves less must stay off.
        var standingMw = machine.Commitment.IsContinuous ? 0 : range.HeldStandingMw;
        var minMw = Math.Min(range.CeilingMw + standingMw, MinLoadOf(machine));
        program.AddAtMost([(range.Column, 1), (on, -range.CeilingMw)], 0);
        var minLoadRow = program.AddAtLeast([(range.Column, 1), (on, -minMw)], 0);
        if (minMw > range.CeilingMw)
        {
            // If a minimum time keeps it on all the same, the MW that overlap count as reserve that is not held.
            block.AllowPowerShortfall(minLoadRow, LimitKind.Reserve, machine.Index, maxMw: minMw - range.CeilingMw);
        }

        program.RecordFlow(on, block.FlowLayout.OnlineHoursEntry(index), block.Hours);

        AddNoLoadCost(machine, on);
        if (machine.Commitment.LossMw > 0)
        {
            AddLoss(machine, on);
        }

        if (machine.Commitment.ChangeCost > 0)
        {
            AddLoadChangeCost(index, machine, range.Column);
        }
    }

    private void AddNoLoadCost(CommittedMachine machine, int on)
    {
        var costPerHour = RunningCosts.PerHourOnline(machine.Commitment, machine.Fuel, block.Context);
        block.AddCost(on, costPerHour * block.Hours, ReportsRunningCost(machine));
        if (machine.Fuel is { } fuel)
        {
            block.RecordEmissions(on, machine.Commitment.FuelPerHour * block.Hours, fuel);
        }
    }

    /// <summary>Makes a turbine that is on take more water, and a pump that is on lift less.</summary>
    private void AddLoss(CommittedMachine machine, int on)
    {
        var lostMwh = machine.Commitment.LossMw * block.Hours;
        if (machine.Kind == MachineKind.Turbine)
        {
            TurbineModel.AddExtraWater(block, machine.Index, on, lostMwh);
        }
        else
        {
            PumpModel.AddLoss(block, machine.Index, on, lostMwh);
        }
    }

    /// <summary>Charges for each MW by which the load moves: g − previous g = rise − fall.</summary>
    private void AddLoadChangeCost(int index, CommittedMachine machine, int load)
    {
        var loadKey = new StateKey(StateKind.Load, index);
        var previousLoad = state[loadKey];
        var rise = program.AddNonNegativeColumn();
        var fall = program.AddNonNegativeColumn();
        program.AddEquality([(load, 1), (previousLoad, -1), (rise, -1), (fall, 1)], 0);

        var isReported = ReportsRunningCost(machine);
        block.AddCost(rise, machine.Commitment.ChangeCost, isReported);
        block.AddCost(fall, machine.Commitment.ChangeCost, isReported);
        state[loadKey] = load;
    }

    /// <summary>Charges each step's extra cost on the output above it: excess ≥ g − aboveMw·u.</summary>
    private void AddCostSteps(int index, Generator generator)
    {
        var output = block.Generators[index].Column;
        foreach (var step in generator.CostSteps)
        {
            var excess = program.AddNonNegativeColumn();
            var on = GetOnColumnOfGenerator(index);
            program.AddAtLeast([(excess, 1), (output, -1), (on, step.AboveMw)], 0);
            block.AddCost(excess, step.ExtraCost * block.Hours, isReported: generator.FullCost is null);
        }
    }

    /// <summary>Makes a zone's thermal units keep MW to spare: Σ (u·ceiling − g) ≥ required.</summary>
    private void AddSpinningReserve(int zone, double requiredMw)
    {
        List<Term> spareMw = [];
        foreach (var (index, generator) in portfolio.Generators.Index())
        {
            if (generator.IsThermal && generator.Zone == zone)
            {
                var range = block.Generators[index];
                var on = GetOnColumnOfGenerator(index);
                spareMw.Add((on, range.CeilingMw));
                spareMw.Add((range.Column, -1));
            }
        }

        var row = program.AddAtLeast([.. spareMw], requiredMw);
        block.AllowPowerShortfall(row, LimitKind.Spinning, zone);
    }

    /// <summary>Returns the column u of a generator. One that has no commitment is always on.</summary>
    private int GetOnColumnOfGenerator(int generator)
    {
        for (var index = 0; index < machines.Count; index++)
        {
            if (machines[index].Kind == MachineKind.Generator && machines[index].Index == generator)
            {
                return GetOnColumn(index);
            }
        }

        return program.AddFixedColumn(1);
    }

    /// <summary>
    /// Returns the column u of a committed machine in this block. That is the one of the whole period, or a constant 0
    /// in an outage, which may take only some of the period's blocks.
    /// </summary>
    private int GetOnColumn(int index) =>
        IsUnavailable(machines[index]) ? program.AddFixedColumn(0) : state[new StateKey(StateKind.Online, index)];

    private bool IsUnavailable(CommittedMachine machine) =>
        machine.Commitment.IsUnavailableAt(block.AvailableMw(machine.Name, machine.MaxMw));

    /// <summary>A turbine's least discharge binds whenever it is on, and its output follows the head.</summary>
    private double MinLoadOf(CommittedMachine machine) =>
        machine.Kind == MachineKind.Turbine && portfolio.Turbines[machine.Index].DataSheet.MinWater is not null
            ? Math.Max(machine.Commitment.MinMw, TurbineModel.MinMw(block, machine.Index))
            : machine.Commitment.MinMw;

    private OperatingRange RangeOf(CommittedMachine machine) =>
        machine.Kind switch
        {
            MachineKind.Turbine => block.Turbines[machine.Index],
            MachineKind.Pump => block.Pumps[machine.Index],
            _ => block.Generators[machine.Index],
        };

    /// <summary>Whether a machine's costs count as production cost. A full cost replaces them there.</summary>
    private bool ReportsRunningCost(CommittedMachine machine) =>
        machine.Kind switch
        {
            MachineKind.Generator => portfolio.Generators[machine.Index].FullCost is null,
            MachineKind.Turbine => portfolio.Turbines[machine.Index].FullCost is null,
            _ => true,
        };
}
