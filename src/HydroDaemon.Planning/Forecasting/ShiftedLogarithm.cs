namespace HydroDaemon.Planning.Forecasting;

/// <summary>Computes <c>log(value + shift)</c>, with a floor for values that are too far below zero.</summary>
internal readonly record struct ShiftedLogarithm(double Shift)
{
    // Keeps the logarithm defined for a series that is always zero.
    private const double MinShift = 1e-9;

    // The logarithm treats value + shift as at least this share of the shift, so that any negative price has one.
    private const double FloorShareOfShift = 0.2;

    /// <summary>Takes a share of the days' mean absolute value as the shift.</summary>
    public static ShiftedLogarithm For(DailyValues days, double shareOfMean)
    {
        var meanMagnitude = days.ObservedDays().Average(observed => Math.Abs(observed.Value));
        return new ShiftedLogarithm(Math.Max(MinShift, shareOfMean * meanMagnitude));
    }

    public double Of(double value) => Math.Log(Math.Max(value + Shift, FloorShareOfShift * Shift));
}
