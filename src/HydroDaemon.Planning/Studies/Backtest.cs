using System.Collections.Concurrent;
using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Scenarios;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <param name="To">The day after the last.</param>
/// <param name="Every">How often a plan is made in any case.</param>
internal sealed record BacktestSettings(
    LocalDate From,
    LocalDate To,
    CalendarStep Every = CalendarStep.Week,
    double ShortfallFactor = BacktestSettings.UsualShortfallFactor
)
{
    public const double UsualShortfallFactor = 3;

    /// <summary>The strategies to run beside perfect foresight; null for all.</summary>
    public IReadOnlyList<string>? Only { get; init; }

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
    public const string Best = "perfect-foresight";
    public const string Plan = "plan";

    private const string Rule = "rule-curve";

    public static string[] NamesFor(Case planned, BacktestSettings settings)
    {
        string[] all =
        [
            Best,
            Plan,
            "deterministic",
            Rule,
            .. planned.Portfolio.Reserves.Count > 0 ? (string[])["plan-without-reserve"] : [],
        ];
        return settings.Only?.Except(all).FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"--strategy: this case has no strategy '{unknown}'. {Spelling.Suggest(unknown, all)}"
            )
            : Array.FindAll(all, name => name == Best || settings.Only?.Contains(name) != false);
    }

    public IReadOnlyList<BookedDay> DaysOf(string strategy) =>
        Days[Strategies.Select(one => one.Name).ToList().IndexOf(strategy)];

    public static Backtest Run(Past past, BacktestSettings settings, SolveOptions options) =>
        Planner.Unwrapped(() =>
        {
            var (planned, span) = past.Case.Portfolio.Committed() is [var machine, ..]
                ? throw new InputException(
                    $"the back-test runs each day by water values alone, and cannot keep the commitment of '{machine.Name}'."
                )
                : (past.Case, SpanOf(past, settings));
            var notes = past.NotesOnGaps(span).ToList();
            var portfolio = WithEndValues(past, span, notes, options);
            var (names, curve) = (NamesFor(planned, settings), new RuleCurve(past, portfolio, span.Start, options));
            notes.AddRange(
                curve.HasPast || !names.Contains(Rule)
                    ? []
                    : ["No whole year is known before the start, so the rule curve is the initial level until one is."]
            );
            var best = new Lazy<PerfectForesight>(() =>
                new PerfectForesight(past, portfolio.AtMarginalPrices(), span, options)
            );
            var strategies = Array.ConvertAll(names, name => new Lazy<IStrategy>(() =>
                name switch
                {
                    Best => best.Value,
                    Rule => curve,
                    Plan => new PlanFollower(past, planned, span, settings.Every, GraphShape.Lattice, options),
                    "deterministic" => new PlanFollower(
                        past,
                        planned,
                        span,
                        settings.Every,
                        GraphShape.Expected,
                        options
                    ),
                    _ => new PlanFollower(
                        past,
                        planned.With(planned.Portfolio with { Reserves = [] }),
                        span,
                        settings.Every,
                        GraphShape.Lattice,
                        options
                    ),
                }
            ));
            var books = new Bookkeeper(
                portfolio,
                planned.Live,
                DearestMwh(past, portfolio, span),
                settings.ShortfallFactor
            );
            var days = Roll(past, strategies, books, span, settings.Progress, options.Parallel);
            var top = books.Close(
                Best,
                days[0],
                Math.Max(0, best.Value.Bound - books.Close(Best, days[0], 0, null).Profit),
                null
            );
            notes.AddRange(
                top.Unproven > SolveOptions.UsualGap * Math.Abs(top.Profit)
                    ?
                    [
                        $"Perfect foresight is a bound. The best schedule found earns {top.Unproven:N0} {planned.Currency} less.",
                    ]
                    : []
            );
            return new Backtest(
                [top, .. names.Index().Skip(1).Select(name => books.Close(name.Item, days[name.Index], 0, top))],
                days,
                notes
            );
        });

    public static Interval SpanOf(Past past, BacktestSettings settings)
    {
        var (start, end) = (past.Zone.StartOf(settings.From), past.Zone.StartOf(settings.To));
        return end <= start ? throw new InputException($"--to {settings.To:R} is not after --from {settings.From:R}.")
            : past.Lack(new Interval(start - Duration.FromDays(2), end)) is { } lack
                ? throw new InputException(
                    $"a back-test from {settings.From:R} to {settings.To:R} needs data for that span and some before it, but {lack}."
                )
            : new Interval(start, end);
    }

    // All keep in step by the week, with the plan first, so that the others use the cores that its serial parts leave free.
    private static List<BookedDay>[] Roll(
        Past past,
        Lazy<IStrategy>[] strategies,
        Bookkeeper books,
        Interval span,
        Action progress,
        ParallelOptions parallel
    )
    {
        var (scheduler, days) = (new DayScheduler(past), Array.ConvertAll(strategies, _ => new List<BookedDay>()));
        double[] initial = [.. past.Case.Portfolio.Reservoirs.Select(reservoir => reservoir.Initial)];
        foreach (var week in CalendarStep.Day.Over(span, past.Zone).Chunk(7))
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
                    var orders = strategies[i].Value.For(day, before?.Levels ?? initial);
                    days[i]
                        .Add(
                            books.Book(
                                scheduler.Run(day, before?.Levels ?? initial, orders, before?.Underway),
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

    private static double DearestMwh(Past past, Portfolio portfolio, Interval span) =>
        Penalties.DearestMwh(portfolio, new ScenarioGraph([past.StageOf(span, [])]), portfolio.MwhPerUnit());

    // End limits belong to the end of a plan's horizon, which the span never reaches.
    private static Portfolio WithEndValues(Past past, Interval span, List<string> notes, SolveOptions options)
    {
        var (planned, given) = (past.Case, past.Case.Portfolio.Reservoirs);
        var portfolio = EndConditions.Complete(
            planned.Portfolio.Between(
                [.. given.Select(lake => lake.Initial)],
                [.. given.Select(lake => lake.EndValue)]
            ),
            () =>
                new LiveScenarios(planned, past.KnownAt(span.End).Series, options.Parallel).Build(
                    Timetable.Year(span.End, past.Zone),
                    GraphShape.Expected
                ),
            []
        );
        notes.InsertRange(
            0,
            portfolio.Lakes.Select(r =>
                $"Water left in '{given[r].Name}' counts {portfolio.Reservoirs[r].EndValue:#,0.##} {planned.Currency} per {given[r].Unit.Name} for every strategy: "
                + (given[r].EndValue is null ? "its value at that season in a normal year." : "the case's endValue.")
            )
        );
        return portfolio;
    }
}
