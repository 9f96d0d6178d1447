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
/// <para>
/// The influence of one day is bounded unless the next day bears it out. Weather explains the part w of v that
/// <see cref="RedescendingInfluence"/> leaves with a limit of three standard deviations. With the error v′ that the same
/// prediction has on the next observed day, the update uses
/// </para>
/// <code>
/// v ← clamp(v, min(−b, v′), max(b, v′)),   b = min(|w|, the bound on influence)
/// </code>
/// That bound keeps the mean expectation of the next half year from moving by more than a set share. So a single odd
/// day hardly counts, and a lasting shift counts in full from its second day. The last day has no v′ yet, and what the
/// update leaves of its w goes to the fast factor.
/// </remarks>
internal sealed class FactorKalmanFilter
{
    private const int FactorCount = FactorIndex.Count;

    // The deviations are observed exactly. This only keeps the innovation variance above zero for a constant series.
    private const double ObservationVariance = 1e-9;

    // One day that nothing confirms may move the logarithm of the expectation over so many days by so much.
    private const double MaxInfluence = 0.015;
    private const double InfluenceDays = 182;

    // Weather explains an innovation of up to so many standard deviations.
    private const double MaxStandardDeviations = 3;

    private readonly double[] dailyDecay = new double[FactorCount];

    // By factor, the share of a deviation that is left, on average over the days of influence.
    private readonly double[] meanDecay = new double[FactorCount];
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
            meanDecay[i] = dailyDecay[i] * (1 - model[i].Decay(InfluenceDays)) / (1 - dailyDecay[i]) / InfluenceDays;
            stationaryCovariance[i, i] = model[i].Variance;
            covariance[i, i] = model[i].Variance;
        }
    }

    /// <summary>Returns the expected value of each factor on the last day, by <see cref="FactorIndex"/>.</summary>
    /// <param name="deviations">The deviations of consecutive days, with NaN for a missing day.</param>
    public static double[] EstimateFactors(ThreeFactorModel model, ReadOnlySpan<double> deviations)
    {
        var filter = new FactorKalmanFilter(model);
        for (var day = 0; day < deviations.Length; day++)
        {
            filter.Predict();
            if (!double.IsNaN(deviations[day]))
            {
                filter.Update(deviations[day], FindFirstObserved(deviations[(day + 1)..]));
            }
        }

        return filter.state;
    }

    private static double? FindFirstObserved(ReadOnlySpan<double> deviations)
    {
        foreach (var deviation in deviations)
        {
            if (!double.IsNaN(deviation))
            {
                return deviation;
            }
        }

        return null;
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
    /// <param name="nextObservation">That of the next observed day, or null if this is the last.</param>
    private void Update(double observation, double? nextObservation)
    {
        var prediction = state.Sum();
        var innovationVariance = ObservationVariance;
        for (var i = 0; i < FactorCount; i++)
        {
            crossCovariance[i] = 0;
            for (var j = 0; j < FactorCount; j++)
            {
                crossCovariance[i] += covariance[i, j];
            }

            innovationVariance += crossCovariance[i];
        }

        var innovation = observation - prediction;
        var weatherBound = MaxStandardDeviations * Math.Sqrt(Math.Max(0, innovationVariance));
        var weather = RedescendingInfluence.Limit(innovation, weatherBound);
        var bound = Math.Min(Math.Abs(weather), ComputeInfluenceBound(innovationVariance));
        var nextError = (nextObservation ?? prediction) - prediction;
        var believed = Math.Clamp(innovation, Math.Min(-bound, nextError), Math.Max(bound, nextError));
        Correct(believed, innovationVariance);
        if (nextObservation is null)
        {
            state[FactorIndex.Fast] += weather - believed;
        }
    }

    /// <summary>The innovation that moves the expectation by <see cref="MaxInfluence"/>.</summary>
    private double ComputeInfluenceBound(double innovationVariance)
    {
        var influence = Vectors.Dot(crossCovariance, meanDecay) / innovationVariance;
        return MaxInfluence / Math.Abs(influence);
    }

    private void Correct(double innovation, double innovationVariance)
    {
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
