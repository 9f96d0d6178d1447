using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting;

/// <summary>
/// What today's snow says of the inflow to come. For each month ahead, the river's deviation in earlier years is regressed
/// on the snow that lay on this day of those years. A slope that is no clearer than its own error counts for nothing.
/// </summary>
internal sealed class SnowEffect(LocalDate today, double[] byMonthAhead)
{
    private const int MonthDays = 30;
    private const int Months = 9;
    private const int LeastYears = 5;

    /// <summary>The mean effect of the snow series that have enough years, or null if none has.</summary>
    public static SnowEffect? Estimate(SeriesModel river, IEnumerable<TimeSeries> snows)
    {
        var today = river.Zone.DateOf(river.History.End);
        var effects = snows
            .Where(snow => !snow.IsEmpty)
            .Select(snow => Regressed(river, snow, today))
            .OfType<double[]>()
            .ToList();
        return effects.Count == 0
            ? null
            : new SnowEffect(
                today,
                [.. Enumerable.Range(0, Months).Select(month => effects.Average(effect => effect[month]))]
            );
    }

    /// <summary>What it adds to the river's deviation.</summary>
    public double DeviationOn(LocalDate day) =>
        day < today ? 0 : byMonthAhead.ElementAtOrDefault(Period.DaysBetween(today, day) / MonthDays);

    private static double[]? Regressed(SeriesModel river, TimeSeries snow, LocalDate today)
    {
        // Snow is often measured only once in two weeks, so it is compared on the day of its last measurement.
        var measured = river.Zone.DateOf(snow.End);
        var years = Enumerable
            .Range(1, 20)
            .Select(back => (Day: today.PlusYears(-back), Snow: Lying(measured.PlusYears(-back))))
            .Where(year => double.IsFinite(year.Snow + Deviation(year.Day, -1)))
            .ToList();
        if (
            years.Count < LeastYears
            || Math.Abs(Period.DaysBetween(measured, today)) > 45
            || Lying(measured) is not (var now and not double.NaN)
        )
        {
            return null;
        }

        return
        [
            .. Enumerable
                .Range(0, Months)
                .Select(month =>
                {
                    // Less what the river's own state already foretells.
                    var left = river.Factors.Slow.Decay(MonthDays * (month + 1));
                    var pairs = years
                        .Select(year =>
                            (X: year.Snow, Y: Deviation(year.Day, month) - (left * Deviation(year.Day, -1)))
                        )
                        .Where(pair => double.IsFinite(pair.Y))
                        .ToList();
                    double[] x = [.. pairs.Select(pair => pair.X)],
                        y = [.. pairs.Select(pair => pair.Y)];
                    var r = pairs.Count < LeastYears ? 0 : Correlation.Pearson(x, y);
                    var trust = 1 - ((1 - (r * r)) / (r * r * (pairs.Count - 2)));
                    return Math.Abs(r) > 0 && trust > 0
                        ? trust
                            * r
                            * y.StandardDeviation()
                            * Math.Clamp((now - x.Mean()) / x.StandardDeviation(), -3, 3)
                        : 0;
                }),
        ];

        double Lying(LocalDate day) =>
            snow.AverageOver(new Interval(river.Zone.StartOfDay(day.PlusDays(-15)), river.Zone.StartOfDay(day)))
                is { Coverage: > 0 } lying
                ? lying.Mean
                : double.NaN;

        double Deviation(LocalDate day, int month) =>
            river.Fit.Deviations.MeanOver(day.PlusDays(MonthDays * month), MonthDays);
    }
}
