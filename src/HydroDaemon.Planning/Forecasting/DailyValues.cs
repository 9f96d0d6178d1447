using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Pairs a day that is not missing with its value.</summary>
internal readonly record struct ObservedDay(LocalDate Day, double Value);

/// <summary>Holds one value for each of a run of local days. A missing day is NaN.</summary>
/// <param name="First">The day of the first value.</param>
internal sealed record DailyValues(LocalDate First, double[] Values)
{
    // A day that is mostly a gap counts as missing.
    private const double MinCoverage = 0.5;

    // A year of whole weeks has each weekday equally often, so its mean holds nothing of the weekly cycle.
    private const int DaysPerYear = 364;

    public LocalDate Last => First.PlusDays(Values.Length - 1);

    /// <summary>
    /// Averages the last days of a series, which must not be empty. The result ends on an observed day.
    /// </summary>
    public static DailyValues FromSeries(TimeSeries series, DateTimeZone zone, int maxDays)
    {
        var last = zone.DateOf(series.End - Duration.FromSeconds(1));
        var first = LocalDate.Max(zone.DateOf(series.Start), last.PlusDays(1 - maxDays));
        var averages = new TimeAverage[Period.DaysBetween(first, last) + 1];
        var dayStart = zone.StartOfDay(first);
        for (var i = 0; i < averages.Length; i++)
        {
            var dayEnd = zone.StartOfDay(first.PlusDays(i + 1));
            averages[i] = series.AverageOver(new Interval(dayStart, dayEnd));
            dayStart = dayEnd;
        }

        // If no day is covered well enough, the best ones must do.
        var requiredCoverage = Math.Min(MinCoverage, averages.Max(day => day.Coverage));
        var count = Array.FindLastIndex(averages, day => day.Coverage >= requiredCoverage) + 1;
        var means = averages.Take(count).Select(day => day.Coverage >= requiredCoverage ? day.Mean : double.NaN);
        return new DailyValues(first, [.. means]);
    }

    /// <summary>Computes a new value from each day's date and value. Missing days stay missing.</summary>
    public DailyValues Map(Func<LocalDate, double, double> transform)
    {
        var mapped = new double[Values.Length];
        for (var i = 0; i < mapped.Length; i++)
        {
            mapped[i] = double.IsNaN(Values[i]) ? double.NaN : transform(First.PlusDays(i), Values[i]);
        }

        return new DailyValues(First, mapped);
    }

    /// <summary>The value of a day, or NaN if it is missing or out of range.</summary>
    public double ValueOn(LocalDate day) => MeanOver(day, dayCount: 1);

    /// <summary>The mean over a run of days, or NaN if more than half of them are missing or out of range.</summary>
    public double MeanOver(LocalDate from, int dayCount)
    {
        var offset = Period.DaysBetween(First, from);
        var end = Math.Min(Values.Length, offset + dayCount);
        double sum = 0;
        var observedCount = 0;
        for (var i = Math.Max(0, offset); i < end; i++)
        {
            if (!double.IsNaN(Values[i]))
            {
                sum += Values[i];
                observedCount++;
            }
        }

        return 2 * observedCount >= dayCount ? sum / observedCount : double.NaN;
    }

    /// <summary>The days that are not missing, in order.</summary>
    public IEnumerable<ObservedDay> ObservedDays() =>
        Values.Select((value, i) => new ObservedDay(First.PlusDays(i), value)).Where(day => !double.IsNaN(day.Value));

    /// <summary>
    /// Subtracts from each day the mean of the year around it, which takes out changes of level and leaves the seasons.
    /// Days near either end use the first or the last whole year.
    /// </summary>
    public DailyValues SubtractYearlyMean()
    {
        // Element i holds the sum and the number of the observed days before day i.
        var sumBefore = new double[Values.Length + 1];
        var countBefore = new int[Values.Length + 1];
        for (var i = 0; i < Values.Length; i++)
        {
            sumBefore[i + 1] = sumBefore[i];
            countBefore[i + 1] = countBefore[i];
            if (!double.IsNaN(Values[i]))
            {
                sumBefore[i + 1] += Values[i];
                countBefore[i + 1]++;
            }
        }

        var windowDays = Math.Min(DaysPerYear, Values.Length);
        var differences = new double[Values.Length];
        for (var i = 0; i < Values.Length; i++)
        {
            var start = Math.Clamp(i - (windowDays / 2), 0, Values.Length - windowDays);
            var end = start + windowDays;
            var yearlyMean = (sumBefore[end] - sumBefore[start]) / (countBefore[end] - countBefore[start]);
            differences[i] = Values[i] - yearlyMean;
        }

        return new DailyValues(First, differences);
    }
}
