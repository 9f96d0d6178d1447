using HydroDaemon.Planning.Forecasting.Factors;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Simulates the daily models of all series day by day, to give hourly paths their slow movements.</summary>
/// <remarks>
/// Each factor x takes one AR(1) step a day, with shocks that are correlated across the series. The day's multiplier on
/// <c>expectation + shift</c> is lognormal, and the term with the variance gives it the mean 1:
/// <code>
/// multiplier = exp(Σ volatility · (x − volatility · Var(x) / 2)),   summed over the three factors
/// </code>
/// </remarks>
internal sealed class DailyMultiplierSimulator
{
    // Paths over the past start from no known value. After this many days, every factor has its stationary variance.
    private const double LongAgoDays = 1e6;

    private readonly IReadOnlyList<SeriesModel> dailyModels;
    private readonly LocalDate[] dates;
    private readonly double[,] choleskyFactor;

    // By series, factor and day.
    private readonly FactorDay[][][] factorDays;

    /// <param name="dates">The consecutive days to simulate.</param>
    /// <param name="start">The start of the first hour.</param>
    /// <param name="isForecast">Whether the paths go on from the measurements, rather than run over the past.</param>
    public DailyMultiplierSimulator(HourlyModels models, LocalDate[] dates, Instant start, bool isForecast)
    {
        this.dates = dates;
        dailyModels = models.DailyModels;
        choleskyFactor = SeriesCorrelation.ComputeCholeskyFactor(dailyModels);
        factorDays = new FactorDay[dailyModels.Count][][];
        foreach (var (series, model) in dailyModels.Index())
        {
            // A day is represented by its middle.
            var daysSinceKnown = isForecast ? (start - model.MeasuredUntil).TotalDays + 0.5 : LongAgoDays;
            factorDays[series] = new FactorDay[FactorIndex.Count][];
            for (var factor = 0; factor < FactorIndex.Count; factor++)
            {
                var process = SelectProcess(models, series, factor, isForecast);
                factorDays[series][factor] = ComputeFactorDays(process, daysSinceKnown);
            }
        }
    }

    /// <summary>Returns the multipliers of one path, by series and day.</summary>
    public double[][] Simulate(Random random)
    {
        var seriesCount = dailyModels.Count;
        var logMultipliers = Array.ConvertAll(factorDays, _ => new double[dates.Length]);
        var states = new double[FactorIndex.Count, seriesCount];
        var independentShocks = new double[seriesCount];
        for (var day = 0; day < dates.Length; day++)
        {
            for (var factor = 0; factor < FactorIndex.Count; factor++)
            {
                for (var series = 0; series < seriesCount; series++)
                {
                    independentShocks[series] = NormalSampling.Draw(random);
                    var shock = CorrelateShock(independentShocks, series);
                    var (step, variance) = factorDays[series][factor][day];
                    var state = (step.Coefficient * states[factor, series]) + (step.InnovationStdDev * shock);
                    states[factor, series] = state;

                    var volatility = dailyModels[series].Seasons.VolatilityOn(dates[day]);
                    logMultipliers[series][day] += volatility * (state - (volatility * variance / 2));
                }
            }
        }

        return Array.ConvertAll(logMultipliers, logs => Array.ConvertAll(logs, Math.Exp));
    }

    /// <summary>A factor of a series' daily model, without any variance if something else takes its place.</summary>
    private static Ar1Factor SelectProcess(HourlyModels models, int series, int factor, bool isForecast)
    {
        var model = models.DailyModels[series];
        var process = isForecast ? model.ForecastFactor(factor) : model.Factors[factor];
        var isReplacedByPriceNoise = factor == FactorIndex.Fast && models.Prices[series] is not null;
        var isReplacedByTrend = factor == FactorIndex.Lasting && !isForecast;
        return isReplacedByPriceNoise || isReplacedByTrend ? process with { Variance = 0 } : process;
    }

    /// <param name="daysSinceKnown">
    /// The time from the last measurement to the first day. It is negative if the first day is still measured.
    /// </param>
    private FactorDay[] ComputeFactorDays(Ar1Factor process, double daysSinceKnown)
    {
        var days = new FactorDay[dates.Length];
        for (var day = 0; day < days.Length; day++)
        {
            // The first step makes up for all the time since the last measurement. A later one covers at most a day.
            var uncertainDays = daysSinceKnown + day;
            var stepDays = day == 0 ? uncertainDays : Math.Min(1, uncertainDays);
            var step = new Ar1Step(process.Decay(days: 1), Math.Sqrt(process.VarianceAfter(stepDays)));
            days[day] = new FactorDay(step, process.VarianceAfter(uncertainDays));
        }

        return days;
    }

    /// <summary>The Cholesky factor is lower triangular, so this needs only the shocks up to the series' own.</summary>
    private double CorrelateShock(double[] independentShocks, int series)
    {
        double shock = 0;
        for (var other = 0; other <= series; other++)
        {
            shock += choleskyFactor[series, other] * independentShocks[other];
        }

        return shock;
    }

    /// <summary>Holds a factor's step into one day, and the variance that the factor then has.</summary>
    private readonly record struct FactorDay(Ar1Step Step, double Variance);
}
