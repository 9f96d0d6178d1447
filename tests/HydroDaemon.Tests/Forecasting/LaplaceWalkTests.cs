using HydroDaemon.Planning.Forecasting.Hourly;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>The walk that models hourly wind must recover the law that made its data.</summary>
public class LaplaceWalkTests
{
    private const int HourCount = 300_000;

    // The walk's level is the mean of this many hours.
    private const int LevelWindowHours = 11;
    private const double MiddleLevel = 0.5;

    [Fact]
    public void The_laplace_walk_recovers_changes_that_depend_on_the_level()
    {
        var random = new Random(5);
        var series = SimulateWalk(random);

        var walk = new LaplaceWalk(series);
        var path = walk.Simulate(HourCount, start: null, random);

        AssertRecoversStep(walk, level: 0.25);
        AssertRecoversStep(walk, level: 0.75);
        Assert.Equal(1, path.StandardDeviation() / series.StandardDeviation(), tolerance: 0.1);
    }

    private static void AssertRecoversStep(LaplaceWalk walk, double level)
    {
        var step = walk.StepFrom(level, rose: true);

        Assert.Equal(RiseProbability(level, rose: true), step.RiseProbability, tolerance: 0.025);
        Assert.Equal(1, step.MeanRise / MeanChange(level), tolerance: 0.08);
        Assert.Equal(1, step.MeanFall / MeanChange(level), tolerance: 0.08);
    }

    /// <summary>The walk keeps its direction with the probability 0.7, apart from a pull to the middle.</summary>
    private static double RiseProbability(double level, bool rose) =>
        (rose ? 0.7 : 0.3) + (0.3 * (MiddleLevel - level));

    /// <summary>Rises and falls both grow with the level.</summary>
    private static double MeanChange(double level) => 0.01 + (0.01 * Math.Abs(level));

    private static double[] SimulateWalk(Random random)
    {
        var series = Enumerable.Repeat(MiddleLevel, HourCount).ToArray();
        var rose = true;
        for (var t = LevelWindowHours; t < series.Length; t++)
        {
            var level = series[(t - LevelWindowHours)..t].Average();
            rose = random.NextDouble() < RiseProbability(level, rose);
            var change = MeanChange(level) * Exponential.Sample(random, rate: 1);
            series[t] = rose ? series[t - 1] + change : series[t - 1] - change;
        }

        return series;
    }
}
