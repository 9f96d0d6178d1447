using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Statistics;
using static HydroDaemon.Tests.Forecasting.TestModels;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>The hourly models of price and wind are fitted to the synthetic series.</summary>
public class HourlyModelTests
{
    private const int SpotIndex = 0;
    private const int WindIndex = 1;

    [Fact]
    public void Wind_lowers_the_price_as_it_did_in_the_data()
    {
        var models = FitPriceAndWind(Synthetic.Series["wind"]);

        var paths = models.CreateInSamplePaths(Between("2023-01-01", "2025-01-01"), new RandomStreams("test", Seed: 0));
        var path = paths.SimulatePath(0);

        // The synthetic price is level · (0.95 + peaks − 0.35 · the park's share of full output), which averages about
        // 0.97 · level. The effect is relative to the price plus its shift of a fifth, which is 1.16 · level.
        Assert.Equal(-0.35 / 1.16, models.Prices[SpotIndex]!.MeritOrderEffect, tolerance: 0.08);

        var correlation = Correlation.Pearson(ChangesOverADay(path[SpotIndex]), ChangesOverADay(path[WindIndex]));
        Assert.InRange(correlation, -0.6, -0.1);
    }

    [Fact]
    public void Growth_of_a_park_is_not_weather()
    {
        var wind = Synthetic.Series["wind"];

        var steady = FitPriceAndWind(wind).DailyModels[WindIndex];
        var tripled = FitPriceAndWind(GrowToThreeTimes(wind)).DailyModels[WindIndex];

        var comingYear = Between("2026-06-01", "2027-06-01");
        Assert.InRange(tripled.ExpectedOver(comingYear) / steady.ExpectedOver(comingYear), 2.7, 3.1);
        Assert.Equal(steady.Factors.Slow.Variance, tripled.Factors.Slow.Variance, tolerance: 0.01);
    }

    [Fact]
    public void Quarter_hours_give_the_model_of_their_hourly_means()
    {
        var hours = Synthetic.Series["spot"].EndingAfter(At("2024-06-01"));
        var quarterHours = new TimeSeries(hours.Samples.ToArray().SelectMany(SplitIntoRisingQuarters).ToArray());

        var fromHours = FitNoiseProcess(hours);
        var fromQuarterHours = FitNoiseProcess(quarterHours);

        Assert.Equal(fromHours.Ar[0], fromQuarterHours.Ar[0], tolerance: 1e-3);
    }

    private static HourlyModels FitPriceAndWind(TimeSeries wind) =>
        new([FitPrice(Synthetic.Series["spot"]), FitWind(wind)], new ScenarioSettings());

    private static Arma FitNoiseProcess(TimeSeries prices)
    {
        var models = new HourlyModels([FitPrice(prices)], new ScenarioSettings());
        return models.Prices[SpotIndex]!.Noise.Process;
    }

    /// <summary>The change since the same hour yesterday is free of the seasons and the daily shape.</summary>
    private static IEnumerable<double> ChangesOverADay(double[] hours) =>
        hours.Skip(24).Zip(hours, (today, yesterday) => today - yesterday);

    /// <summary>Puts the same weather on a park that grows evenly to three times its size.</summary>
    private static TimeSeries GrowToThreeTimes(TimeSeries wind)
    {
        var hours = wind.Samples.ToArray();
        var start = hours[0].Start;
        var totalSeconds = hours[^1].End - start;
        foreach (var (index, hour) in hours.Index())
        {
            var size = 1 + (2.0 * (hour.Start - start) / totalSeconds);
            hours[index] = hour with { Value = hour.Value * size };
        }

        return new TimeSeries(hours);
    }

    /// <summary>The quarters lie −3, −1, 1 and 3 from the hour's value, so they keep its mean.</summary>
    private static IEnumerable<Sample> SplitIntoRisingQuarters(Sample hour)
    {
        const int QuarterSeconds = 900;
        for (var quarter = 0; quarter < 4; quarter++)
        {
            var start = hour.Start + (quarter * QuarterSeconds);
            yield return new Sample(start, start + QuarterSeconds, hour.Value + (2 * quarter) - 3);
        }
    }
}
