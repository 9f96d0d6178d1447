using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Forecasting;
using HydroDaemon.Planning.Forecasting.Hourly;
using HydroDaemon.Planning.Series;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NodaTime;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

public class HourlyModelTests
{
    private static readonly Interval[] Hours = CalendarSteps.SplitIntoHours(Between("2019-01-01", "2025-01-01"));
    private static readonly CalendarHour[] Clocks = CalendarHour.FromHours(Hours, Zurich);

    private readonly Random random = new(5);

    [Theory]
    [InlineData(0.8, 0.0, 0.0)]
    [InlineData(1.2, -0.35, 0.4)]
    [InlineData(1.5, -0.7, -0.4)]
    public void The_likelihood_recovers_an_arma_process(double first, double second, double average)
    {
        var fit = Arma.Fit(Process(first, second, average), second == 0 ? 1 : 2, average != 0);
        Assert.Equal(
            [first, second, average, 0.1],
            (double[])[fit.Ar[0], fit.Ar.ElementAtOrDefault(1), fit.Ma, fit.Sigma],
            (a, b) => Math.Abs(a - b) < 0.04
        );
        Assert.Equal(0.1, fit.Sigma, 0.002);
    }

    [Fact]
    public void Where_two_roots_nearly_cancel_the_fit_is_as_likely_as_the_truth()
    {
        // The roots 0.64 and 0.6 leave the coefficients open, so only the likelihood can be checked.
        var x = Process(1.5, -0.55, -0.6);
        Assert.InRange(
            Arma.Fit(x, 2, true).Sigma / new Arma([1.5, -0.55], -0.6, 0.1).ComputeInnovations(x).RootMeanSquare(),
            0.999,
            1.00001
        );
    }

    [Fact]
    public void Arima_is_fitted_on_the_changes()
    {
        // ARMA(2,1) with a root at 0.995 is close to ARIMA(1,1,1) with 0.6 and −0.3.
        var process = new PriceNoise(Process(1.595, -0.597, -0.3), Clocks, ModelKind.Arima).Process;
        Assert.Equal([0.6, -0.3], (double[])[process.Ar[0], process.Ma], (a, b) => Math.Abs(a - b) < 0.06);
    }

    [Fact]
    public void The_likelihood_recovers_garch()
    {
        var (errors, variance) = (new double[50_000], 1.0);
        for (var t = 0; t < errors.Length; t++)
        {
            errors[t] = Math.Sqrt(variance) * Normal.Sample(random, 0, 1);
            variance = 0.15 + (0.25 * errors[t] * errors[t]) + (0.6 * variance);
        }

        var fit = Garch.Fit(errors);
        Assert.Equal([0.15, 0.25, 0.6], (double[])[fit.Omega, fit.Alpha, fit.Beta], (a, b) => Math.Abs(a - b) < 0.025);
    }

    [Theory]
    [InlineData("MeanReversion")]
    [InlineData("Arma")]
    [InlineData("Arima")]
    [InlineData("Garch")]
    public void Jumps_are_recovered_by_type_of_day_and_come_again_in_the_paths(string kind)
    {
        // Up on weekdays and down at weekends, each entered one hour in 200 and kept with the chance 0.6.
        var (residuals, isJump) = (Process(0.7, 0, 0), false);
        for (var t = 0; t < residuals.Length; t++)
        {
            isJump = random.NextDouble() < (isJump ? 0.6 : 0.005);
            residuals[t] =
                !isJump ? residuals[t]
                : Clocks[t].IsWeekend ? -3
                : 3;
        }

        var noise = new PriceNoise(residuals, Clocks, Enum.Parse<ModelKind>(kind));
        Assert.Equal(0.005, noise.Regimes.TransitionProbability(0, RegimeSwitching.Base, RegimeSwitching.Up), 0.0015);
        Assert.Equal(0.6, noise.Regimes.TransitionProbability(2, RegimeSwitching.Down, RegimeSwitching.Down), 0.1);
        Assert.Equal(0, noise.Regimes.TransitionProbability(1, RegimeSwitching.Base, RegimeSwitching.Down));

        // The base regime has the spread 0.1 / √(1 − 0.49), and jumps take 0.005 / 0.405 of the hours.
        var path = noise.Simulate(Clocks, random);
        Assert.Equal(0.0123, path.Average(x => Math.Abs(x) == 3 ? 1.0 : 0), 0.003);
        Assert.Equal(0.14, path.Where(x => Math.Abs(x) < 3).StandardDeviation(), 0.01);
        Assert.InRange(Correlation.Auto([.. path.Where(x => Math.Abs(x) < 3)], 1, 1)[0], 0.65, 0.8);
    }

    [Fact]
    public void The_laplace_walk_recovers_changes_that_depend_on_the_level()
    {
        // Changes grow with the level; a rise follows a rise with the chance 0.7, less the pull to the middle.
        var (x, rose) = (Enumerable.Repeat(0.5, 300_000).ToArray(), true);
        for (var t = 11; t < x.Length; t++)
        {
            var level = x[(t - 11)..t].Average();
            rose = random.NextDouble() < (rose ? 0.7 : 0.3) + (0.3 * (0.5 - level));
            x[t] = x[t - 1] + ((rose ? 1 : -1) * (0.01 + (0.01 * Math.Abs(level))) * Exponential.Sample(random, 1));
        }

        var walk = new LaplaceWalk(x);
        Assert.All((double[])[0.25, 0.75], level =>
        {
            var changes = walk.StepFrom(level, rose: true);
            Assert.Equal(0.7 + (0.3 * (0.5 - level)), changes.RiseProbability, 0.025);
            Assert.Equal([1, 1], (double[])[changes.MeanRise, changes.MeanFall], (a, b) =>
                Math.Abs(b / (0.01 + (0.01 * level)) - a) < 0.08
            );
        });
        Assert.Equal(1, walk.Simulate(300_000, null, random).StandardDeviation() / x.StandardDeviation(), 0.1);
    }

    [Fact]
    public void Wind_lowers_the_price_as_it_did_in_the_data()
    {
        // The synthetic price is level · (0.95 + peaks − 0.35 · use), which averages about 0.97 · level; with the shift of a fifth, 1.16.
        var models = Models(Synthetic.Series["wind"]);
        Assert.Equal(-0.35 / 1.16, models.Prices[0]!.MeritOrderEffect, 0.08);
        var path = models
            .CreateInSamplePaths(Between("2023-01-01", "2025-01-01"), new RandomStreams("test", 0))
            .SimulatePath(0);
        Assert.InRange(Correlation.Pearson(Changes(path[0]), Changes(path[1])), -0.6, -0.1);

        static IEnumerable<double> Changes(double[] hours) => hours.Skip(24).Zip(hours, (now, before) => now - before);
    }

    [Fact]
    public void Growth_of_a_park_is_not_weather()
    {
        // The same weather on a park that triples in five years.
        var real = Synthetic.Series["wind"];
        double Size(Sample hour) =>
            1 + (2.0 * (hour.Start - real.Samples[0].Start) / (real.Samples[^1].End - real.Samples[0].Start));
        var grown = Models(
            new TimeSeries(
                Array.ConvertAll(real.Samples.ToArray(), hour => hour with { Value = hour.Value * Size(hour) })
            )
        ).DailyModels[1];
        var (steady, year) = (Models(real).DailyModels[1], Between("2026-06-01", "2027-06-01"));
        Assert.InRange(grown.ExpectedOver(year) / steady.ExpectedOver(year), 2.7, 3.1);
        Assert.Equal(steady.Factors.Slow.Variance, grown.Factors.Slow.Variance, 0.01);
    }

    [Fact]
    public void Quarter_hours_give_the_model_of_their_hourly_means()
    {
        var hourly = Synthetic.Series["spot"].EndingAfter(At("2024-06-01"));
        var quarters = new TimeSeries(
            hourly
                .Samples.ToArray()
                .SelectMany(hour =>
                    Enumerable
                        .Range(0, 4)
                        .Select(q => new Sample(
                            hour.Start + (900 * q),
                            hour.Start + (900 * (q + 1)),
                            hour.Value + (2 * q) - 3
                        ))
                )
                .ToArray()
        );
        double First(TimeSeries spot) =>
            new HourlyModels([Model("spot", SeriesKind.Price, spot)], new()).Prices[0]!.Noise.Process.Ar[0];
        Assert.Equal(First(hourly), First(quarters), 1e-3);
    }

    private static SeriesModel Model(string name, SeriesKind kind, TimeSeries data) =>
        new(
            new SeriesDefinition(name, kind, "MW", null, null, Duration.Zero),
            new KnownSeries(data, TimeSeries.Empty),
            Zurich
        );

    private static HourlyModels Models(TimeSeries wind) =>
        new(
            [Model("spot", SeriesKind.Price, Synthetic.Series["spot"]), Model("wind", SeriesKind.Wind, wind)],
            new ScenarioSettings()
        );

    private double[] Process(double first, double second, double average)
    {
        var (x, before) = (new double[Hours.Length], 0.0);
        for (var t = 2; t < x.Length; t++)
        {
            var error = Normal.Sample(random, 0, 0.1);
            (x[t], before) = ((first * x[t - 1]) + (second * x[t - 2]) + (average * before) + error, error);
        }

        return x;
    }
}
