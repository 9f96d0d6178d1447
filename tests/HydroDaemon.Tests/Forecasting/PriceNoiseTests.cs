using HydroDaemon.Planning.Cases;
using HydroDaemon.Planning.Cases.Horizons;
using HydroDaemon.Planning.Forecasting.Hourly;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NodaTime;
using static HydroDaemon.Planning.Forecasting.Hourly.RegimeSwitching;
using static HydroDaemon.Tests.Synthetic;

namespace HydroDaemon.Tests.Forecasting;

/// <summary>Each process for the hourly residuals of a price must recover the parameters that made its data.</summary>
public class PriceNoiseTests
{
    private const double InnovationStdDev = 0.1;

    private const double JumpSize = 3;
    private const double JumpStartProbability = 0.005;
    private const double JumpStayProbability = 0.6;

    // These are the values of CalendarHour.DayType.
    private const int WinterWorkday = 0;
    private const int SummerWorkday = 1;
    private const int Weekend = 2;

    private static readonly Interval[] Hours = CalendarSteps.SplitIntoHours(Between("2019-01-01", "2025-01-01"));
    private static readonly CalendarHour[] Calendar = CalendarHour.FromHours(Hours, Zurich);

    private readonly Random random = new(5);

    [Theory]
    [InlineData(0.8, 0.0, 0.0)]
    [InlineData(1.2, -0.35, 0.4)]
    [InlineData(1.5, -0.7, -0.4)]
    public void The_likelihood_recovers_an_arma_process(double ar1, double ar2, double ma)
    {
        var series = SimulateArma(ar1, ar2, ma);

        var fit = Arma.Fit(series, order: ar2 == 0 ? 1 : 2, hasMovingAverage: ma != 0);

        Assert.Equal(ar1, fit.Ar[0], tolerance: 0.04);
        Assert.Equal(ar2, fit.Ar.ElementAtOrDefault(1), tolerance: 0.04);
        Assert.Equal(ma, fit.Ma, tolerance: 0.04);
        Assert.Equal(InnovationStdDev, fit.Sigma, tolerance: 0.002);
    }

    // The autoregression has a root at 0.64, and the moving average one at 0.6. That leaves the coefficients open, so
    // only the likelihood can be checked. The smaller the innovations are, the higher it is.
    [Fact]
    public void Where_two_roots_nearly_cancel_the_fit_is_as_likely_as_the_truth()
    {
        var truth = new Arma(Ar: [1.5, -0.55], Ma: -0.6, InnovationStdDev);
        var series = SimulateArma(truth.Ar[0], truth.Ar[1], truth.Ma);

        var fit = Arma.Fit(series, order: 2, hasMovingAverage: true);

        var sigmaOfTruth = truth.ComputeInnovations(series).RootMeanSquare();
        Assert.InRange(fit.Sigma / sigmaOfTruth, 0.999, 1.00001);
    }

    [Fact]
    public void Arima_is_fitted_on_the_changes()
    {
        // With the lag operator B, 1 − 1.595 B + 0.597 B² = (1 − 0.995 B)(1 − 0.6 B). The first factor is nearly the
        // difference from hour to hour, so the changes follow an ARMA(1, 1) with 0.6 and −0.3.
        var series = SimulateArma(ar1: 1.595, ar2: -0.597, ma: -0.3);

        var fit = new PriceNoise(series, Calendar, ModelKind.Arima).Process;

        Assert.Equal(0.6, fit.Ar[0], tolerance: 0.06);
        Assert.Equal(-0.3, fit.Ma, tolerance: 0.06);
    }

    [Fact]
    public void The_likelihood_recovers_garch()
    {
        var innovations = SimulateGarch(omega: 0.15, alpha: 0.25, beta: 0.6);

        var fit = Garch.Fit(innovations);

        Assert.Equal(0.15, fit.Omega, tolerance: 0.025);
        Assert.Equal(0.25, fit.Alpha, tolerance: 0.025);
        Assert.Equal(0.6, fit.Beta, tolerance: 0.025);
    }

    [Theory]
    [InlineData("MeanReversion")]
    [InlineData("Arma")]
    [InlineData("Arima")]
    [InlineData("Garch")]
    public void Jumps_are_recovered_by_type_of_day_and_come_again_in_the_paths(string kind)
    {
        var residuals = SimulateArma(ar1: 0.7, ar2: 0, ma: 0);
        InsertJumps(residuals);

        var noise = new PriceNoise(residuals, Calendar, Enum.Parse<ModelKind>(kind));
        var path = noise.Simulate(Calendar, random);

        var regimes = noise.Regimes;
        Assert.Equal(JumpStartProbability, regimes.TransitionProbability(WinterWorkday, Base, Up), tolerance: 0.0015);
        Assert.Equal(JumpStayProbability, regimes.TransitionProbability(Weekend, Down, Down), tolerance: 0.1);
        Assert.Equal(0, regimes.TransitionProbability(SummerWorkday, Base, Down));

        // Jumps start with the probability 0.005 and end with 0.4, so they take 0.005 / 0.405 of the hours.
        var jumpShare = path.Count(residual => Math.Abs(residual) == JumpSize) / (double)path.Length;
        Assert.Equal(0.0123, jumpShare, tolerance: 0.003);

        // The other hours keep the autocorrelation 0.7, and so the standard deviation 0.1 / √(1 − 0.7²).
        var baseHours = path.Where(residual => Math.Abs(residual) < JumpSize).ToArray();
        Assert.Equal(0.14, baseHours.StandardDeviation(), tolerance: 0.01);
        Assert.InRange(Correlation.Auto(baseHours, kMax: 1, kMin: 1)[0], 0.65, 0.8);
    }

    /// <summary>Simulates x(t) = ar1 · x(t − 1) + ar2 · x(t − 2) + ma · e(t − 1) + e(t) for all hours.</summary>
    private double[] SimulateArma(double ar1, double ar2, double ma)
    {
        var x = new double[Hours.Length];
        double lastInnovation = 0;
        for (var t = 2; t < x.Length; t++)
        {
            var innovation = Normal.Sample(random, 0, InnovationStdDev);
            x[t] = (ar1 * x[t - 1]) + (ar2 * x[t - 2]) + (ma * lastInnovation) + innovation;
            lastInnovation = innovation;
        }

        return x;
    }

    private double[] SimulateGarch(double omega, double alpha, double beta)
    {
        var innovations = new double[50_000];
        double variance = 1;
        for (var t = 0; t < innovations.Length; t++)
        {
            innovations[t] = Math.Sqrt(variance) * Normal.Sample(random, 0, 1);
            variance = omega + (alpha * innovations[t] * innovations[t]) + (beta * variance);
        }

        return innovations;
    }

    /// <summary>Overwrites some runs of hours with jumps, which go up on workdays and down at weekends.</summary>
    private void InsertJumps(double[] residuals)
    {
        var isJump = false;
        for (var t = 0; t < residuals.Length; t++)
        {
            var jumpProbability = isJump ? JumpStayProbability : JumpStartProbability;
            isJump = random.NextDouble() < jumpProbability;
            if (isJump)
            {
                residuals[t] = Calendar[t].IsWeekend ? -JumpSize : JumpSize;
            }
        }
    }
}
