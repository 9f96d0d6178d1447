namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>A factor is a first-order autoregression: a random deviation that reverts to zero.</summary>
/// <param name="Variance">The stationary variance, which the factor has in the long run.</param>
/// <param name="HalfLifeDays">The time after which half of a deviation is expected to be left.</param>
internal readonly record struct Ar1Factor(double Variance, double HalfLifeDays)
{
    /// <summary>The share of a deviation that is expected to be left after some days.</summary>
    public double Decay(double days) => Math.Pow(0.5, days / HalfLifeDays);

    /// <summary>The variance some days after the factor was last known: Variance · (1 − decay²).</summary>
    public double VarianceAfter(double days) => days <= 0 ? 0 : Variance * (1 - Decay(2 * days));
}
