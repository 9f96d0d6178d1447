using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>Tells what today's snow adds to a river's expected deviation in each of the coming months.</summary>
/// <remarks>
/// Each month ahead has its own least-squares regression over n earlier years. x is the snow that lay on today's date.
/// y is the river's deviation in the month ahead, less what the slow factor already foretold from the month before that
/// date. With the correlation r of x and y:
/// <code>
/// effect    = shrinkage · r · sd(y) · (x today − mean(x)) / sd(x)
/// shrinkage = max(0, 1 − 1 / t²),   t² = r² · (n − 2) / (1 − r²)
/// </code>
/// t is the slope over its standard error, so a slope that is no larger than its error counts for nothing.
/// </remarks>
/// <param name="effectByMonth">The effect in each month of 30 days, counted from today.</param>
internal sealed class SnowEffect(LocalDate today, double[] effectByMonth)
{
    private const int DaysPerMonth = 30;

    // This reaches from the start of a winter to the end of its melt.
    private const int MonthsAhead = 9;

    // With fewer years, a slope is mostly noise.
    private const int MinYears = 5;

    // A river's fit reaches no further back.
    private const int MaxYears = 20;

    // Snow is often measured only once in two weeks, so its depth on a date is its mean over this many days before.
    private const int SnowWindowDays = 15;

    // The last measurement of snow must be this close to today to tell what lies now.
    private const int MaxSnowAgeDays = 45;

    // The regression is not extrapolated further than this from the mean snow, in standard deviations.
    private const double MaxSnowAnomaly = 3;

    /// <summary>Averages the effects of the snow series that are recent and long enough; null if none is.</summary>
    public static SnowEffect? Estimate(SeriesModel river, IEnumerable<TimeSeries> snowSeries)
    {
        var today = river.Zone.DateOf(river.History.End);
        var effects = new List<double[]>();
        foreach (var snow in snowSeries.Where(snow => !snow.IsEmpty))
        {
            if (EstimateEffectByMonth(river, snow, today) is { } effect)
            {
                effects.Add(effect);
            }
        }

        if (effects.Count == 0)
        {
            return null;
        }

        var means = Enumerable.Range(0, MonthsAhead).Select(month => effects.Average(effect => effect[month]));
        return new SnowEffect(today, [.. means]);
    }

    /// <summary>What the snow adds to the river's deviation on a day. It is 0 outside the months ahead.</summary>
    public double DeviationOn(LocalDate day)
    {
        if (day < today)
        {
            return 0;
        }

        var month = Period.DaysBetween(today, day) / DaysPerMonth;
        return month < effectByMonth.Length ? effectByMonth[month] : 0;
    }

    private static double[]? EstimateEffectByMonth(SeriesModel river, TimeSeries snow, LocalDate today)
    {
        // The years are compared on the date of the last measurement, which may be some weeks ago.
        var snowDate = river.Zone.DateOf(snow.End);
        var snowNow = MeanSnowBefore(snowDate, snow, river.Zone);
        var isRecent = Math.Abs(Period.DaysBetween(snowDate, today)) <= MaxSnowAgeDays;
        if (!isRecent || double.IsNaN(snowNow))
        {
            return null;
        }

        var years = CollectPastYears(river, snow, today, snowDate);
        if (years.Count < MinYears)
        {
            return null;
        }

        return [.. Enumerable.Range(0, MonthsAhead).Select(month => EstimateEffect(river, years, month, snowNow))];
    }

    /// <summary>Lists the earlier years in which both the snow and the river were measured at this time.</summary>
    private static List<PastYear> CollectPastYears(
        SeriesModel river,
        TimeSeries snow,
        LocalDate today,
        LocalDate snowDate
    )
    {
        var years = new List<PastYear>();
        for (var yearsBack = 1; yearsBack <= MaxYears; yearsBack++)
        {
            var date = today.PlusYears(-yearsBack);
            var snowThen = MeanSnowBefore(snowDate.PlusYears(-yearsBack), snow, river.Zone);
            var deviationBefore = river.Fit.Deviations.MeanOver(date.PlusDays(-DaysPerMonth), DaysPerMonth);
            if (double.IsFinite(snowThen) && double.IsFinite(deviationBefore))
            {
                years.Add(new PastYear(date, snowThen, deviationBefore));
            }
        }

        return years;
    }

    /// <summary>Estimates the effect in one month ahead, counted from 0.</summary>
    private static double EstimateEffect(SeriesModel river, List<PastYear> years, int month, double snowNow)
    {
        var slowDecay = river.Factors.Slow.Decay(DaysPerMonth * (month + 1));
        var x = new List<double>();
        var y = new List<double>();
        foreach (var year in years)
        {
            var deviation = river.Fit.Deviations.MeanOver(year.Date.PlusDays(DaysPerMonth * month), DaysPerMonth);
            var unexplained = deviation - (slowDecay * year.DeviationInMonthBefore);
            if (double.IsFinite(unexplained))
            {
                x.Add(year.Snow);
                y.Add(unexplained);
            }
        }

        return x.Count < MinYears ? 0 : PredictWithShrinkage([.. x], [.. y], snowNow);
    }

    private static double PredictWithShrinkage(double[] x, double[] y, double snowNow)
    {
        // If x or y is constant, r is NaN and so is the shrinkage, which then fails the test.
        var r = Correlation.Pearson(x, y);
        var shrinkage = 1 - ((1 - (r * r)) / (r * r * (x.Length - 2)));
        var exceedsItsError = shrinkage > 0;
        if (!exceedsItsError)
        {
            return 0;
        }

        var snowAnomaly = Math.Clamp((snowNow - x.Mean()) / x.StandardDeviation(), -MaxSnowAnomaly, MaxSnowAnomaly);
        return shrinkage * r * y.StandardDeviation() * snowAnomaly;
    }

    /// <summary>The mean snow in the window that ends with the start of a day, or NaN if none was measured.</summary>
    private static double MeanSnowBefore(LocalDate day, TimeSeries snow, DateTimeZone zone)
    {
        var window = new Interval(zone.StartOfDay(day.PlusDays(-SnowWindowDays)), zone.StartOfDay(day));
        return snow.AverageOver(window).MeanOrNaN;
    }

    /// <summary>Holds what was known on today's date in an earlier year.</summary>
    private readonly record struct PastYear(LocalDate Date, double Snow, double DeviationInMonthBefore);
}
