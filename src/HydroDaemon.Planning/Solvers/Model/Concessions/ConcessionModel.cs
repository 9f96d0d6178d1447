using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Concessions;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Adds to each block the upper limits on what reservoirs release: the crest and the concession rules.</summary>
/// <remarks>
/// With the discharge d through turbines and gates, the spill s, and a block's <see cref="Exemption"/> x for each limit:
/// <code>
/// crest             s ≤ max(minSpill, inflow) + arrivals + lost capacity,   s − x ≤ minSpill
/// maxOutflow        d + s ≤ maxOutflow
/// filling rule      d + s − x ≤ required minimum flows, or the inflow if that may pass and is greater
/// discharge step    d − x ≤ maxDischarge
/// discharge table   d ≤ a + b·(mean of the period's start and end level),   for each of its lines
/// </code>
/// A block knows no levels, so <see cref="LevelTies"/> or the dynamic program joins these rows to them. The crest is
/// physics, and always holds. The other limits may be violated at a penalty where limits are soft.
/// </remarks>
internal sealed class ConcessionModel
{
    private readonly BlockModel block;
    private readonly int[] ruledReservoirs;
    private readonly List<ReleaseRow> rows = [];

    // By reservoir.
    private readonly bool[] hasArrivals;
    private readonly bool[] needsCrestSwitch;
    private readonly double[] maxSpillVolumes;

    /// <summary>The last block of the balance period that is being built.</summary>
    private BlockContext periodEnd;

    public ConcessionModel(BlockModel block)
    {
        this.block = block;
        var reservoirs = Enumerable.Range(0, block.Portfolio.Reservoirs.Count).ToArray();
        ruledReservoirs = Array.FindAll(reservoirs, index => HasRules(block.Portfolio.Reservoirs[index]));
        hasArrivals = Array.ConvertAll(reservoirs, index => Crest.HasArrivals(block.Problem, index));
        needsCrestSwitch = Array.ConvertAll(reservoirs, index => Crest.NeedsSwitch(block.Problem, index));
        maxSpillVolumes = Array.ConvertAll(reservoirs, _ => double.PositiveInfinity);
    }

    /// <summary>The exemptions of the block that was built last.</summary>
    public List<Exemption> Exemptions { get; } = [];

    /// <summary>The limits of that block that still lack their terms in the level.</summary>
    public List<SlopedLimit> SlopedLimits { get; } = [];

    /// <summary>Adds the rows of a new block. It must come before the block's flows of water.</summary>
    public void StartBlock(int node)
    {
        if (ruledReservoirs.Length == 0)
        {
            return;
        }

        rows.Clear();
        Exemptions.Clear();
        SlopedLimits.Clear();
        var problem = block.Problem;
        var stage = block.Context.Stage;
        periodEnd = problem.IsOrdered(stage)
            ? block.Context
            : problem.Graph.ContextAt(stage, node, problem.LastBlockOf(stage));

        foreach (var index in ruledReservoirs)
        {
            var reservoir = block.Portfolio.Reservoirs[index];
            if (reservoir.Spillway == Spillway.Crest)
            {
                AddCrest(index, reservoir);
            }

            if (!reservoir.Rules.IsEmpty)
            {
                AddMaxOutflow(index, reservoir);
                AddFillingRule(index, reservoir);
                AddDischargeSteps(index, reservoir);
                AddDischargeTable(index, reservoir);
            }
        }
    }

    /// <summary>The most that can pass a reservoir's crest in this block. It is infinite where that is not known.</summary>
    public double MaxSpillVolumeOf(int reservoir) => maxSpillVolumes[reservoir];

    /// <summary>Enters a flow in the rows that count it.</summary>
    /// <param name="units">What the route's reservoir gains in this block, for each unit of the column.</param>
    public void CountFlow(in WaterRoute route, int column, double units)
    {
        foreach (var row in rows)
        {
            if (row.Reservoir == route.Reservoir && (row.Counts & Classify(route)) != CountedFlows.None)
            {
                block.Program.AddCoefficient(row.Row, column, units);
                if (route.IsRelease && units < 0)
                {
                    row.Releases.Add((column, -units));
                }
            }
        }
    }

    private static bool HasRules(Reservoir reservoir) =>
        reservoir.Spillway == Spillway.Crest || !reservoir.Rules.IsEmpty;

    private CountedFlows Classify(in WaterRoute route)
    {
        if (!route.IsRelease)
        {
            return route.IsArrival ? CountedFlows.Arrivals : CountedFlows.None;
        }

        var isSpill = route.Entry == block.FlowLayout.SpillEntry(route.Reservoir);
        return isSpill ? CountedFlows.Spill : CountedFlows.Discharge;
    }

    private void AddCrest(int index, Reservoir reservoir)
    {
        var minVolume = Math.Max(0, block.VolumeOf(reservoir.MinSpill, reservoir));
        var maxVolume = Math.Max(minVolume, block.VolumeOf(reservoir.Inflow, reservoir));
        if (block.Context.Block == periodEnd.Block)
        {
            maxVolume += Crest.ComputeLossOfCapacity(block.Problem, reservoir, periodEnd);
        }

        // A bound on the spill's column is quicker than a row. It will not do for the excess over maxSpill.
        maxSpillVolumes[index] = hasArrivals[index] ? double.PositiveInfinity : maxVolume;
        if (hasArrivals[index] || reservoir.MaxSpill is not null)
        {
            AddRow(index, CountedFlows.Spill | CountedFlows.Arrivals, maxVolume);
        }

        if (needsCrestSwitch[index])
        {
            var capacity = LevelRule.CapacityAfter(block.Problem, reservoir, periodEnd);
            AddExemption(AddRow(index, CountedFlows.Spill, minVolume), capacity, maxSpillVolumes[index] - minVolume);
        }
    }

    private void AddMaxOutflow(int index, Reservoir reservoir)
    {
        if (reservoir.Rules.MaxOutflow is { } maxOutflow)
        {
            var limit = AddRow(index, CountedFlows.Outflow, block.MaxVolumeOf(maxOutflow, reservoir));
            block.AllowWaterShortfall(limit.Row, LimitKind.MaxOutflow, index);
        }
    }

    private void AddFillingRule(int index, Reservoir reservoir)
    {
        if (reservoir.Rules.Filling is not { } rule || FindThreshold(reservoir, rule.Level) is not { } level)
        {
            return;
        }

        var maxVolume = ComputeRequiredOutflow(index, reservoir);
        if (rule.PassesInflow)
        {
            maxVolume = Math.Max(maxVolume, block.VolumeOf(reservoir.Inflow, reservoir));
        }

        // The second row follows from the first. It tightens the relaxation, since the discharge has a close bound.
        var outflow = AddRow(index, CountedFlows.Outflow, maxVolume);
        var discharge = AddRow(index, CountedFlows.Discharge, maxVolume);
        AddExemption(outflow, level);
        AddExemption(discharge, level);
        AllowViolation([outflow, discharge], LimitKind.FillingRule, index);
    }

    private void AddDischargeSteps(int index, Reservoir reservoir)
    {
        foreach (var step in reservoir.Rules.DischargeSteps)
        {
            if (FindThreshold(reservoir, step.BelowLevel) is { } level)
            {
                var limit = AddRow(index, CountedFlows.Discharge, block.MaxVolumeOf(step.MaxFlow, reservoir));
                AddExemption(limit, level);
                block.AllowWaterShortfall(limit.Row, LimitKind.Discharge, index);
            }
        }
    }

    private void AddDischargeTable(int index, Reservoir reservoir)
    {
        if (reservoir.Rules.DischargeByLevel.Count == 0)
        {
            return;
        }

        var volumePerFlow = block.VolumeOf(new ConstantParameter(1), reservoir);
        List<ReleaseRow> limits = [];
        foreach (var line in reservoir.Rules.DischargeByLevel)
        {
            var limit = AddRow(index, CountedFlows.Discharge, line.FlowWhenEmpty * volumePerFlow);
            limits.Add(limit);
            if (line.FlowPerUnit > 0)
            {
                SlopedLimits.Add(new SlopedLimit(limit, line.FlowPerUnit * volumePerFlow));
            }
        }

        AllowViolation(limits, LimitKind.Discharge, index);
    }

    /// <summary>The level below which a limit holds in this block, or null outside its season. A full lake is free.</summary>
    private double? FindThreshold(Reservoir reservoir, Parameter level)
    {
        var threshold = Math.Min(block.ValueOf(level), LevelRule.CapacityAfter(block.Problem, reservoir, periodEnd));
        return threshold > 0 ? threshold : null;
    }

    /// <summary>The least outflow that meets the minimum spill, the gates' minimum flows and the minimum outflow.</summary>
    private double ComputeRequiredOutflow(int index, Reservoir reservoir)
    {
        var volume = block.VolumeOf(reservoir.MinSpill, reservoir);
        foreach (var gate in block.Portfolio.Gates.Where(gate => gate.From == index))
        {
            volume += block.VolumeOf(gate.MinFlow, reservoir);
        }

        return Math.Max(volume, block.MaxVolumeOf(reservoir.MinOutflow ?? Parameter.Zero, reservoir));
    }

    private ReleaseRow AddRow(int reservoir, CountedFlows counts, double maxVolume)
    {
        var row = new ReleaseRow(reservoir, block.Program.AddAtLeast([], -maxVolume), counts, maxVolume);
        rows.Add(row);
        return row;
    }

    private void AddExemption(ReleaseRow limit, double level, double maxVolume = double.PositiveInfinity)
    {
        var column = block.Program.AddNonNegativeColumn(maxVolume);
        block.Program.AddCoefficient(limit.Row, column, 1);
        Exemptions.Add(new Exemption(limit, column, level, maxVolume));
    }

    /// <summary>Where limits are soft, lets the rows of one limit be exceeded together, for one penalty.</summary>
    private void AllowViolation(List<ReleaseRow> limits, LimitKind kind, int reservoir)
    {
        if (!block.HasSoftLimits)
        {
            return;
        }

        var violation = block.AddWaterViolationColumn(kind, reservoir);
        foreach (var limit in limits)
        {
            block.Program.AddCoefficient(limit.Row, violation, 1);
        }
    }
}
