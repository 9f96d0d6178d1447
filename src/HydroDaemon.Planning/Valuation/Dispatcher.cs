using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Valuation;

internal enum Strategy
{
    PerfectForesight,
    SimpleRule,
    DayByDay,
    DynamicProgramming,
}

/// <summary>Runs a plant by Keles's four strategies (6.1.2). Each knows the prices of the day; they differ in what they make of the days after.</summary>
internal sealed class Dispatcher(
    StoragePlant plant,
    RenewableSupport? support,
    HourCalendar calendar,
    MarketModel? market,
    ParallelOptions parallel
)
{
    // By day and node of the lattice, the values of the states after it.
    private double[][][]? expected;

    /// <returns>By strategy and path.</returns>
    public CashFlows[][] Run(Strategy[] strategies, int count, Func<int, IReadOnlyDictionary<string, double[]>> pathOf)
    {
        expected ??=
            plant.LevelCount > 1 && strategies.Contains(Strategy.DynamicProgramming)
                ? OnLattice(market!.Lattice)
                : null;
        var (takings, days) = (Array.ConvertAll(strategies, _ => new CashFlows[count]), calendar.Days);
        Parallel.For(
            0,
            count,
            parallel,
            () => new Desk(plant, calendar),
            (p, _, desk) =>
            {
                var path = pathOf(p);
                HourTerms.Fill(desk.Hours, plant, support, calendar, path);
                foreach (var (s, strategy) in strategies.Index())
                {
                    var (program, state) = (
                        strategy == Strategy.SimpleRule ? desk.Simple : desk.Free,
                        plant.InitialLevel
                    );
                    var known = strategy == Strategy.PerfectForesight ? desk.Foresee() : null;
                    takings[s][p] = new CashFlows();
                    for (var day = 0; day < days.Length; day++)
                    {
                        var after = known?[day]
                            ?? (
                                strategy == Strategy.DynamicProgramming
                                    ? expected?[day][market!.NearestNode(path, day)]
                                    : null
                            )
                            ?? program.TerminalValues;
                        state = program.Simulate(desk.Hours, days[day], after, state, takings[s][p]);
                    }
                }

                return desk;
            },
            _ => { }
        );
        return takings;
    }

    private double[][][] OnLattice(PriceLattice lattice)
    {
        var desks = Array.ConvertAll(lattice.SeriesByNode, _ => new Desk(plant, calendar));
        Parallel.For(0, desks.Length, parallel, node =>
            HourTerms.Fill(desks[node].Hours, plant, support, calendar, lattice.SeriesByNode[node])
        );
        var (values, before) = (new double[calendar.Days.Length][][], new double[desks.Length][]);
        for (var day = values.Length - 1; day >= 0; day--)
        {
            values[day] =
                day == values.Length - 1
                    ? [.. lattice.Prices[day].Select(_ => desks[0].Free.TerminalValues)]
                    : Array.ConvertAll(lattice.Transitions[day], fan =>
                    {
                        var mean = new double[desks[0].Free.StateCount];
                        foreach (var (node, chance) in fan)
                        {
                            for (var state = 0; state < mean.Length; state++)
                            {
                                mean[state] += chance * before[node][state];
                            }
                        }

                        return mean;
                    });
            Parallel.For(0, values[day].Length, parallel, node =>
                before[node] = desks[node].Free.Solve(desks[node].Hours, calendar.Days[day], values[day][node])
            );
        }

        return values;
    }

    /// <summary>What one thread works with.</summary>
    private sealed class Desk(StoragePlant plant, HourCalendar calendar)
    {
        private double[][]? ends;

        public HourTerms[] Hours { get; } = new HourTerms[calendar.Hours.Length];

        public DayProgram Free { get; } = new(plant, calendar);

        public DayProgram Simple => field ??= new(plant, calendar, isSimple: true);

        /// <summary>By day, the values after it when all the rest is known.</summary>
        public double[][] Foresee()
        {
            ends ??= Array.ConvertAll(calendar.Days, double[] (_) => [.. Free.TerminalValues]);
            for (var day = ends.Length - 1; day > 0; day--)
            {
                Free.Solve(Hours, calendar.Days[day], ends[day]).CopyTo(ends[day - 1], 0);
            }

            return ends;
        }
    }
}
