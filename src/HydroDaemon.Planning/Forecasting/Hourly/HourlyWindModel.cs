using HydroDaemon.Planning.Cases.Horizons;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Models the hourly capacity factor of wind parks, which is their output over their capacity.</summary>
/// <remarks>
/// This follows Keles, section 5.2.2:
/// <code>
/// capacity factor = low[month] + range[month] · (daily cycle[hour] + residual)
/// </code>
/// Low and range normalise each month so that its 10 % quantile is 0 and its 90 % quantile is 1 (compare equations 5.2
/// to 5.5). The daily cycle is the mean of each hour of the day, less the mean of all (5.6). The residual is a
/// <see cref="LaplaceWalk"/>, mapped to the distribution that was observed.
/// </remarks>
internal sealed class HourlyWindModel
{
    private const double LowQuantile = 0.1;
    private const double HighQuantile = 0.9;

    // A month needs more than ten days of data for quantiles of its own. Otherwise it takes those of all the data.
    private const int TooFewHoursInMonth = 10 * 24;

    // Avoids a division by zero in a month with constant output.
    private const double MinRange = 1e-6;

    private readonly SeriesFit fit;

    // By month, from 0.
    private readonly MonthStatistics[] months;

    // By hour of the day, in normalised units.
    private readonly double[] dailyCycle;
    private readonly double maxCapacityFactor;
    private readonly QuantileMap walkToResidual;

    public HourlyWindModel(SeriesModel model)
    {
        fit = model.Fit;
        var hours = CalendarSteps.SplitIntoHours(new Interval(fit.Data.Start, fit.Data.End));
        var calendar = CalendarHour.FromHours(hours, model.Zone);
        var capacityFactors = Array.ConvertAll(hours, CapacityFactorIn);
        var observedHours = Enumerable.Range(0, hours.Length).Where(t => double.IsFinite(capacityFactors[t])).ToList();

        months = MeasureMonths(capacityFactors, calendar, observedHours);
        var normalised = capacityFactors.Select((value, t) => months[calendar[t].Month].Normalise(value)).ToArray();

        dailyCycle = MeasureDailyCycle(normalised, calendar, observedHours);
        var residuals = normalised.Select((value, t) => value - dailyCycle[calendar[t].Hour]).ToArray();

        Walk = new LaplaceWalk(residuals);
        maxCapacityFactor = observedHours.Max(t => capacityFactors[t]);
        var random = QuantileMap.CreateCalibrationRandom("wind");
        var calibrationRun = Walk.Simulate(QuantileMap.CalibrationHours, start: null, random);
        walkToResidual = new QuantileMap(calibrationRun, residuals.Where(double.IsFinite));
    }

    public LaplaceWalk Walk { get; }

    /// <summary>The capacity factor in an hour of the fitted data, or NaN in a gap.</summary>
    public double CapacityFactorIn(Interval hour) =>
        fit.Data.AverageOver(hour).MeanOrNaN / fit.Capacity!.At(hour.Start);

    /// <summary>The mean capacity factor in an hour's month, at its time of day.</summary>
    public double MeanCapacityFactorAt(CalendarHour hour)
    {
        var month = months[hour.Month];
        return month.Mean + (month.Range * dailyCycle[hour.Hour]);
    }

    /// <summary>Simulates a capacity factor for each hour, from 0 to the highest that was observed.</summary>
    /// <param name="start">The capacity factor just before the first hour, or null if it is not known.</param>
    public double[] Simulate(CalendarHour[] calendar, double? start, Random random)
    {
        double? walkStart = start is null ? null : months[calendar[0].Month].Normalise(start.Value);

        // Each value of the walk is replaced by its capacity factor, in place.
        var path = Walk.Simulate(calendar.Length, walkStart, random);
        for (var t = 0; t < path.Length; t++)
        {
            var normalised = walkToResidual.ToDataValue(path[t]) + dailyCycle[calendar[t].Hour];
            var capacityFactor = months[calendar[t].Month].Denormalise(normalised);
            path[t] = Math.Clamp(capacityFactor, 0, maxCapacityFactor);
        }

        return path;
    }

    private static MonthStatistics[] MeasureMonths(
        double[] capacityFactors,
        CalendarHour[] calendar,
        List<int> observedHours
    )
    {
        var allValues = observedHours.Select(t => capacityFactors[t]);
        var valuesByMonth = observedHours.ToLookup(t => calendar[t].Month, t => capacityFactors[t]);
        var statistics = new MonthStatistics[12];
        for (var month = 0; month < statistics.Length; month++)
        {
            var values = valuesByMonth[month].Count() > TooFewHoursInMonth ? valuesByMonth[month] : allValues;
            var sorted = values.Order().ToArray();
            var low = SortedArrayStatistics.Quantile(sorted, LowQuantile);
            var high = SortedArrayStatistics.Quantile(sorted, HighQuantile);
            statistics[month] = new MonthStatistics(low, Range: Math.Max(MinRange, high - low), Mean: sorted.Average());
        }

        return statistics;
    }

    private static double[] MeasureDailyCycle(double[] normalised, CalendarHour[] calendar, List<int> observedHours)
    {
        var mean = observedHours.Average(t => normalised[t]);
        var valuesByHour = observedHours.ToLookup(t => calendar[t].Hour, t => normalised[t]);
        return [.. Enumerable.Range(0, 24).Select(hour => valuesByHour[hour].DefaultIfEmpty(mean).Average() - mean)];
    }

    /// <summary>Describes the capacity factors of one calendar month, over all years.</summary>
    /// <param name="Low">The low quantile.</param>
    /// <param name="Range">The distance from the low quantile to the high one.</param>
    private readonly record struct MonthStatistics(double Low, double Range, double Mean)
    {
        public double Normalise(double capacityFactor) => (capacityFactor - Low) / Range;

        public double Denormalise(double normalised) => Low + (Range * normalised);
    }
}
