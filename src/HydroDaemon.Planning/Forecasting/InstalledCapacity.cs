using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// Estimates the capacity of wind or solar parks from each year's highest output, so that the models do not mistake
/// the growth of the parks for weather. Capacities are in the unit of the series.
/// </summary>
internal sealed class InstalledCapacity
{
    private const long SecondsPerYear = 365 * 86_400;

    // A high quantile stands for the maximum, so that a few outliers do not set the capacity.
    private const double PeakQuantile = 0.995;

    // A shorter rest at the start of the history may lack the season with the highest output.
    private const int MinDaysInFirstYear = 300;

    private readonly long endSecond;

    // Years are counted back from the end of the history, so the latest comes first.
    private readonly List<double> capacityByYear = [];

    public InstalledCapacity(TimeSeries history)
    {
        endSecond = history.End.ToUnixTimeSeconds();
        var yearEnd = history.End;
        do
        {
            var yearStart = yearEnd - Duration.FromSeconds(SecondsPerYear);
            var year = history.EndingBy(yearEnd).EndingAfter(yearStart);
            capacityByYear.Add(EstimateCapacityOfYear(year.Samples.ToArray()));
            yearEnd = yearStart;
        } while ((yearEnd - history.Start).TotalDays >= MinDaysInFirstYear);
    }

    /// <summary>The capacity of the latest year.</summary>
    public double Today => capacityByYear[0];

    /// <summary>
    /// Interpolates linearly between the middles of the years. Beyond those, the capacity is constant.
    /// </summary>
    public double At(Instant time)
    {
        var yearsBeforeEnd = (double)(endSecond - time.ToUnixTimeSeconds()) / SecondsPerYear;
        var position = Math.Clamp(yearsBeforeEnd - 0.5, 0, capacityByYear.Count - 1);
        var later = capacityByYear[(int)position];
        var earlier = capacityByYear[(int)Math.Ceiling(position)];
        return double.Lerp(later, earlier, position % 1);
    }

    /// <summary>
    /// A year that is mostly a gap, or has no output, takes the capacity of the year after it. The latest year has
    /// none after it: it counts however short it is, and falls back on 1, so that one can divide by it.
    /// </summary>
    private double EstimateCapacityOfYear(Sample[] samples)
    {
        var isLatestYear = capacityByYear.Count == 0;
        var fallback = isLatestYear ? 1 : capacityByYear[^1];
        var isMostlyGap = samples.Sum(sample => sample.End - sample.Start) <= SecondsPerYear / 2;
        if (isMostlyGap && !isLatestYear)
        {
            return fallback;
        }

        var peak = samples.Select(sample => sample.Value).Quantile(PeakQuantile);
        return peak > 0 ? peak : fallback;
    }
}
