namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>Estimates the three factors of a series from their sum, which is all that can be observed.</summary>
/// <remarks>
/// This is the Kalman filter (Durbin and Koopman, Time Series Analysis by State Space Methods, chapter 4). The state x
/// holds the factors, and P is the covariance of its error. The diagonal matrices A and S hold each factor's daily
/// decay and its stationary variance. The observation y is the day's deviation, and R the variance of its error.
/// <code>
/// predict:  x ← A·x                P ← S + A·(P − S)·A
/// update:   x ← x + (c / F)·v      P ← P − c·cᵀ / F
/// </code>
/// Here v = y − Σ x is the innovation, c = P·1 is its cross-covariance with the state, F = R + Σ c is its variance, and
/// c / F is the Kalman gain. The filter starts from x = 0 and P = S. A missing day is predicted but not updated.
/// </remarks>
internal sealed class FactorKalmanFilter
{
    private const int FactorCount = FactorIndex.Count;

    // The deviations are observed exactly. This only keeps the innovation variance above zero for a constant series.
    private const double ObservationVariance = 1e-9;

    private readonly double[] dailyDecay = new double[FactorCount];
    private readonly double[,] stationaryCovariance = new double[FactorCount, FactorCount];
    private readonly double[] state = new double[FactorCount];
    private readonly double[,] covariance = new double[FactorCount, FactorCount];

    // Only the update uses this. It is a field to spare an allocation on each day.
    private readonly double[] crossCovariance = new double[FactorCount];

    private FactorKalmanFilter(ThreeFactorModel model)
    {
        for (var i = 0; i < FactorCount; i++)
        {
            dailyDecay[i] = model[i].Decay(days: 1);
            stationaryCovariance[i, i] = model[i].Variance;
            covariance[i, i] = model[i].Variance;
        }
    }

    /// <summary>Returns the expected value of each factor on the last day, by <see cref="FactorIndex"/>.</summary>
    /// <param name="deviations">The deviations of consecutive days, with NaN for a missing day.</param>
    public static double[] EstimateFactors(ThreeFactorModel model, ReadOnlySpan<double> deviations)
    {
        var filter = new FactorKalmanFilter(model);
        foreach (var deviation in deviations)
        {
            filter.Predict();
            if (!double.IsNaN(deviation))
            {
                filter.Update(deviation);
            }
        }

        return filter.state;
    }

    /// <summary>Moves the estimate one day on.</summary>
    private void Predict()
    {
        for (var i = 0; i < FactorCount; i++)
        {
            state[i] *= dailyDecay[i];
            for (var j = 0; j < FactorCount; j++)
            {
                var stationary = stationaryCovariance[i, j];
                covariance[i, j] = stationary + (dailyDecay[i] * dailyDecay[j] * (covariance[i, j] - stationary));
            }
        }
    }

    /// <summary>Corrects the estimate with the day's observed deviation.</summary>
    private void Update(double observation)
    {
        var innovation = observation;
        var innovationVariance = ObservationVariance;
        for (var i = 0; i < FactorCount; i++)
        {
            crossCovariance[i] = 0;
            for (var j = 0; j < FactorCount; j++)
            {
                crossCovariance[i] += covariance[i, j];
            }

            innovation -= state[i];
            innovationVariance += crossCovariance[i];
        }

        for (var i = 0; i < FactorCount; i++)
        {
            var gain = crossCovariance[i] / innovationVariance;
            state[i] += gain * innovation;
            for (var j = 0; j < FactorCount; j++)
            {
                covariance[i, j] -= crossCovariance[i] * crossCovariance[j] / innovationVariance;
            }
        }
    }
}
