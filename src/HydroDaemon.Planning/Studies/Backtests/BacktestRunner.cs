using System.Collections.Concurrent;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Cases.Ownership;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Solvers.Limits;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>Runs a back-test: each strategy instructs the same scheduler day by day, and is booked alike.</summary>
internal sealed class BacktestRunner
{
    // The places in the list of strategies. The plan comes second wherever it is run.
    private const int PerfectForesightIndex = 0;
    private const int PlanIndex = 1;

    private readonly HistoricalData history;
    private readonly BacktestSettings settings;
    private readonly SolveOptions options;
    private readonly Case planningCase;
    private readonly Interval span;

    // The case's portfolio, with the end values at which every strategy's water is counted.
    private readonly Portfolio valuedPortfolio;
    private readonly DayScheduler scheduler;
    private readonly Bookkeeper bookkeeper;

    /// <exception cref="InputException">The case or its history does not allow this back-test.</exception>
    public BacktestRunner(HistoricalData history, BacktestSettings settings, SolveOptions options)
    {
        this.history = history;
        this.settings = settings;
        this.options = options;
        planningCase = history.Case;

        RejectUnitCommitment(planningCase.Portfolio);
        span = Backtest.SpanOf(history, settings);
        valuedPortfolio = CreatePortfolioWithEndValues();
        scheduler = new DayScheduler(history);
        bookkeeper = new Bookkeeper(valuedPortfolio, planningCase.Live, FindMaxPricePerMwh(), settings.ShortfallFactor);
    }

    public Backtest Run()
    {
        var names = Backtest.StrategyNamesFor(planningCase, settings);

        // Perfect foresight solves the whole span when it is created. Being lazy, it does so beside the other work.
        var strategies = Array.ConvertAll(names, name => new Lazy<IStrategy>(() => CreateStrategy(name)));
        var daysByStrategy = RunAllDays(strategies);

        var perfectForesight = (PerfectForesight)strategies[PerfectForesightIndex].Value;
        var benchmark = CloseBenchmarkAccount(daysByStrategy[PerfectForesightIndex], perfectForesight.Bound);
        List<StrategyAccount> accounts = [benchmark];
        foreach (var (name, days) in names.Zip(daysByStrategy).Skip(1))
        {
            accounts.Add(bookkeeper.CloseAccount(name, days, boundGap: 0, benchmark));
        }

        return new Backtest(accounts, daysByStrategy, WriteNotes(names, benchmark));
    }

    private static void RejectUnitCommitment(Portfolio portfolio)
    {
        if (portfolio.GetCommittedMachines() is [var machine, ..])
        {
            throw new InputException(
                "the back-test runs each day by water values alone, "
                    + $"and cannot keep the commitment of '{machine.Name}'."
            );
        }
    }

    /// <summary>
    /// Gives every lake an end value, and drops the end limits. Those belong to the end of a plan's horizon, which the
    /// span never reaches.
    /// </summary>
    private Portfolio CreatePortfolioWithEndValues()
    {
        var reservoirs = planningCase.Portfolio.Reservoirs;
        var withoutEndLimits = planningCase.Portfolio.WithBoundaryConditions(
            [.. reservoirs.Select(reservoir => reservoir.InitialLevel)],
            [.. reservoirs.Select(reservoir => reservoir.EndValue)]
        );
        return EndConditions.AddMissingEndValues(
            withoutEndLimits,
            BuildNormalYearAfterSpan,
            () => EndConditions.FindHighestKnownPrice(planningCase, history.InputsKnownAt(span.End)),
            notes: []
        );
    }

    private ScenarioGraph BuildNormalYearAfterSpan()
    {
        var builder = new LiveScenarioBuilder(planningCase, history.InputsKnownAt(span.End).Series, options.Parallel);
        return EndConditions.BuildNormalYear(planningCase, builder, span.End);
    }

    private double FindMaxPricePerMwh()
    {
        var allHours = new ScenarioGraph([history.CreateHourlyStage(span, obligations: [])]);
        return Penalties.MaxPricePerMwh(valuedPortfolio, allHours, valuedPortfolio.ComputeEnergyEquivalents());
    }

    private IStrategy CreateStrategy(string name) =>
        name switch
        {
            Backtest.PerfectForesightName => CreatePerfectForesight(),
            Backtest.PlanName => CreatePlanFollower(planningCase, GraphShape.Lattice),
            Backtest.DeterministicName => CreatePlanFollower(planningCase, GraphShape.Expected),
            Backtest.RuleCurveName => CreateRuleCurve(),
            Backtest.PlanWithoutReserveName => CreatePlanFollower(CreateCaseWithoutReserve(), GraphShape.Lattice),
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such strategy."),
        };

    private PerfectForesight CreatePerfectForesight() =>
        new(history, valuedPortfolio.WithMarginalReservePrices(), span, options);

    private PlanFollower CreatePlanFollower(Case caseToPlan, GraphShape shape) =>
        new(history, caseToPlan, span, settings.ReplanInterval, shape, options);

    private RuleCurve CreateRuleCurve() => new(history, valuedPortfolio, span.Start, options);

    private Case CreateCaseWithoutReserve() => planningCase.With(planningCase.Portfolio with { Reserves = [] });

    /// <summary>Runs the strategies in parallel, and returns the days of each.</summary>
    private List<BookedDay>[] RunAllDays(Lazy<IStrategy>[] strategies)
    {
        var daysByStrategy = Array.ConvertAll(strategies, _ => new List<BookedDay>());

        // All strategies keep in step by the week. The plan starts first, so that the others use the cores that its
        // serial parts leave free.
        var planFirst = Enumerable.Range(0, strategies.Length).OrderByDescending(index => index == PlanIndex);
        var allDays = CalendarStep.Day.PeriodsOverlapping(span, history.Zone);
        foreach (var week in allDays.Chunk(NodaConstants.DaysPerWeek))
        {
            var oneAtATime = Partitioner.Create(planFirst, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneAtATime, options.Parallel, index =>
                RunDays(strategies[index].Value, week, daysByStrategy[index])
            );
        }

        return daysByStrategy;
    }

    /// <summary>Runs a strategy over some days, and adds them to those that it has run before.</summary>
    private void RunDays(IStrategy strategy, Interval[] days, List<BookedDay> bookedDays)
    {
        double[] initialLevels = [.. planningCase.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        foreach (var day in days)
        {
            var dayBefore = bookedDays.LastOrDefault();
            var levels = dayBefore?.Levels ?? initialLevels;
            var instructions = strategy.InstructionsFor(day, levels);
            var scheduledDay = scheduler.Run(day, levels, instructions, dayBefore?.WaterInTransit);
            bookedDays.Add(bookkeeper.BookDay(scheduledDay, instructions, dayBefore));
            settings.Progress();
        }
    }

    /// <summary>Closes the account of perfect foresight at its proven bound, which no strategy can exceed.</summary>
    private StrategyAccount CloseBenchmarkAccount(List<BookedDay> days, double bound)
    {
        var asScheduled = bookkeeper.CloseAccount(Backtest.PerfectForesightName, days, boundGap: 0, benchmark: null);
        var boundGap = Math.Max(0, bound - asScheduled.Profit);
        return bookkeeper.CloseAccount(Backtest.PerfectForesightName, days, boundGap, benchmark: null);
    }

    private List<string> WriteNotes(string[] strategyNames, StrategyAccount benchmark)
    {
        List<string> notes =
        [
            .. OwnerShare.ListNotes(valuedPortfolio.PartialShare),
            .. valuedPortfolio.Lakes.Select(DescribeEndValue),
            .. history.DescribeGaps(span),
        ];
        if (strategyNames.Contains(Backtest.RuleCurveName) && !CreateRuleCurve().HasHistory)
        {
            notes.Add("No whole year is known before the start, so the rule curve is the initial level until one is.");
        }

        if (planningCase.Portfolio.HasHead)
        {
            notes.Add(
                "All energy is counted at the true head. Perfect foresight is linearised around its own levels, "
                    + "so it is a local optimum and no proven bound."
            );
        }

        if (benchmark.BoundGap > SolveOptions.DefaultGap * Math.Abs(benchmark.Profit))
        {
            notes.Add(
                "Perfect foresight is a bound. "
                    + $"The best schedule found earns {benchmark.BoundGap:N0} {planningCase.Currency} less."
            );
        }

        return notes;
    }

    private string DescribeEndValue(int lake)
    {
        var reservoir = planningCase.Portfolio.Reservoirs[lake];
        var endValue = valuedPortfolio.Reservoirs[lake].EndValue;
        var origin = reservoir.EndValue is null ? "its value at that season in a normal year" : "the case's endValue";
        var lowest = reservoir.EndValueDecline is { } decline ? $" down to {endValue - decline.Drops[^1]:#,0.##}" : "";
        return $"Water left in '{reservoir.Name}' counts {endValue:#,0.##}{lowest} {planningCase.Currency} "
            + $"per {reservoir.Unit.Name} for every strategy: {origin}.";
    }
}
