using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Holds the rows that limit releases in one block, and enters each flow in those that count it.</summary>
internal sealed class ReleaseRows(BlockModel block)
{
    private readonly List<ReleaseRow> limits = [];

    /// <summary>The last block of the balance period that this block belongs to. The level counts after it.</summary>
    public BlockContext PeriodEnd { get; private set; }

    public List<Exemption> Exemptions { get; } = [];

    /// <summary>The limits that still lack their terms in the level.</summary>
    public List<SlopedLimit> SlopedLimits { get; } = [];

    /// <summary>Forgets the rows of the block before.</summary>
    public void StartBlock()
    {
        limits.Clear();
        Exemptions.Clear();
        SlopedLimits.Clear();

        var problem = block.Problem;
        var stage = block.Context.Stage;
        PeriodEnd = problem.IsOrdered(stage)
            ? block.Context
            : problem.Graph.ContextAt(stage, block.Node, problem.LastBlockOf(stage));
    }

    /// <summary>Adds a row that holds some flows of a reservoir to a volume.</summary>
    public ReleaseRow AddLimit(int reservoir, CountedFlows counts, double maxVolume)
    {
        var row = block.Program.AddAtLeast([], -maxVolume);
        var limit = new ReleaseRow(reservoir, row, counts, maxVolume);
        limits.Add(limit);
        return limit;
    }

    /// <summary>Lets a limit be exceeded if the lake ends the balance period at or above a level.</summary>
    /// <param name="maxVolume">The most by which it can be exceeded.</param>
    public void AddExemption(ReleaseRow limit, double level, double maxVolume = double.PositiveInfinity)
    {
        var column = block.Program.AddNonNegativeColumn(maxVolume);
        block.Program.AddCoefficient(limit.Row, column, 1);
        Exemptions.Add(new Exemption(limit, column, level, maxVolume));
    }

    /// <summary>Where limits are soft, lets the rows of one rule be exceeded together, for one penalty.</summary>
    public void AllowViolation(List<ReleaseRow> rowsOfRule, LimitKind kind, int reservoir)
    {
        if (!block.HasSoftLimits)
        {
            return;
        }

        var violation = block.AddWaterViolationColumn(kind, reservoir);
        foreach (var limit in rowsOfRule)
        {
            block.Program.AddCoefficient(limit.Row, violation, 1);
        }
    }

    /// <summary>The level below which a rule holds in this block, or null outside its season. A full lake is free.</summary>
    public double? FindThreshold(Reservoir lake, Parameter level)
    {
        var capacity = LevelRule.CapacityAfter(block.Problem, lake, PeriodEnd);
        var threshold = Math.Min(block.ValueOf(level), capacity);
        return threshold > 0 ? threshold : null;
    }

    /// <summary>Enters a flow in the rows that count it.</summary>
    /// <param name="units">What the route's reservoir gains in this block, for each unit of the column.</param>
    public void CountFlow(in WaterRoute route, int column, double units)
    {
        foreach (var limit in limits)
        {
            if (!CountsRoute(limit, route))
            {
                continue;
            }

            block.Program.AddCoefficient(limit.Row, column, units);
            if (route.IsRelease && units < 0)
            {
                limit.Releases.Add((column, -units));
            }
        }
    }

    private bool CountsRoute(ReleaseRow limit, in WaterRoute route)
    {
        if (limit.Reservoir != route.Reservoir)
        {
            return false;
        }

        if (!route.IsRelease)
        {
            return route.IsArrival && limit.Counts.HasFlag(CountedFlows.Arrivals);
        }

        var isSpill = route.Entry == block.FlowLayout.SpillEntry(route.Reservoir);
        return limit.Counts.HasFlag(isSpill ? CountedFlows.Spill : CountedFlows.Discharge);
    }
}
