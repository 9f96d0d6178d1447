using HydroDaemon.Planning.Solvers.Linear;

namespace HydroDaemon.Planning.Solvers.Model.Assets;

/// <summary>Keeps track of the water in transit while the program of one node is built.</summary>
/// <remarks>
/// What is released in a balance period from hour a to hour b leaves evenly over that time. After τ hours of travel it
/// arrives evenly from a + τ to b + τ, so each period receives
/// <code>
/// release · (its overlap with [a + τ, b + τ]) / (b − a)
/// </code>
/// Where blocks are in no order, the part that arrives within the stage does so in the block that released it.
/// </remarks>
internal sealed class TravelTimeModel
{
    private readonly StateLayout layout;
    private readonly SparseProgram program;

    /// <summary>By reservoir and period of arrival, the terms whose sum is the water on its way.</summary>
    private readonly Dictionary<StateKey, List<Term>> inTransit = [];

    private int currentPeriod;

    /// <param name="incomingState">The columns of the state before the node.</param>
    public TravelTimeModel(StateLayout layout, SparseProgram program, IReadOnlyDictionary<StateKey, int> incomingState)
    {
        this.layout = layout;
        this.program = program;
        foreach (var (key, column) in incomingState)
        {
            if (key.Kind == StateKind.InTransit)
            {
                inTransit[key] = [(column, 1)];
            }
        }
    }

    /// <summary>Says which balance period is built next, counted over all stages.</summary>
    public void StartPeriod(int period) => currentPeriod = period;

    /// <summary>Sends so many units of water on their way to a reservoir, for each unit of a column.</summary>
    /// <returns>The units that arrive within the current period. The rest is kept for later ones.</returns>
    public double Send(int reservoir, int column, double units, double travelHours)
    {
        var firstArrivalHour = layout.Periods.StartHourOf(currentPeriod) + travelHours;
        var lastArrivalHour = layout.Periods.EndHourOf(currentPeriod) + travelHours;
        var arrivingNow = units;
        foreach (var (period, share) in layout.Periods.Split(firstArrivalHour, lastArrivalHour))
        {
            if (period > currentPeriod)
            {
                var arrivingLater = share * units;
                GetTerms(StateKey.InTransit(reservoir, period)).Add((column, arrivingLater));
                program.RecordFlow(column, layout.Problem.FlowLayout.InTransitEntry(reservoir), arrivingLater);
                arrivingNow -= arrivingLater;
            }
        }

        return arrivingNow;
    }

    /// <summary>Gives the block just built its share, by its hours, of what earlier periods sent to this one.</summary>
    public void AddArrivals(BlockModel block)
    {
        var periodHours = layout.Periods.EndHourOf(currentPeriod) - layout.Periods.StartHourOf(currentPeriod);
        for (var reservoir = 0; reservoir < block.Portfolio.Reservoirs.Count; reservoir++)
        {
            if (!inTransit.TryGetValue(StateKey.InTransit(reservoir, currentPeriod), out var terms))
            {
                continue;
            }

            foreach (var (column, units) in terms)
            {
                // An arrival lessens the water in transit, and the reservoir gains as much.
                var arriving = units * block.Hours / periodHours;
                block.AddWaterFlow(column, block.FlowLayout.InTransitEntry(reservoir), -arriving);
            }
        }
    }

    /// <summary>Adds the column of the water that is still on its way after the node, for one state key.</summary>
    public int AddInTransitColumn(StateKey key) => program.AddSumColumn(GetTerms(key));

    private List<Term> GetTerms(StateKey key)
    {
        if (!inTransit.TryGetValue(key, out var terms))
        {
            terms = [];
            inTransit[key] = terms;
        }

        return terms;
    }
}
