using HydroDaemon.Planning.Cases.Assets;

namespace HydroDaemon.Planning.Valuation.Dispatch;

/// <summary>Runs a plant through hourly paths, a day at a time, by each <see cref="Strategy"/>.</summary>
/// <remarks>
/// Every strategy schedules a day with a <see cref="DayProgram"/> on that day's own prices. It gives the program the
/// values of the states after the day:
/// <list type="bullet">
/// <item>Perfect foresight gets them from a backward recursion on the path itself.</item>
/// <item>The simple rule and day by day take the terminal values, as if the horizon ended every night.</item>
/// <item>Dynamic programming takes the <see cref="LatticeValues"/> of the node that is most like the day.</item>
/// </list>
/// </remarks>
/// <param name="market">The source of the lattice. Only dynamic programming needs it.</param>
internal sealed class Dispatcher(
    StoragePlant plant,
    RenewableSupport? support,
    HourCalendar calendar,
    MarketModel? market,
    ParallelOptions parallel
)
{
    private readonly HourTermsReader termsReader = new(plant, support, calendar);

    // This is computed when it is first needed. It stays null for a plant that stores nothing.
    private LatticeValues? latticeValues;

    /// <param name="count">The number of paths.</param>
    /// <param name="pathOf">Gives the hourly series of a path, by name. It is called from several threads.</param>
    /// <returns>By strategy and path, the cash flows of the whole calendar.</returns>
    public CashFlows[][] Run(Strategy[] strategies, int count, Func<int, IReadOnlyDictionary<string, double[]>> pathOf)
    {
        if (plant.LevelCount > 1 && strategies.Contains(Strategy.DynamicProgramming))
        {
            latticeValues ??= new LatticeValues(plant, calendar, termsReader, market!.Lattice, parallel);
        }

        var cashFlows = Array.ConvertAll(strategies, _ => new CashFlows[count]);
        Parallel.For(
            0,
            count,
            parallel,
            localInit: () => new Workspace(plant, calendar),
            body: (pathIndex, _, workspace) =>
            {
                var path = pathOf(pathIndex);
                termsReader.Fill(workspace.Terms, path);
                foreach (var (strategyIndex, strategy) in strategies.Index())
                {
                    cashFlows[strategyIndex][pathIndex] = RunStrategy(strategy, path, workspace);
                }

                return workspace;
            },
            localFinally: _ => { }
        );
        return cashFlows;
    }

    /// <summary>Runs one strategy through a path whose terms the workspace already holds.</summary>
    private CashFlows RunStrategy(Strategy strategy, IReadOnlyDictionary<string, double[]> path, Workspace workspace)
    {
        var program = strategy == Strategy.SimpleRule ? workspace.SimpleRuleProgram : workspace.Program;
        var foreseenValues = strategy == Strategy.PerfectForesight ? workspace.ComputeForeseenValues() : null;
        var expectedValues = strategy == Strategy.DynamicProgramming ? latticeValues : null;

        // Both machines start from rest, so the state is just the level.
        var state = plant.InitialLevel;
        var totals = new CashFlows();
        for (var day = 0; day < calendar.Days.Length; day++)
        {
            var valuesAfter = program.TerminalValues;
            if (foreseenValues is not null)
            {
                valuesAfter = foreseenValues[day];
            }
            else if (expectedValues is not null)
            {
                valuesAfter = expectedValues.ValuesAfter(day, market!.NearestNode(path, day));
            }

            state = program.Simulate(workspace.Terms, calendar.Days[day], valuesAfter, state, totals);
        }

        return totals;
    }

    /// <summary>Holds the tables that one thread reuses from path to path.</summary>
    private sealed class Workspace(StoragePlant plant, HourCalendar calendar)
    {
        private double[][]? foreseenValues;

        /// <summary>By hour, the terms of the present path.</summary>
        public HourTerms[] Terms { get; } = new HourTerms[calendar.Hours.Length];

        public DayProgram Program { get; } = new(plant, calendar);

        public DayProgram SimpleRuleProgram => field ??= new(plant, calendar, followsSimpleRule: true);

        /// <summary>Returns, by day and state, the value after that day if the rest of the path is known.</summary>
        public double[][] ComputeForeseenValues()
        {
            // The last day keeps the terminal values, and all others are overwritten.
            foreseenValues ??= Array.ConvertAll(calendar.Days, _ => Program.TerminalValues.ToArray());
            for (var day = foreseenValues.Length - 1; day > 0; day--)
            {
                var valuesBefore = Program.Solve(Terms, calendar.Days[day], foreseenValues[day]);
                valuesBefore.CopyTo(foreseenValues[day - 1], 0);
            }

            return foreseenValues;
        }
    }
}
