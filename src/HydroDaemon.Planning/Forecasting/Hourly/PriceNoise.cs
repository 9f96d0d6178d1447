using HydroDaemon.Planning.Cases;
using MathNet.Numerics.Distributions;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>
/// What is left of hourly prices without level and cycles (Keles 4.2.2). The base regime is modelled on its normal scores and mapped back,
/// so every process gives the distribution that was seen, and they differ in how the hours follow each other.
/// </summary>
internal sealed class PriceNoise
{
    private const int WarmUp = 200;

    // An integrated process would wander off. The level is the daily model's, so what it has drifted is forgotten within weeks.
    private const double Leak = 1 - (1.0 / 336);

    private readonly QuantileMap asSeen;

    /// <param name="residuals">NaN in gaps.</param>
    public PriceNoise(double[] residuals, CalendarHour[] clocks, ModelKind kind)
    {
        (Regimes, IsIntegrated) = (new RegimeSwitching(residuals, clocks), kind == ModelKind.Arima);
        int[] ranked =
        [
            .. Enumerable
                .Range(0, residuals.Length)
                .Where(t => double.IsFinite(residuals[t]) && Regimes.ObservedRegimes[t] == RegimeSwitching.Base)
                .OrderBy(t => residuals[t]),
        ];
        var scores = Array.ConvertAll(residuals, _ => double.NaN);
        foreach (var (rank, t) in ranked.Index())
        {
            scores[t] = Normal.InvCDF(0, 1, (rank + 0.5) / ranked.Length);
        }

        // Jumps and gaps are cut out.
        var series = Array.FindAll(scores, double.IsFinite);
        series = IsIntegrated ? [.. series.Skip(1).Zip(series, (now, before) => now - before)] : series;
        Process = Arma.Fit(
            series,
            kind is ModelKind.MeanReversion or ModelKind.Arima ? 1 : 5,
            hasAverage: kind != ModelKind.MeanReversion
        );
        Variance =
            kind == ModelKind.Garch
                ? Garch.Fit(Process.ComputeInnovations(series))
                : Garch.WithConstantVariance(Process.Sigma * Process.Sigma);
        asSeen = new QuantileMap(
            Scores(QuantileMap.CalibrationHours, new RandomStreams("trial", 0).CreateRandom("noise", 0)),
            ranked.Select(t => residuals[t])
        );
    }

    public RegimeSwitching Regimes { get; }

    public Arma Process { get; }

    public bool IsIntegrated { get; }

    public Garch Variance { get; }

    public double[] Simulate(CalendarHour[] clocks, Random random)
    {
        var (path, regime) = (Scores(clocks.Length, random), RegimeSwitching.Base);
        for (var t = 0; t < path.Length; t++)
        {
            regime = Regimes.NextRegime(clocks[t].DayType, regime, random.NextDouble());
            path[t] = regime == RegimeSwitching.Base ? asSeen[path[t]] : Regimes.DrawJump(regime, random);
        }

        return path;
    }

    private double[] Scores(int count, Random random)
    {
        var (x, innovation, variance) = (new double[WarmUp + count], 0.0, Variance.StationaryVariance);
        for (var t = Process.Ar.Length; t < x.Length; t++)
        {
            var expected = Process.Predict(x, t, innovation);
            innovation = Math.Sqrt(variance) * NormalSampling.Draw(random);
            (x[t], variance) = (expected + innovation, Variance.NextVariance(variance, innovation));
        }

        for (var t = 1; t < x.Length && IsIntegrated; t++)
        {
            x[t] += Leak * x[t - 1];
        }

        return x[WarmUp..];
    }
}
