using HydroDaemon.Planning.Solvers;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Studies;

/// <param name="Profits">By strategy.</param>
internal sealed record Pairing(int InflowYearsEarlier, IReadOnlyDictionary<string, double> Profits);

/// <summary>What the plan earns more than another strategy: the mean over the pairings, and its 95 % confidence interval.</summary>
internal sealed record PairedDifference(string Over, double Mean, double Low, double High)
{
    /// <summary>Student's interval for paired differences.</summary>
    public static PairedDifference FromDifferences(string over, IReadOnlyList<double> differences)
    {
        var (mean, deviation) = differences.MeanStandardDeviation();
        var half = StudentT.InvCDF(0, 1, differences.Count - 1, 0.975) * deviation / Math.Sqrt(differences.Count);
        return new PairedDifference(over, mean, mean - half, mean + half);
    }
}

/// <summary>The same prices with the inflow of other years.</summary>
internal sealed record Pairings(IReadOnlyList<Pairing> Runs, IReadOnlyList<PairedDifference> Leads)
{
    /// <summary>Years between pairings: the length of the span if the history allows it, so that no inflow is used twice.</summary>
    public static int YearsBetweenPairings(HistoricalData past, BacktestSettings settings, int count)
    {
        var span = Backtest.SpanOf(past, settings);
        if (
            !past.Case.Live.Series.Any(series => series.Kind == Cases.SeriesKind.Inflow)
            || settings.Strategies?.Contains(Backtest.PlanName) == false
        )
        {
            throw new InputException(
                $"--pairings needs a case with an inflow series, and the strategy '{Backtest.PlanName}'."
            );
        }

        // The oldest pairing too needs two years of inflow to learn the seasons from.
        var (years, lead) = (
            (int)Math.Ceiling(span.Duration.TotalDays / 366),
            new Interval(span.Start - Duration.FromDays(730), span.Start)
        );
        return Enumerable
            .Range(1, years)
            .Reverse()
            .Cast<int?>()
            .FirstOrDefault(stride =>
                Enumerable
                    .Range(1, count - 1)
                    .All(k =>
                        past.WithInflowFromEarlierYears(k * stride!.Value) is var older
                        && older.DescribeMissingData(span) is null
                        && older.DescribeMissingData(lead, waterOnly: true) is null
                    )
            )
            ?? throw new InputException(
                $"--pairings {count} needs inflow from {count + 1} years before --from on, without long gaps. Ask for fewer."
            );
    }

    /// <param name="first">The back-test on the inflow that really came.</param>
    public static Pairings Run(
        HistoricalData past,
        BacktestSettings settings,
        int count,
        Backtest first,
        SolveOptions options
    )
    {
        var stride = YearsBetweenPairings(past, settings, count);
        var runs = Enumerable
            .Range(0, count)
            .Select(k => new Pairing(
                k * stride,
                (
                    k == 0 ? first : Backtest.Run(past.WithInflowFromEarlierYears(k * stride), settings, options)
                ).Strategies.ToDictionary(one => one.Name, one => one.Profit)
            ))
            .ToList();
        return new Pairings(
            runs,
            [
                .. first
                    .Strategies.Where(other => other.Name != Backtest.PlanName)
                    .Select(other =>
                        PairedDifference.FromDifferences(
                            other.Name,
                            runs.ConvertAll(run => run.Profits[Backtest.PlanName] - run.Profits[other.Name])
                        )
                    ),
            ]
        );
    }
}
