using HydroDaemon.Planning.Cases.Horizons;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>
/// Finds how a series' mean deviation in each stage follows from that in the stage before. The deviations here include
/// the seasonal volatility. A stage that is already known gets a step of zeros.
/// </summary>
internal static class StageAutoregression
{
    // The first stage is regressed on this many days before it.
    private const int DaysBeforeFirstStage = 3;

    // With fewer pairs there is no regression: the stage is independent of the one before, with a default spread.
    private const int MinPairs = 4;
    private const double DefaultInnovationStdDev = 0.3;

    // A regressor that varies less than this is constant but for rounding, and gives no slope.
    private const double MinRegressorVariance = 1e-12;

    // Each earlier year is also read up to two weeks before and after the stage's dates, which gives more pairs.
    private static readonly int[] NeighbourOffsetDays = [-14, -7, 0, 7, 14];

    /// <summary>Aggregates one factor of the daily model to stages, so that each gets its exact variance.</summary>
    /// <remarks>
    /// The mean of a stage is Y = Σ w(i) · x(i) over its days, where the weight w is a day's volatility times its share
    /// of the stage. For days i ≤ j, the AR(1) factor x has Cov(x(i), x(j)) = decay(j − i) · Var(x(i)). This gives
    /// Var(Y) and Cov(Y, Y′) with the mean Y′ of the stage before, and the step is the regression of Y on Y′:
    /// <code>
    /// coefficient = Cov(Y, Y′) / Var(Y′),   innovation variance = Var(Y) − coefficient² · Var(Y′)
    /// </code>
    /// </remarks>
    public static Ar1Step[] FromDailyFactor(SeriesModel model, Ar1Factor factor, IReadOnlyList<Interval> stages)
    {
        var origin = model.ModelledFrom;
        var steps = new Ar1Step[stages.Count];
        var previous = default(StageMoments);
        foreach (var (t, stage) in stages.Index())
        {
            if (stage.End <= origin)
            {
                continue;
            }

            var uncertainTime = new Interval(Instant.Max(stage.Start, origin), stage.End);
            var current = ComputeMoments(model, factor, origin, uncertainTime, previous);
            var coefficient = ChooseCoefficient(factor, previous, current);
            var innovationVariance = current.Variance - (coefficient * coefficient * previous.Variance);
            steps[t] = new Ar1Step(coefficient, Math.Sqrt(Math.Max(0, innovationVariance)));
            previous = current;
        }

        return steps;
    }

    /// <summary>Fits a periodic autoregression, in which each stage has its own coefficient and variance.</summary>
    /// <remarks>
    /// This is the PAR(1) model of hydrology (Hipel and McLeod, Time Series Modelling of Water Resources and
    /// Environmental Systems, chapter 14). Over earlier years, the mean deviation y on a stage's dates is regressed on
    /// the mean x on the dates of the stage before:
    /// <code>
    /// coefficient = Cov(x, y) / Var(x),   innovation variance = Var(y − coefficient · x)
    /// </code>
    /// </remarks>
    public static Ar1Step[] FitPeriodic(SeriesModel model, IReadOnlyList<Interval> stages)
    {
        var deviations = model.Fit.Deviations.Map((day, deviation) => deviation * model.Seasons.VolatilityOn(day));
        var origin = model.ModelledFrom;
        var steps = new Ar1Step[stages.Count];
        var previous = new DayRange(model.Zone.DateOf(origin).PlusDays(-DaysBeforeFirstStage), DaysBeforeFirstStage);
        foreach (var (t, stage) in stages.Index())
        {
            if (stage.End <= origin)
            {
                continue;
            }

            var firstDay = model.Zone.DateOf(Instant.Max(stage.Start, origin));
            var lastDay = model.Zone.DateOf(stage.End - Duration.Epsilon);
            var current = new DayRange(firstDay, Period.DaysBetween(firstDay, lastDay) + 1);
            steps[t] = RegressOverPastYears(deviations, previous, current);
            previous = current;
        }

        return steps;
    }

    /// <summary>Sums the covariances of all pairs of days in one pass, by letting running sums decay.</summary>
    /// <param name="origin">The instant at which the factor is known. Days are counted from it.</param>
    private static StageMoments ComputeMoments(
        SeriesModel model,
        Ar1Factor factor,
        Instant origin,
        Interval time,
        StageMoments previous
    )
    {
        double variance = 0;
        double covarianceWithPrevious = 0;
        double meanVolatility = 0;

        // These are the covariances of the latest day's x with the terms of Y so far, and with Y′.
        double dayWithEarlierDays = 0;
        var dayWithPreviousStage = previous.CovarianceWithLastDay;
        var lastDay = previous.LastDay;
        foreach (var (date, part) in DayPart.Split(time, model.Zone))
        {
            var day = (part.Start - origin).TotalDays + (part.Duration.TotalDays / 2);
            var decay = factor.Decay(day - lastDay);
            dayWithEarlierDays *= decay;
            dayWithPreviousStage *= decay;

            var weight = model.Seasons.VolatilityOn(date) * part.Hours() / time.Hours();
            var dayVariance = factor.VarianceAfter(day);
            variance += weight * ((weight * dayVariance) + (2 * dayWithEarlierDays));
            covarianceWithPrevious += weight * dayWithPreviousStage;
            meanVolatility += weight;

            dayWithEarlierDays += weight * dayVariance;
            lastDay = day;
        }

        return new StageMoments(time, variance, covarianceWithPrevious, meanVolatility, lastDay, dayWithEarlierDays);
    }

    private static double ChooseCoefficient(Ar1Factor factor, StageMoments previous, StageMoments current)
    {
        // Nothing is carried into the first uncertain stage.
        if (previous.Variance <= 0)
        {
            return 0;
        }

        // The means of neighbouring stages are more alike than their distance suggests. Chained over many stages, the
        // regression would therefore make a slow factor slower still, so such a factor keeps its own decay.
        var outlastsStage = factor.HalfLifeDays > current.Time.Duration.TotalDays;
        if (outlastsStage)
        {
            var decay = factor.Decay((current.Middle - previous.Middle).TotalDays);
            return decay * current.MeanVolatility / previous.MeanVolatility;
        }

        return current.CovarianceWithPrevious / previous.Variance;
    }

    private static Ar1Step RegressOverPastYears(DailyValues deviations, DayRange previous, DayRange current)
    {
        var previousMeans = new List<double>();
        var currentMeans = new List<double>();
        var yearCount = current.First.Year - deviations.First.Year + 1;
        foreach (var yearsBack in Enumerable.Range(1, yearCount))
        {
            foreach (var neighbourOffset in NeighbourOffsetDays)
            {
                var offsetDays = neighbourOffset - (int)Math.Round(365.25 * yearsBack);
                var previousMean = deviations.MeanOver(previous.First.PlusDays(offsetDays), previous.Count);
                var currentMean = deviations.MeanOver(current.First.PlusDays(offsetDays), current.Count);
                if (double.IsFinite(previousMean) && double.IsFinite(currentMean))
                {
                    previousMeans.Add(previousMean);
                    currentMeans.Add(currentMean);
                }
            }
        }

        return Regress(x: [.. previousMeans], y: [.. currentMeans]);
    }

    private static Ar1Step Regress(double[] x, double[] y)
    {
        if (x.Length < MinPairs)
        {
            return new Ar1Step(Coefficient: 0, DefaultInnovationStdDev);
        }

        var regressorVariance = x.Variance();
        var coefficient = regressorVariance > MinRegressorVariance ? x.Covariance(y) / regressorVariance : 0;
        var residuals = x.Zip(y, (previous, current) => current - (coefficient * previous));
        return new Ar1Step(coefficient, residuals.StandardDeviation());
    }

    /// <summary>Stands for the consecutive days that a stage touches.</summary>
    private readonly record struct DayRange(LocalDate First, int Count);

    /// <summary>
    /// Describes a stage's mean Y. The default value stands for the known past, which has no variance.
    /// </summary>
    /// <param name="Time">The part of the stage that is uncertain.</param>
    /// <param name="LastDay">The middle of the stage's last day, in days from the origin.</param>
    /// <param name="CovarianceWithLastDay">The covariance of Y with the factor on that day.</param>
    private readonly record struct StageMoments(
        Interval Time,
        double Variance,
        double CovarianceWithPrevious,
        double MeanVolatility,
        double LastDay,
        double CovarianceWithLastDay
    )
    {
        public Instant Middle => Time.Start + (Time.Duration / 2);
    }
}
