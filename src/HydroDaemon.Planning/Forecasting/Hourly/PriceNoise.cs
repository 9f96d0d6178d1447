using HydroDaemon.Planning.Cases;

namespace HydroDaemon.Planning.Forecasting.Hourly;

/// <summary>Models what is left of hourly prices without their level, their cycles and the effect of wind.</summary>
/// <remarks>
/// This follows Keles, section 4.2.2. <see cref="RegimeSwitching"/> sets the jumps apart. The other residuals are
/// replaced by their normal scores, which are the standard normal quantiles of their ranks, and an <see cref="Arma"/>
/// process is fitted to those. Simulated scores are mapped back to residuals. Every kind of model therefore gives the
/// distribution that was observed, and the kinds differ only in how the hours follow each other:
/// <code>
/// mean-reversion   AR(1)
/// arma             ARMA(5, 1)
/// arima            ARMA(1, 1) of the changes from hour to hour (equation 4.10)
/// garch            ARMA(5, 1) with a GARCH(1, 1) variance
/// </code>
/// </remarks>
internal sealed class PriceNoise
{
    // Keles uses this order too (section 5.2.3).
    private const int ArmaOrder = 5;

    // A simulation runs for this long first, so that it forgets that it started at zero.
    private const int WarmUpHours = 200;

    // An integrated process would wander off. The level is the daily model's job, so drift is forgotten within weeks.
    private const double DriftMemoryHours = 2 * 7 * 24;
    private const double HourlyDriftDecay = 1 - (1 / DriftMemoryHours);

    private readonly QuantileMap scoreToResidual;

    /// <param name="residuals">The residual of each hour, with NaN in gaps.</param>
    /// <param name="calendar">The same hours' places in the calendar.</param>
    public PriceNoise(double[] residuals, CalendarHour[] calendar, ModelKind kind)
    {
        Regimes = new RegimeSwitching(residuals, calendar);
        IsIntegrated = kind == ModelKind.Arima;

        // Jumps and gaps are cut out, and the hours around them are joined.
        var baseResiduals = residuals
            .Where((residual, t) => double.IsFinite(residual) && Regimes.ObservedRegimes[t] == RegimeSwitching.Base)
            .ToArray();
        var scores = ToNormalScores(baseResiduals);
        var series = IsIntegrated ? ToChanges(scores) : scores;

        var order = kind is ModelKind.MeanReversion or ModelKind.Arima ? 1 : ArmaOrder;
        Process = Arma.Fit(series, order, hasMovingAverage: kind != ModelKind.MeanReversion);
        Variance =
            kind == ModelKind.Garch
                ? Garch.Fit(Process.ComputeInnovations(series))
                : Garch.WithConstantVariance(Process.Sigma * Process.Sigma);

        var calibrationRun = SimulateScores(QuantileMap.CalibrationHours, QuantileMap.CreateCalibrationRandom("noise"));
        scoreToResidual = new QuantileMap(calibrationRun, baseResiduals);
    }

    public RegimeSwitching Regimes { get; }

    /// <summary>The process of the base regime's normal scores or, if it is integrated, of their changes.</summary>
    public Arma Process { get; }

    public bool IsIntegrated { get; }

    /// <summary>The variance of the process's innovations, which is constant unless the model is GARCH.</summary>
    public Garch Variance { get; }

    /// <summary>Simulates a residual for each hour. The base process runs on unseen during a jump.</summary>
    public double[] Simulate(CalendarHour[] calendar, Random random)
    {
        // Each score is replaced by its residual, in place.
        var path = SimulateScores(calendar.Length, random);
        var regime = RegimeSwitching.Base;
        for (var t = 0; t < path.Length; t++)
        {
            regime = Regimes.NextRegime(calendar[t].DayType, regime, random.NextDouble());
            var isJump = regime != RegimeSwitching.Base;
            path[t] = isJump ? Regimes.DrawJump(regime, random) : scoreToResidual.ToDataValue(path[t]);
        }

        return path;
    }

    private static double[] ToNormalScores(double[] values)
    {
        var lowestFirst = Enumerable.Range(0, values.Length).OrderBy(t => values[t]);
        var scores = new double[values.Length];
        foreach (var (rank, t) in lowestFirst.Index())
        {
            scores[t] = NormalSampling.NormalScore(rank, values.Length);
        }

        return scores;
    }

    private static double[] ToChanges(double[] values) =>
        [.. values.Skip(1).Zip(values, (current, previous) => current - previous)];

    private double[] SimulateScores(int hourCount, Random random)
    {
        var x = new double[WarmUpHours + hourCount];
        double innovation = 0;
        var variance = Variance.StationaryVariance;
        for (var t = Process.Ar.Length; t < x.Length; t++)
        {
            var prediction = Process.Predict(x, t, innovation);
            innovation = Math.Sqrt(variance) * NormalSampling.Draw(random);
            x[t] = prediction + innovation;
            variance = Variance.NextVariance(variance, innovation);
        }

        if (IsIntegrated)
        {
            // So far x holds changes, which are now summed up.
            for (var t = 1; t < x.Length; t++)
            {
                x[t] += HourlyDriftDecay * x[t - 1];
            }
        }

        return x[WarmUpHours..];
    }
}
