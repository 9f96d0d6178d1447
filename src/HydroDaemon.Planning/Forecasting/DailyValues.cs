using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>The means of consecutive local days. A day that is mostly a gap is NaN.</summary>
internal sealed record DailyValues(LocalDate First, double[] Values)
{
    public LocalDate Last => First.PlusDays(Values.Length - 1);

    /// <summary>The last days of a series that is not empty.</summary>
    public static DailyValues FromSeries(TimeSeries series, DateTimeZone zone, int mostDays)
    {
        var last = zone.DateOf(series.End - Duration.FromSeconds(1));
        var first = LocalDate.Max(zone.DateOf(series.Start), last.PlusDays(1 - mostDays));
        var days = new (double Mean, double Coverage)[Period.DaysBetween(first, last) + 1];
        var start = zone.StartOfDay(first);
        for (var i = 0; i < days.Length; i++)
        {
            var end = zone.StartOfDay(first.PlusDays(i + 1));
            days[i] = series.AverageOver(new Interval(start, end));
            start = end;
        }

        var enough = Math.Min(0.5, days.Max(day => day.Coverage));
        var count = Array.FindLastIndex(days, day => day.Coverage >= enough) + 1;
        return new DailyValues(
            first,
            [.. days.Take(count).Select(day => day.Coverage >= enough ? day.Mean : double.NaN)]
        );
    }

    public DailyValues Map(Func<LocalDate, double, double> change)
    {
        var changed = new double[Values.Length];
        for (var i = 0; i < changed.Length; i++)
        {
            changed[i] = double.IsNaN(Values[i]) ? double.NaN : change(First.PlusDays(i), Values[i]);
        }

        return this with
        {
            Values = changed,
        };
    }

    /// <summary>The mean of so many days from one, or NaN if more than half of them are missing.</summary>
    public double MeanOver(LocalDate from, int count)
    {
        var (first, sum, seen) = (Period.DaysBetween(First, from), 0.0, 0);
        for (var i = Math.Max(0, first); i < Math.Min(Values.Length, first + count); i++)
        {
            (sum, seen) = double.IsNaN(Values[i]) ? (sum, seen) : (sum + Values[i], seen + 1);
        }

        return 2 * seen >= count ? sum / seen : double.NaN;
    }

    public IEnumerable<(LocalDate Day, double Value)> ObservedDays() =>
        Values.Select((value, i) => (Day: First.PlusDays(i), Value: value)).Where(day => !double.IsNaN(day.Value));

    /// <summary>Each day less the mean of the year around it, which takes out changes of level and leaves the seasons.</summary>
    public DailyValues SubtractYearlyMean()
    {
        var (sums, counts) = (new double[Values.Length + 1], new int[Values.Length + 1]);
        for (var i = 0; i < Values.Length; i++)
        {
            (sums[i + 1], counts[i + 1]) = double.IsNaN(Values[i])
                ? (sums[i], counts[i])
                : (sums[i] + Values[i], counts[i] + 1);
        }

        var window = Math.Min(365, Values.Length);
        return this with
        {
            Values =
            [
                .. Values.Select(
                    (value, i) =>
                    {
                        var from = Math.Clamp(i - (window / 2), 0, Values.Length - window);
                        return value - ((sums[from + window] - sums[from]) / (counts[from + window] - counts[from]));
                    }
                ),
            ],
        };
    }
}
