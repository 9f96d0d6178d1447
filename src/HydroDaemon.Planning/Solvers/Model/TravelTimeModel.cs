using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model;

/// <summary>
/// The water that is underway in one node. What a leg releases leaves evenly over its hours, and arrives so much later.
/// Where blocks are in no order, the part that arrives within the stage does so in the block that released it.
/// </summary>
internal sealed class TravelTimeModel(
    StateLayout layout,
    SparseProgram program,
    IReadOnlyDictionary<StateKey, int> before
)
{
    private readonly Dictionary<StateKey, List<(int Column, double Units)>> coming = before
        .Where(state => state.Key.Kind == StateKind.InTransit)
        .ToDictionary(state => state.Key, List<(int, double)> (state) => [(state.Value, 1)]);

    /// <summary>The one that is being built.</summary>
    public int Period { get; set; }

    /// <returns>The units that arrive within the leg.</returns>
    public double Send(int reservoir, int column, double units, double hours)
    {
        var ((start, end), soon) = (layout.HoursOfPeriod(Period), units);
        foreach (
            var (leg, share) in layout.SplitAmongPeriods(start + hours, end + hours).Where(part => part.Leg > Period)
        )
        {
            var key = new StateKey(StateKind.InTransit, reservoir, leg);
            (coming[key] = coming.GetValueOrDefault(key) ?? []).Add((column, share * units));
            program.RecordFlow(column, layout.Problem.FlowLayout.InTransitEntry(reservoir), share * units);
            soon -= share * units;
        }

        return soon;
    }

    /// <summary>Gives the block its share of what earlier legs sent.</summary>
    public void AddArrivals(BlockModel block)
    {
        var (start, end) = layout.HoursOfPeriod(Period);
        for (var reservoir = 0; reservoir < layout.Problem.Portfolio.Reservoirs.Count; reservoir++)
        {
            foreach (
                var (column, units) in coming.GetValueOrDefault(new StateKey(StateKind.InTransit, reservoir, Period))
                    ?? []
            )
            {
                block.AddToWaterBalance(reservoir, column, units * block.Hours / (end - start));
                program.RecordFlow(
                    column,
                    layout.Problem.FlowLayout.InTransitEntry(reservoir),
                    -units * block.Hours / (end - start)
                );
            }
        }
    }

    /// <summary>The column of what is still underway once the node is over.</summary>
    public int AddInTransitColumn(StateKey key) => program.AddSumColumn(coming.GetValueOrDefault(key) ?? []);
}
