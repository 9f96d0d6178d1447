using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Hourly paths of all series. Each is made on request from its own seed, so any number can be used without being kept.</summary>
internal sealed class HourlyPaths
{
    private readonly HourlyModels models;
    private readonly RandomStreams seeds;
    private readonly bool isAhead;
    private readonly CalendarHour[] clocks;
    private readonly LocalDate[] dates;
    private readonly int[] dayOfHour;
    private readonly double[,] mixing;

    // By series and hour.
    private readonly double[][] expected;
    private readonly double[][] sizes;
    private readonly int[] firstOpen;

    // By series, factor and day.
    private readonly (Ar1Step Law, double Variance)[][][] laws;

    /// <param name="expectation">By series and hour.</param>
    /// <param name="isAhead">Whether what is measured stands.</param>
    public HourlyPaths(
        HourlyModels models,
        Interval time,
        RandomStreams seeds,
        Func<int, Interval, CalendarHour, double> expectation,
        bool isAhead
    )
    {
        (this.models, this.seeds, this.isAhead, Hours, mixing) = (
            models,
            seeds,
            isAhead,
            CalendarSteps.SplitIntoHours(time),
            JointPathSimulator.CholeskyFactor(models.DailyModels)
        );
        clocks = CalendarHour.FromHours(Hours, models.DailyModels[0].Zone);
        dayOfHour = Array.ConvertAll(clocks, clock => Period.DaysBetween(clocks[0].Date, clock.Date));
        dates = [.. Enumerable.Range(0, dayOfHour[^1] + 1).Select(clocks[0].Date.PlusDays)];
        expected =
        [
            .. models.DailyModels.Select(
                double[] (_, s) => [.. Hours.Select((hour, t) => expectation(s, hour, clocks[t]))]
            ),
        ];
        sizes = [.. models.DailyModels.Select((model, s) => Sizes(model, s))];
        firstOpen =
        [
            .. models.DailyModels.Select(model =>
                isAhead ? Search.FirstIndexWhere(Hours.Length, t => Hours[t].End > model.MeasuredUntil) : 0
            ),
        ];
        laws =
        [
            .. models.DailyModels.Select(
                (model, s) => Enumerable.Range(0, ThreeFactorModel.FactorCount).Select(f => Laws(model, s, f)).ToArray()
            ),
        ];
    }

    public Interval[] Hours { get; }

    /// <summary>By how much the wind that moves the prices has grown since the fit.</summary>
    public double WindFactor { get; init; } = 1;

    /// <summary>By series and hour. May be called from several threads.</summary>
    public double[][] SimulatePath(int number)
    {
        var random = seeds.CreateRandom("hours", number);
        var uses = models.Winds.Select((wind, s) => wind?.Simulate(clocks, StartOf(s), random)).ToList();
        var (levels, path) = (Levels(random), Array.ConvertAll(expected, double[] (hours) => [.. hours]));
        foreach (var (s, model) in models.DailyModels.Index())
        {
            var (values, use, price, shift) = (path[s], uses[s], models.Prices[s], model.Shift);
            var (noise, wind, blown) = (
                price?.Noise.Simulate(clocks, random),
                models.PriceDrivingWind is { } w ? models.Winds[w] : null,
                uses[models.PriceDrivingWind ?? s]
            );
            var least = model.Definition.IsPrice ? double.NegativeInfinity : 0;
            for (var t = firstOpen[s]; t < values.Length; t++)
            {
                var jitter = noise is null
                    ? 0
                    : noise[t]
                        + (
                            wind is null
                                ? 0
                                : price!.WindEffectAt(clocks[t])
                                    * ((WindFactor * blown![t]) - wind.MeanCapacityFactorAt(clocks[t]))
                        );
                values[t] = use is not null
                    ? use[t] * sizes[s][t]
                    : Math.Max(least, (levels[s][dayOfHour[t]] * (values[t] + shift + (jitter * sizes[s][t]))) - shift);
            }
        }

        return path;
    }

    // For wind its capacity, and for a price the day's level that its noise is relative to.
    private double[] Sizes(SeriesModel model, int s)
    {
        var byDay = expected[s]
            .Index()
            .GroupBy(hour => dayOfHour[hour.Index], hour => hour.Item)
            .ToDictionary(day => day.Key, day => day.Average());
        return models.Winds[s] is null
            ? Array.ConvertAll(dayOfHour, day => Math.Abs(byDay[day]) + model.Shift)
            : Array.ConvertAll(Hours, hour => model.Fit.Capacity!.At(hour.Start));
    }

    private double? StartOf(int s) =>
        isAhead && models.DailyModels[s] is var model && Hours[0].Start - model.History.End < Duration.FromHours(12)
            ? model.History.EndingBy(Instant.Max(Hours[0].Start, model.History.Samples[0].Time.End)).Samples[^1].Value
                / model.Fit.Capacity!.Today
            : null;

    // An hourly price model brings its own fast factor. In the past, the trend stands for the lasting one.
    private (Ar1Step, double)[] Laws(SeriesModel model, int s, int f)
    {
        var factor = isAhead ? model.ForecastFactor(f) : model.Factors[f];
        factor =
            (f == 0 && models.Prices[s] is not null) || (f == 2 && !isAhead) ? factor with { Variance = 0 } : factor;
        var start = isAhead ? (Hours[0].Start - model.MeasuredUntil).TotalDays + 0.5 : 1e6;
        return
        [
            .. dates.Select(
                (_, day) =>
                    (
                        new Ar1Step(
                            factor.Decay(1),
                            Math.Sqrt(factor.VarianceAfter(day == 0 ? start : Math.Min(1, start + day)))
                        ),
                        factor.VarianceAfter(start + day)
                    )
            ),
        ];
    }

    // By series and day, the daily model's factor, with the mean 1.
    private double[][] Levels(Random random)
    {
        var count = models.DailyModels.Count;
        var levels = Array.ConvertAll(expected, _ => new double[dates.Length]);
        var (shocks, states) = (new double[count], new double[count * ThreeFactorModel.FactorCount]);
        for (var day = 0; day < dates.Length; day++)
        {
            for (var f = 0; f < ThreeFactorModel.FactorCount; f++)
            {
                for (var s = 0; s < count; s++)
                {
                    var (shock, (law, variance), spread) = (
                        0.0,
                        laws[s][f][day],
                        models.DailyModels[s].Seasons.VolatilityOn(dates[day])
                    );
                    shocks[s] = NormalSampling.Draw(random);
                    for (var k = 0; k <= s; k++)
                    {
                        shock += mixing[s, k] * shocks[k];
                    }

                    var state = states[(f * count) + s] =
                        (law.Coefficient * states[(f * count) + s]) + (law.InnovationStdDev * shock);
                    levels[s][day] += spread * (state - (spread * variance / 2));
                }
            }
        }

        return Array.ConvertAll(levels, logs => Array.ConvertAll(logs, Math.Exp));
    }
}
