using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers.Linear;
using State = System.Collections.Generic.Dictionary<HydroDaemon.Planning.Solvers.Model.StateKey, int>;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>
/// Which machines are on in a leg, and what follows from that. Starts and stops are columns of their own,
/// and a least time is a sum over the recent ones (Rajan and Takriti), which is the tightest linear form.
/// </summary>
internal sealed class CommitmentModel(StateLayout layout, BlockModel block, SparseProgram program)
{
    private readonly Portfolio portfolio = layout.Problem.Portfolio;
    private readonly IReadOnlyList<CommittedMachine> machines = layout.Problem.CommittedMachines;

    /// <summary>Adds the block just built. The first block of a leg decides what is on in all of it.</summary>
    /// <param name="leg">Counted over all stages; null for the later blocks of a leg.</param>
    public void AddToBlock(State state, int? leg)
    {
        foreach (var (m, machine) in machines.Index())
        {
            if (leg is { } first)
            {
                Switch(state, m, first);
            }

            Run(state, m, machine);
        }

        foreach (var (g, generator) in portfolio.Generators.Index())
        {
            foreach (var step in generator.CostSteps)
            {
                var above = program.AddColumn(0, double.PositiveInfinity, 0);
                program.AddRow(
                    0,
                    double.PositiveInfinity,
                    (above, 1),
                    (block.Generators[g].Column, -1),
                    (OnOf(state, g), step.AboveMw)
                );
                block.AddCost(above, step.ExtraCost * block.Hours, generator.FullCost is null);
            }
        }

        foreach (var (z, zone) in portfolio.Zones.Index().Where(zone => zone.Item.SpinningReserveMw is not null))
        {
            var room = portfolio
                .Generators.Index()
                .Where(one => one.Item.IsThermal && one.Item.Zone == z)
                .SelectMany(one =>
                    new[]
                    {
                        (OnOf(state, one.Index), block.Generators[one.Index].CeilingMw),
                        (block.Generators[one.Index].Column, -1),
                    }
                )
                .ToList();
            var row = program.AddRow(block.ValueOf(zone.SpinningReserveMw!), double.PositiveInfinity, room);
            program.AddTerms(
                row,
                block.Problem.Penalties is null
                    ? []
                    : [(block.AddViolationColumn(LimitKind.Spinning, z, 0, double.PositiveInfinity, block.Hours), 1)]
            );
        }
    }

    private int OnOf(State state, int generator) =>
        portfolio.Generators[generator].Commitment is null
            ? program.AddColumn(1, 1, 0)
            : Running(
                state,
                machines
                    .Index()
                    .First(one => (one.Item.Kind, one.Item.Index) == (MachineKind.Generator, generator))
                    .Index
            );

    private bool IsOut(CommittedMachine machine) =>
        machine.Commitment.IsUnavailableAt(block.AvailableMw(machine.Name, machine.MaxMw));

    // An outage may take only some blocks of a leg.
    private int Running(State state, int m) =>
        IsOut(machines[m]) ? program.AddColumn(0, 0, 0) : state[new StateKey(StateKind.Online, m)];

    private bool CountsRunningCost(CommittedMachine machine) =>
        machine.Kind switch
        {
            MachineKind.Generator => portfolio.Generators[machine.Index].FullCost is null,
            MachineKind.Turbine => portfolio.Turbines[machine.Index].FullCost is null,
            _ => true,
        };

    private void Switch(State state, int m, int leg)
    {
        var (rules, online, now, counts) = (
            machines[m].Commitment,
            new StateKey(StateKind.Online, m),
            layout.HoursOfPeriod(leg).Start,
            CountsRunningCost(machines[m])
        );
        var (on, start, stop) = (
            rules.IsContinuous ? program.AddColumn(0, 1, 0) : program.AddIntegerColumn(1),
            program.AddColumn(0, 1, 0),
            program.AddColumn(0, 1, 0)
        );
        program.AddRow(0, 0, (on, 1), (state[online], -1), (start, -1), (stop, 1));
        block.AddCost(start, rules.StartCosts[^1].Cost, counts);
        state[online] = on;

        // An outage stops the machine, and frees it from its least time on.
        var lastOutage = layout.OutagePeriods[m].LastOrDefault(outage => outage <= leg, -1);
        if (lastOutage == leg && IsOut(machines[m]))
        {
            program.AddRow(0, 0, (on, 1));
        }

        if (rules.IsContinuous)
        {
            return;
        }

        // A start soon after a stop gets back some of the cost of a cold one.
        foreach (var (warm, colder) in rules.StartCosts.Zip(rules.StartCosts.Skip(1)))
        {
            var isWarm = program.AddColumn(0, 1, 0);
            block.AddCost(isWarm, warm.Cost - colder.Cost, counts);
            program.AddRow(double.NegativeInfinity, 0, (isWarm, 1), (start, -1));
            program.AddRow(
                -Before(false, colder.AfterHours),
                double.PositiveInfinity,
                Recent(StateKind.Stopped, colder.AfterHours).Append((isWarm, -1))
            );
        }

        program.AddRow(
            double.NegativeInfinity,
            lastOutage < 0 ? -Before(true, rules.MinUpHours) : 0,
            [
                .. Recent(StateKind.Started, rules.MinUpHours).Take(Math.Max(0, leg - lastOutage - 1)),
                (start, 1),
                (on, -1),
            ]
        );
        program.AddRow(
            double.NegativeInfinity,
            1 - Before(false, rules.MinDownHours),
            [.. Recent(StateKind.Stopped, rules.MinDownHours), (stop, 1), (on, 1)]
        );
        (state[new(StateKind.Started, m, leg)], state[new(StateKind.Stopped, m, leg)]) = (start, stop);

        IEnumerable<(int, double)> Recent(StateKind kind, double hours) =>
            layout.PeriodsWithin(leg, hours).Select(earlier => (state[new StateKey(kind, m, earlier)], 1.0));

        // 1 if the last switch before the plan was of this kind, and so recent.
        int Before(bool wasStart, double hours) =>
            rules.IsInitiallyOn == wasStart && now + rules.InitialHours < hours - 1e-9 ? 1 : 0;
    }

    private void Run(State state, int m, CommittedMachine machine)
    {
        var (rules, on, counts) = (machine.Commitment, Running(state, m), CountsRunningCost(machine));
        var (load, _, most) = (
            machine.Kind switch
            {
                MachineKind.Turbine => block.Turbines,
                MachineKind.Pump => block.Pumps,
                _ => block.Generators,
            }
        )[machine.Index];
        program.AddRow(double.NegativeInfinity, 0, (load, 1), (on, -most));
        program.AddRow(0, double.PositiveInfinity, (load, 1), (on, -Math.Min(most, rules.MinMw)));
        program.RecordFlow(on, block.Problem.FlowLayout.OnlineHoursEntry(m), block.Hours);
        block.AddCost(on, block.ValueOf(rules.CostPerHour) * block.Hours, counts);
        block.AddFuelCost(on, rules.FuelPerHour * block.Hours, machine.Fuel, counts);
        if (rules.LossMw > 0 && machine.Kind == MachineKind.Turbine)
        {
            TurbineModel.AddDischarge(block, machine.Index, on, 0, rules.LossMw * block.Hours);
        }
        else if (rules.LossMw > 0)
        {
            PumpModel.AddLoss(block, machine.Index, on, rules.LossMw * block.Hours);
        }

        if (rules.ChangeCost > 0 && new StateKey(StateKind.Load, m) is var key)
        {
            var (rise, fall) = (
                program.AddColumn(0, double.PositiveInfinity, 0),
                program.AddColumn(0, double.PositiveInfinity, 0)
            );
            program.AddRow(0, 0, (load, 1), (state[key], -1), (rise, -1), (fall, 1));
            block.AddCost(rise, rules.ChangeCost, counts);
            block.AddCost(fall, rules.ChangeCost, counts);
            state[key] = load;
        }
    }
}
