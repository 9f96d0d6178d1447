using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Planning.Solvers;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Backtests;

/// <summary>A back-test holds what several strategies earned on the same history.</summary>
/// <param name="Strategies">Their accounts, with perfect foresight first.</param>
/// <param name="Days">By strategy, in the same order.</param>
/// <param name="Notes">What a reader of the report should know about the data and the accounts.</param>
internal sealed record Backtest(
    IReadOnlyList<StrategyAccount> Strategies,
    IReadOnlyList<IReadOnlyList<BookedDay>> Days,
    IReadOnlyList<string> Notes
)
{
    public const string PerfectForesightName = "perfect-foresight";
    public const string PlanName = "plan";
    public const string DeterministicName = "deterministic";
    public const string RuleCurveName = "rule-curve";
    public const string PlanWithoutReserveName = "plan-without-reserve";

    // Measurements are known up to the day before yesterday, so the first plan needs data from before the span.
    private static readonly Duration DataNeededBeforeStart = Duration.FromDays(2);

    public static Backtest Run(HistoricalData history, BacktestSettings settings, SolveOptions options) =>
        Planner.UnwrapParallelErrors(() => new BacktestRunner(history, settings, options).Run());

    /// <summary>Lists the strategies to run: perfect foresight first, and then those that the settings want.</summary>
    /// <exception cref="InputException">The settings name a strategy that the case does not have.</exception>
    public static string[] StrategyNamesFor(Case planningCase, BacktestSettings settings)
    {
        List<string> available = [PerfectForesightName, PlanName, DeterministicName, RuleCurveName];
        if (planningCase.Portfolio.Reserves.Count > 0)
        {
            available.Add(PlanWithoutReserveName);
        }

        var wanted = settings.Strategies ?? available;
        if (wanted.Except(available).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"--strategy: this case has no strategy '{unknown}'. {Spelling.Suggest(unknown, available)}"
            );
        }

        return [.. available.Where(name => name == PerfectForesightName || wanted.Contains(name))];
    }

    /// <summary>Returns the time from the first midnight of a back-test to its last.</summary>
    /// <exception cref="InputException">The span is empty, or the history does not cover it.</exception>
    public static Interval SpanOf(HistoricalData history, BacktestSettings settings)
    {
        var start = history.Zone.StartOfDay(settings.From);
        var end = history.Zone.StartOfDay(settings.To);
        if (end <= start)
        {
            throw new InputException($"--to {settings.To:R} is not after --from {settings.From:R}.");
        }

        if (history.DescribeMissingData(new Interval(start - DataNeededBeforeStart, end)) is { } missing)
        {
            throw new InputException(
                $"a back-test from {settings.From:R} to {settings.To:R} needs data for that span and some before it, "
                    + $"but {missing}."
            );
        }

        return new Interval(start, end);
    }

    public IReadOnlyList<BookedDay> DaysOf(string strategy) =>
        Days[Strategies.Select(account => account.Name).ToList().IndexOf(strategy)];
}
