using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>How well a week's mean was foretold. The scores are mean CRPS, in the series' unit; lower is better.</summary>
/// <param name="Coverage">The share of outcomes inside the 10–90 % band.</param>
/// <param name="Climatology">The score of the same five weeks of all earlier years.</param>
/// <param name="Persistence">The score of the last week's mean.</param>
internal sealed record ForecastScore(
    int LeadWeeks,
    int Forecasts,
    double Coverage,
    double Crps,
    double Climatology,
    double Persistence
);

/// <summary>Forecasts from every second Monday of the last ten years, each fitted on what came before it alone.</summary>
internal static class ForecastScores
{
    private const int Paths = 400;

    private static readonly int[] Leads = [1, 4, 13];
    private static readonly Duration Week = Duration.FromDays(7);

    /// <param name="history">All of it, not only what the model remembers.</param>
    public static List<ForecastScore> Compute(
        SeriesModel model,
        TimeSeries history,
        ScenarioSettings settings,
        RandomStreams seeds,
        ParallelOptions parallel
    )
    {
        var first = Instant.Max(history.Start + Duration.FromDays(400), history.End - Duration.FromDays(3650));
        var origins =
            first < history.End
                ? CalendarStep
                    .Week.PeriodsOverlapping(new Interval(first, history.End), model.Zone)
                    .Where((_, i) => i % 2 == 0)
                : [];
        return
        [
            .. origins
                .SelectMany(week => From(week.Start, model, history, settings with { Paths = Paths }, seeds, parallel))
                .GroupBy(score => score.LeadWeeks)
                .OrderBy(lead => lead.Key)
                .Select(lead => new ForecastScore(
                    lead.Key,
                    lead.Count(),
                    lead.Average(one => one.Coverage),
                    lead.Average(one => one.Crps),
                    lead.Average(one => one.Climatology),
                    lead.Average(one => one.Persistence)
                )),
        ];
    }

    /// <summary>The continuous ranked probability score of equally likely values: E|X − y| − E|X − X′| / 2.</summary>
    public static double Crps(double[] sorted, double outcome) =>
        sorted
            .Select((value, i) => Math.Abs(value - outcome) - (value * ((2.0 * i) + 1 - sorted.Length) / sorted.Length))
            .Average();

    private static IEnumerable<ForecastScore> From(
        Instant origin,
        SeriesModel today,
        TimeSeries history,
        ScenarioSettings settings,
        RandomStreams seeds,
        ParallelOptions parallel
    )
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        if (Mean(origin - Week) is not { } last)
        {
            yield break;
        }

        var model = new SeriesModel(
            today.Definition,
            new KnownSeries(history.EndingBy(origin), TimeSeries.Empty),
            today.Zone
        );
        var weeks = CalendarStep.Week.PeriodsFrom(origin, model.Zone).Take(Leads[^1]).ToList();
        var factors = JointPathSimulator.Simulate([model], weeks, settings, seeds, parallel);
        foreach (var lead in Leads)
        {
            var (week, mean) = (weeks[lead - 1], model.ExpectedOver(weeks[lead - 1]));
            double[] usual =
            [
                .. Enumerable
                    .Range(1, 20)
                    .SelectMany(back =>
                        Enumerable
                            .Range(-2, 5)
                            .Select(near => Mean(week.Start + (near * Week) - Duration.FromDays(365.25 * back)))
                    )
                    .OfType<double>()
                    .Order(),
            ];
            if (Mean(week.Start) is { } outcome && usual.Length > 0)
            {
                double[] values = [.. factors[lead - 1][0].Select(factor => model.ApplyFactor(mean, factor)).Order()];
                var isInside =
                    SortedArrayStatistics.Quantile(values, 0.1) <= outcome
                    && outcome <= SortedArrayStatistics.Quantile(values, 0.9);
                yield return new ForecastScore(
                    lead,
                    1,
                    isInside ? 1 : 0,
                    Crps(values, outcome),
                    Crps(usual, outcome),
                    Math.Abs(last - outcome)
                );
            }
        }

        double? Mean(Instant start) =>
            history.AverageOver(new Interval(start, start + Week)) is { Coverage: > 0.9 } week ? week.Mean : null;
    }
}
