using System.Collections.Concurrent;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <param name="To">The day after the last.</param>
/// <param name="ReplanInterval">How often a plan is made in any case.</param>
internal sealed record BacktestSettings(
    LocalDate From,
    LocalDate To,
    CalendarStep ReplanInterval = CalendarStep.Week,
    double ShortfallFactor = BacktestSettings.DefaultShortfallFactor
)
{
    public const double DefaultShortfallFactor = 3;

    /// <summary>The strategies to run beside perfect foresight; null for all.</summary>
    public IReadOnlyList<string>? Strategies { get; init; }

    /// <summary>Called from any thread for each day that a strategy has run.</summary>
    public Action Progress { get; init; } = () => { };
}

/// <summary>Strategies side by side on the same past.</summary>
/// <param name="Days">By strategy.</param>
internal sealed record Backtest(
    IReadOnlyList<StrategyAccount> Strategies,
    IReadOnlyList<IReadOnlyList<BookedDay>> Days,
    IReadOnlyList<string> Notes
)
{
    public const string PerfectForesightName = "perfect-foresight";
    public const string PlanName = "plan";

    private const string Rule = "rule-curve";

    public static string[] StrategyNamesFor(Case planningCase, BacktestSettings settings)
    {
        string[] all =
        [
            PerfectForesightName,
            PlanName,
            "deterministic",
            Rule,
            .. planningCase.Portfolio.Reserves.Count > 0 ? (string[])["plan-without-reserve"] : [],
        ];
        return settings.Strategies?.Except(all).FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"--strategy: this case has no strategy '{unknown}'. {Spelling.Suggest(unknown, all)}"
            )
            : Array.FindAll(all, name => name == PerfectForesightName || settings.Strategies?.Contains(name) != false);
    }

    public IReadOnlyList<BookedDay> DaysOf(string strategy) =>
        Days[Strategies.Select(one => one.Name).ToList().IndexOf(strategy)];

    public static Backtest Run(HistoricalData past, BacktestSettings settings, SolveOptions options) =>
        Planner.UnwrapParallelErrors(() =>
        {
            var (planningCase, span) = past.Case.Portfolio.GetCommittedMachines() is [var machine, ..]
                ? throw new InputException(
                    $"the back-test runs each day by water values alone, and cannot keep the commitment of '{machine.Name}'."
                )
                : (past.Case, SpanOf(past, settings));
            var notes = past.DescribeGaps(span).ToList();
            var portfolio = WithEndValues(past, span, notes, options);
            var (names, curve) = (
                StrategyNamesFor(planningCase, settings),
                new RuleCurve(past, portfolio, span.Start, options)
            );
            notes.AddRange(
                curve.HasHistory || !names.Contains(Rule)
                    ? []
                    : ["No whole year is known before the start, so the rule curve is the initial level until one is."]
            );
            var best = new Lazy<PerfectForesight>(() =>
                new PerfectForesight(past, portfolio.WithMarginalReservePrices(), span, options)
            );
            var strategies = Array.ConvertAll(names, name => new Lazy<IStrategy>(() =>
                name switch
                {
                    PerfectForesightName => best.Value,
                    Rule => curve,
                    PlanName => new PlanFollower(
                        past,
                        planningCase,
                        span,
                        settings.ReplanInterval,
                        GraphShape.Lattice,
                        options
                    ),
                    "deterministic" => new PlanFollower(
                        past,
                        planningCase,
                        span,
                        settings.ReplanInterval,
                        GraphShape.Expected,
                        options
                    ),
                    _ => new PlanFollower(
                        past,
                        planningCase.With(planningCase.Portfolio with { Reserves = [] }),
                        span,
                        settings.ReplanInterval,
                        GraphShape.Lattice,
                        options
                    ),
                }
            ));
            var books = new Bookkeeper(
                portfolio,
                planningCase.Live,
                DearestMwh(past, portfolio, span),
                settings.ShortfallFactor
            );
            var days = Roll(past, strategies, books, span, settings.Progress, options.Parallel);
            var top = books.CloseAccount(
                PerfectForesightName,
                days[0],
                Math.Max(0, best.Value.Bound - books.CloseAccount(PerfectForesightName, days[0], 0, null).Profit),
                null
            );
            notes.AddRange(
                top.BoundGap > SolveOptions.DefaultGap * Math.Abs(top.Profit)
                    ?
                    [
                        $"Perfect foresight is a bound. The best schedule found earns {top.BoundGap:N0} {planningCase.Currency} less.",
                    ]
                    : []
            );
            return new Backtest(
                [top, .. names.Index().Skip(1).Select(name => books.CloseAccount(name.Item, days[name.Index], 0, top))],
                days,
                notes
            );
        });

    public static Interval SpanOf(HistoricalData past, BacktestSettings settings)
    {
        var (start, end) = (past.Zone.StartOfDay(settings.From), past.Zone.StartOfDay(settings.To));
        return end <= start ? throw new InputException($"--to {settings.To:R} is not after --from {settings.From:R}.")
            : past.DescribeMissingData(new Interval(start - Duration.FromDays(2), end)) is { } lack
                ? throw new InputException(
                    $"a back-test from {settings.From:R} to {settings.To:R} needs data for that span and some before it, but {lack}."
                )
            : new Interval(start, end);
    }

    // All keep in step by the week, with the plan first, so that the others use the cores that its serial parts leave free.
    private static List<BookedDay>[] Roll(
        HistoricalData past,
        Lazy<IStrategy>[] strategies,
        Bookkeeper books,
        Interval span,
        Action progress,
        ParallelOptions parallel
    )
    {
        var (scheduler, days) = (new DayScheduler(past), Array.ConvertAll(strategies, _ => new List<BookedDay>()));
        double[] initial = [.. past.Case.Portfolio.Reservoirs.Select(reservoir => reservoir.InitialLevel)];
        foreach (var week in CalendarStep.Day.PeriodsOverlapping(span, past.Zone).Chunk(7))
        {
            var order = Partitioner.Create(
                Enumerable.Range(0, strategies.Length).OrderBy(i => i != 1),
                EnumerablePartitionerOptions.NoBuffering
            );
            Parallel.ForEach(order, parallel, i =>
            {
                foreach (var day in week)
                {
                    var before = days[i].LastOrDefault();
                    var orders = strategies[i].Value.InstructionsFor(day, before?.Levels ?? initial);
                    days[i]
                        .Add(
                            books.BookDay(
                                scheduler.Run(day, before?.Levels ?? initial, orders, before?.WaterInTransit),
                                orders,
                                before
                            )
                        );
                    progress();
                }
            });
        }

        return days;
    }

    private static double DearestMwh(HistoricalData past, Portfolio portfolio, Interval span) =>
        Penalties.MaxPricePerMwh(
            portfolio,
            new ScenarioGraph([past.CreateHourlyStage(span, [])]),
            portfolio.ComputeEnergyEquivalents()
        );

    // End limits belong to the end of a plan's horizon, which the span never reaches.
    private static Portfolio WithEndValues(HistoricalData past, Interval span, List<string> notes, SolveOptions options)
    {
        var (planningCase, given) = (past.Case, past.Case.Portfolio.Reservoirs);
        var portfolio = EndConditions.AddMissingEndValues(
            planningCase.Portfolio.WithBoundaryConditions(
                [.. given.Select(lake => lake.InitialLevel)],
                [.. given.Select(lake => lake.EndValue)]
            ),
            () =>
                new LiveScenarioBuilder(planningCase, past.InputsKnownAt(span.End).Series, options.Parallel).BuildGraph(
                    Timetable.CreateMonthlyYear(span.End, past.Zone),
                    GraphShape.Expected
                ),
            []
        );
        notes.InsertRange(
            0,
            portfolio.Lakes.Select(r =>
                $"Water left in '{given[r].Name}' counts {portfolio.Reservoirs[r].EndValue:#,0.##} {planningCase.Currency} per {given[r].Unit.Name} for every strategy: "
                + (given[r].EndValue is null ? "its value at that season in a normal year." : "the case's endValue.")
            )
        );
        return portfolio;
    }
}
