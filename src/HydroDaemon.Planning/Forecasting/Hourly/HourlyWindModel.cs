using HydroDaemon.Planning.Cases;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>The use of wind capacity (Keles 5.2.2): each month stretched to common 10 and 90 % quantiles, less a daily cycle, as a Laplace walk.</summary>
internal sealed class HourlyWindModel
{
    private readonly SeriesFit fit;
    private readonly (double Low, double Range, double Mean)[] months;
    private readonly double[] daily;
    private readonly double highest;
    private readonly QuantileMap asSeen;

    public HourlyWindModel(SeriesModel model)
    {
        fit = model.Fit;
        var hours = CalendarSteps.SplitIntoHours(new Interval(fit.Data.Start, fit.Data.End));
        var (clocks, use) = (CalendarHour.FromHours(hours, model.Zone), Array.ConvertAll(hours, CapacityFactorIn));
        var seen = Enumerable.Range(0, hours.Length).Where(t => double.IsFinite(use[t])).ToList();
        var byMonth = seen.ToLookup(t => clocks[t].Month, t => use[t]);
        months =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(month =>
                    (byMonth[month].Count() > 240 ? byMonth[month] : seen.Select(t => use[t])).Order().ToArray()
                )
                .Select(sorted =>
                    (
                        Low: SortedArrayStatistics.Quantile(sorted, 0.1),
                        High: SortedArrayStatistics.Quantile(sorted, 0.9),
                        Mean: sorted.Average()
                    )
                )
                .Select(month => (month.Low, Math.Max(1e-6, month.High - month.Low), month.Mean)),
        ];
        var stretched = use.Select((value, t) => (value - months[clocks[t].Month].Low) / months[clocks[t].Month].Range)
            .ToArray();
        var (byHour, mean) = (seen.ToLookup(t => clocks[t].Hour, t => stretched[t]), seen.Average(t => stretched[t]));
        daily = [.. Enumerable.Range(0, 24).Select(hour => byHour[hour].DefaultIfEmpty(mean).Average() - mean)];
        double[] plain = [.. stretched.Select((value, t) => value - daily[clocks[t].Hour])];
        (Walk, highest) = (new LaplaceWalk(plain), seen.Max(t => use[t]));
        asSeen = new QuantileMap(
            Walk.Simulate(QuantileMap.CalibrationHours, null, new RandomStreams("trial", 0).CreateRandom("wind", 0)),
            plain.Where(double.IsFinite)
        );
    }

    public LaplaceWalk Walk { get; }

    /// <summary>In the data; NaN in a gap.</summary>
    public double CapacityFactorIn(Interval hour) =>
        fit.Data.AverageOver(hour) is { Coverage: > 0 } output
            ? output.Mean / fit.Capacity!.At(hour.Start)
            : double.NaN;

    public double MeanCapacityFactorAt(CalendarHour clock) =>
        months[clock.Month].Mean + (months[clock.Month].Range * daily[clock.Hour]);

    /// <param name="start">The use just before the first hour, if it is known.</param>
    public double[] Simulate(CalendarHour[] clocks, double? start, Random random)
    {
        var path = Walk.Simulate(
            clocks.Length,
            (start - months[clocks[0].Month].Low) / months[clocks[0].Month].Range,
            random
        );
        for (var t = 0; t < path.Length; t++)
        {
            var (low, range, _) = months[clocks[t].Month];
            path[t] = Math.Clamp(low + (range * (asSeen[path[t]] + daily[clocks[t].Hour])), 0, highest);
        }

        return path;
    }
}
