using HydroDaemon.Planning.Cases.Assets;
using HydroDaemon.Planning.Solvers.Limits;

namespace HydroDaemon.Planning.Solvers.Model.Concessions;

/// <summary>Adds to each block the limits of one reservoir's spillway at the <see cref="Crest"/>.</summary>
/// <remarks>
/// With the spill s, and an <see cref="Exemption"/> x that only a full lake may use:
/// <code>
/// s ≤ max(minSpill, inflow) + arrivals + lost capacity
/// s − x ≤ minSpill
/// </code>
/// The second row is left out where no plan gains by spilling early.
/// </remarks>
/// <param name="index">The index of the reservoir.</param>
internal sealed class CrestModel(BlockModel block, ReleaseRows rows, int index)
{
    private readonly Reservoir reservoir = block.Portfolio.Reservoirs[index];
    private readonly bool hasArrivals = Crest.HasArrivals(block.Problem, index);
    private readonly bool needsSwitch = Crest.NeedsSwitch(block.Problem, index);

    /// <summary>The most that can pass the crest in this block. It is infinite where water arrives from above.</summary>
    public double MaxSpillVolume { get; private set; } = double.PositiveInfinity;

    public void AddToBlock()
    {
        var minSpillVolume = Math.Max(0, block.VolumeOf(reservoir.MinSpill, reservoir));
        LimitSpillToWhatArrives(minSpillVolume);
        if (needsSwitch)
        {
            LimitSpillToFullLake(minSpillVolume);
        }
    }

    private void LimitSpillToWhatArrives(double minSpillVolume)
    {
        var maxVolume = Math.Max(minSpillVolume, block.VolumeOf(reservoir.Inflow, reservoir));
        var endsPeriod = block.Context.Block == rows.PeriodEnd.Block;
        if (endsPeriod)
        {
            maxVolume += Crest.ComputeLossOfCapacity(block.Problem, reservoir, rows.PeriodEnd);
        }

        // A bound on the spill's column is quicker than a row. It will not do for the excess over maxSpill.
        MaxSpillVolume = hasArrivals ? double.PositiveInfinity : maxVolume;
        if (hasArrivals || reservoir.MaxSpill is not null)
        {
            rows.AddLimit(index, CountedFlows.Spill | CountedFlows.Arrivals, maxVolume);
        }
    }

    private void LimitSpillToFullLake(double minSpillVolume)
    {
        var capacity = LevelRule.CapacityAfter(block.Problem, reservoir, rows.PeriodEnd);
        var limit = rows.AddLimit(index, CountedFlows.Spill, minSpillVolume);
        rows.AddExemption(limit, level: capacity, maxVolume: MaxSpillVolume - minSpillVolume);
    }
}
