namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>Believes an error up to a limit, and beyond it the less the larger it is.</summary>
/// <remarks>
/// This is a redescending ψ-function of robust statistics: ψ(e) = e for |e| ≤ limit, and limit² / e beyond. A real
/// extreme just over the limit still counts, whereas a gross error counts for nearly nothing.
/// </remarks>
internal static class RedescendingInfluence
{
    public static double Limit(double error, double limit) => Math.Abs(error) <= limit ? error : limit * limit / error;
}
