using HydroDaemon.Planning.Forecasting.Factors;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Says how wildly a price has lately moved from day to day, as a factor on its fitted fast deviations.</summary>
/// <remarks>
/// A fitted variance is ruled by a few wild days and years, and by weekends. That is right for the mean of a week, but
/// makes the band of an ordinary day too wide. The spread of the recent daily changes is therefore read from their 10th
/// and 90th percentile, and the fast factor is scaled by the s that gives the model the same spread:
/// <code>
/// ((q90 − q10) / 2.563)² = s²·v(fast) + v(slow) + v(lasting),   where v = 2·variance·(1 − decay of one day)
/// </code>
/// </remarks>
/// <param name="WorkdayScale">The s of the changes from one working day to the next.</param>
/// <param name="WeekendScale">The s of the changes into, within and out of a weekend.</param>
internal sealed record RecentVolatility(double WorkdayScale, double WeekendScale)
{
    /// <summary>The volatility of the fit itself.</summary>
    public static readonly RecentVolatility AsFitted = new(WorkdayScale: 1, WeekendScale: 1);

    // A quarter of a year follows the seasons, and still leaves a few days in each tail.
    private const int RecentDays = 91;
    private const int MinChanges = 20;

    // The distance from the 10th to the 90th percentile of a normal distribution, in standard deviations.
    private const double NormalInterdecileRange = 2.563;

    // A quarter is too short to overrule the fit of several years by more than this.
    private const double MinScale = 0.25;
    private const double MaxScale = 2;

    /// <param name="deviations">The deviations of consecutive days up to the latest.</param>
    public static RecentVolatility Estimate(ThreeFactorModel factors, DailyValues deviations)
    {
        var workdayChanges = new List<double>();
        var weekendChanges = new List<double>();
        for (var daysAgo = 0; daysAgo < RecentDays; daysAgo++)
        {
            var day = deviations.Last.PlusDays(-daysAgo);
            var dayBefore = day.PlusDays(-1);
            var changes = IsWeekend(day) || IsWeekend(dayBefore) ? weekendChanges : workdayChanges;
            changes.Add(deviations.ValueOn(day) - deviations.ValueOn(dayBefore));
        }

        return new RecentVolatility(EstimateScale(factors, workdayChanges), EstimateScale(factors, weekendChanges));
    }

    public double ScaleOn(LocalDate day) => IsWeekend(day) ? WeekendScale : WorkdayScale;

    private static bool IsWeekend(LocalDate day) => day.DayOfWeek >= IsoDayOfWeek.Saturday;

    /// <summary>Estimates s. It is 1 if too many days are missing, or if the model has no fast factor.</summary>
    private static double EstimateScale(ThreeFactorModel factors, List<double> changes)
    {
        var observed = changes.FindAll(double.IsFinite);
        var fastVariance = VarianceOfDailyChange(factors.Fast);
        if (observed.Count < MinChanges || fastVariance == 0)
        {
            return 1;
        }

        var spread = (observed.Quantile(0.9) - observed.Quantile(0.1)) / NormalInterdecileRange;
        var slowVariance = VarianceOfDailyChange(factors.Slow) + VarianceOfDailyChange(factors.Lasting);
        var scale = Math.Sqrt(Math.Max(0, (spread * spread) - slowVariance) / fastVariance);
        return Math.Clamp(scale, MinScale, MaxScale);
    }

    private static double VarianceOfDailyChange(Ar1Factor factor) => 2 * factor.Variance * (1 - factor.Decay(days: 1));
}
