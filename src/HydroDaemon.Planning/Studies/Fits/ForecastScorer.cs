using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Studies.Fits;

/// <summary>
/// A score says how well a week's mean was forecast at one lead time, by the model and by two naive rivals. Each has
/// its mean CRPS, in the series' unit, and lower is better.
/// </summary>
/// <param name="LeadWeeks">1 for the week that starts when the forecast is made.</param>
/// <param name="Forecasts">How many forecasts were scored.</param>
/// <param name="Coverage">The share of outcomes inside the model's 10–90 % band. It should be about 0.8.</param>
/// <param name="Crps">The score of the model.</param>
/// <param name="Climatology">The score of taking the five weeks around the same date in earlier years.</param>
/// <param name="Persistence">The score of taking the last week's mean for certain.</param>
internal sealed record ForecastScore(
    int LeadWeeks,
    int Forecasts,
    double Coverage,
    double Crps,
    double Climatology,
    double Persistence
);

/// <summary>
/// Scores a series' model out of sample. It forecasts from every second Monday of the last ten years, each time with a
/// model that is fitted only on what came before that day.
/// </summary>
/// <param name="currentModel">Only its definition and time zone are used.</param>
/// <param name="history">All of it, and not only the part that the current model remembers.</param>
internal sealed class ForecastScorer(
    SeriesModel currentModel,
    TimeSeries history,
    ScenarioSettings settings,
    RandomStreams randomStreams,
    ParallelOptions parallel
)
{
    // Every forecast needs a fit and a simulation, so these three trade the noise in the scores against time.
    private const int PathsPerForecast = 400;
    private const int WeeksBetweenForecasts = 2;
    private const int MaxScoredDays = 3650;

    // The first forecast needs more than a year of history to learn the seasons from.
    private const int MinTrainingDays = 400;

    // Climatology looks back this many years, at the same week and this many to either side.
    private const int ClimatologyYears = 20;
    private const int ClimatologyWeeksAround = 2;
    private const double DaysPerYear = 365.25;

    // A week's mean is known if the history covers more than this share of it.
    private const double MinCoverage = 0.9;

    // A week, a month and a quarter ahead.
    private static readonly int[] LeadsInWeeks = [1, 4, 13];
    private static readonly Duration Week = Duration.FromDays(7);

    /// <summary>Computes the continuous ranked probability score of n equally likely values.</summary>
    /// <remarks>
    /// For a forecast X and the outcome y, CRPS = E|X − y| − E|X − X′| / 2, where X′ is an independent copy of X
    /// (Gneiting and Raftery, Strictly Proper Scoring Rules, Prediction, and Estimation, 2007). With the values sorted
    /// and i counted from 0, the second term is the mean of x(i) · (2i + 1 − n) / n, so no pairs need be formed.
    /// </remarks>
    /// <param name="sorted">The forecast's values, in rising order.</param>
    public static double Crps(double[] sorted, double outcome)
    {
        var count = sorted.Length;
        var sum = 0.0;
        for (var i = 0; i < count; i++)
        {
            var error = Math.Abs(sorted[i] - outcome);
            var spread = sorted[i] * ((2.0 * i) + 1 - count) / count;
            sum += error - spread;
        }

        return sum / count;
    }

    /// <summary>Returns the mean scores of each lead time that could be scored, the shortest first.</summary>
    public List<ForecastScore> ScoreByLead()
    {
        var singleScores = new List<ForecastScore>();
        foreach (var origin in ChooseOrigins())
        {
            parallel.CancellationToken.ThrowIfCancellationRequested();
            singleScores.AddRange(ScoreForecastsFrom(origin));
        }

        var scoresByLead = singleScores.GroupBy(score => score.LeadWeeks).OrderBy(scores => scores.Key);
        return [.. scoresByLead.Select(AverageScores)];
    }

    private static ForecastScore AverageScores(IGrouping<int, ForecastScore> scoresOfLead) =>
        new(
            scoresOfLead.Key,
            scoresOfLead.Count(),
            scoresOfLead.Average(score => score.Coverage),
            scoresOfLead.Average(score => score.Crps),
            scoresOfLead.Average(score => score.Climatology),
            scoresOfLead.Average(score => score.Persistence)
        );

    private static bool IsInBand(double[] sorted, double outcome) =>
        SortedArrayStatistics.Quantile(sorted, 0.1) <= outcome
        && outcome <= SortedArrayStatistics.Quantile(sorted, 0.9);

    /// <summary>Chooses the Mondays from which forecasts are made.</summary>
    private IEnumerable<Instant> ChooseOrigins()
    {
        var endOfTraining = history.Start + Duration.FromDays(MinTrainingDays);
        var start = Instant.Max(endOfTraining, history.End - Duration.FromDays(MaxScoredDays));
        if (start >= history.End)
        {
            return [];
        }

        var weeks = CalendarStep.Week.PeriodsOverlapping(new Interval(start, history.End), currentModel.Zone);
        return weeks.Where((_, index) => index % WeeksBetweenForecasts == 0).Select(week => week.Start);
    }

    /// <summary>Scores one forecast at each lead time for which the outcome and both rivals are known.</summary>
    private List<ForecastScore> ScoreForecastsFrom(Instant origin)
    {
        if (MeanOfWeekFrom(origin - Week) is not { } lastWeeksMean)
        {
            return [];
        }

        var knownThen = new KnownSeries(history.EndingBy(origin), TimeSeries.Empty);
        var model = new SeriesModel(currentModel.Definition, knownThen, currentModel.Zone);
        var weeks = CalendarStep.Week.PeriodsFrom(origin, model.Zone).Take(LeadsInWeeks[^1]).ToList();
        var simulationSettings = settings with { PathCount = PathsPerForecast };
        var factorsByWeek = JointPathSimulator.Simulate([model], weeks, simulationSettings, randomStreams, parallel);

        var scores = new List<ForecastScore>();
        foreach (var lead in LeadsInWeeks)
        {
            var week = weeks[lead - 1];
            var climatology = ListClimatology(week.Start);
            if (MeanOfWeekFrom(week.Start) is not { } outcome || climatology.Length == 0)
            {
                continue;
            }

            var expected = model.ExpectedOver(week);
            var factorByPath = factorsByWeek[lead - 1][0];
            double[] forecast = [.. factorByPath.Select(factor => model.ApplyMultiplier(expected, factor)).Order()];
            var score = new ForecastScore(
                lead,
                Forecasts: 1,
                Coverage: IsInBand(forecast, outcome) ? 1 : 0,
                Crps: Crps(forecast, outcome),
                Climatology: Crps(climatology, outcome),
                Persistence: Math.Abs(lastWeeksMean - outcome)
            );
            scores.Add(score);
        }

        return scores;
    }

    /// <summary>Lists the known means of the weeks around the same date in earlier years, in rising order.</summary>
    private double[] ListClimatology(Instant weekStart)
    {
        var means = new List<double>();
        for (var yearsBack = 1; yearsBack <= ClimatologyYears; yearsBack++)
        {
            var sameDate = weekStart - Duration.FromDays(DaysPerYear * yearsBack);
            for (var weeksOff = -ClimatologyWeeksAround; weeksOff <= ClimatologyWeeksAround; weeksOff++)
            {
                if (MeanOfWeekFrom(sameDate + (weeksOff * Week)) is { } mean)
                {
                    means.Add(mean);
                }
            }
        }

        return [.. means.Order()];
    }

    private double? MeanOfWeekFrom(Instant start)
    {
        var average = history.AverageOver(new Interval(start, start + Week));
        return average.Coverage > MinCoverage ? average.Mean : null;
    }
}
