using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Solvers;
using HydroDaemon.Planning.Studies.Backtests;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <summary>A pairing is one back-test of the real prices with the inflow of some years earlier.</summary>
/// <param name="Profits">By the name of the strategy.</param>
internal sealed record Pairing(int InflowYearsEarlier, IReadOnlyDictionary<string, double> Profits);

/// <summary>
/// Pairings repeat a back-test with the inflow of other years, to tell how much of the plan's lead is luck.
/// </summary>
/// <param name="Leads">For each other strategy, what the plan earns more.</param>
internal sealed record Pairings(IReadOnlyList<Pairing> Runs, IReadOnlyList<PairedDifference> Leads)
{
    // A span of one leap year still counts as one year.
    private const double MaxDaysPerYear = 366;

    // Even the oldest pairing needs two years of inflow before the span, to learn the seasons from.
    private static readonly Duration LearningPeriod = Duration.FromDays(730);

    /// <summary>Runs the pairings after the first, and compares the plan with the other strategies over all.</summary>
    /// <param name="first">The back-test on the inflow that really came.</param>
    public static Pairings Run(
        HistoricalData history,
        BacktestSettings settings,
        int count,
        Backtest first,
        SolveOptions options
    )
    {
        var yearsBetween = YearsBetweenPairings(history, settings, count);
        List<Pairing> runs = [ToPairing(first, yearsEarlier: 0)];
        for (var pairing = 1; pairing < count; pairing++)
        {
            var yearsEarlier = pairing * yearsBetween;
            var backtest = Backtest.Run(history.WithInflowFromEarlierYears(yearsEarlier), settings, options);
            runs.Add(ToPairing(backtest, yearsEarlier));
        }

        var otherStrategies = first.Strategies.Select(account => account.Name).Where(name => name != Backtest.PlanName);
        return new Pairings(runs, [.. otherStrategies.Select(strategy => ComputeLeadOver(strategy, runs))]);
    }

    /// <summary>
    /// Chooses how many years the inflow moves from one pairing to the next. That is the length of the span, so that no
    /// inflow is used twice, or else the most that the history allows.
    /// </summary>
    /// <exception cref="InputException">The case, the settings or the history do not allow the pairings.</exception>
    public static int YearsBetweenPairings(HistoricalData history, BacktestSettings settings, int count)
    {
        var span = Backtest.SpanOf(history, settings);
        var hasInflow = history.Case.Live.Series.Any(series => series.Kind == SeriesKind.Inflow);
        var runsPlan = settings.Strategies is null || settings.Strategies.Contains(Backtest.PlanName);
        if (!hasInflow || !runsPlan)
        {
            throw new InputException(
                $"--pairings needs a case with an inflow series, and the strategy '{Backtest.PlanName}'."
            );
        }

        var laterPairings = Enumerable.Range(1, count - 1);
        var yearsInSpan = (int)Math.Ceiling(span.Duration.TotalDays / MaxDaysPerYear);
        for (var yearsBetween = yearsInSpan; yearsBetween >= 1; yearsBetween--)
        {
            if (laterPairings.All(pairing => HasEarlierInflow(history, span, pairing * yearsBetween)))
            {
                return yearsBetween;
            }
        }

        throw new InputException(
            $"--pairings {count} needs inflow from {count + 1} years before --from on, without long gaps. "
                + "Ask for fewer."
        );
    }

    private static bool HasEarlierInflow(HistoricalData history, Interval span, int yearsEarlier)
    {
        var shifted = history.WithInflowFromEarlierYears(yearsEarlier);
        var beforeSpan = new Interval(span.Start - LearningPeriod, span.Start);
        return shifted.DescribeMissingData(span) is null
            && shifted.DescribeMissingData(beforeSpan, waterOnly: true) is null;
    }

    private static Pairing ToPairing(Backtest backtest, int yearsEarlier) =>
        new(yearsEarlier, backtest.Strategies.ToDictionary(account => account.Name, account => account.Profit));

    private static PairedDifference ComputeLeadOver(string strategy, List<Pairing> runs)
    {
        var differences = runs.ConvertAll(run => run.Profits[Backtest.PlanName] - run.Profits[strategy]);
        return PairedDifference.FromDifferences(strategy, differences);
    }
}
