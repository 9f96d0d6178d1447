namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>Names the places of the factors of a <see cref="ThreeFactorModel"/> in arrays.</summary>
/// <remarks>The numbers also go into the seeds of the factors' shocks, so changing them changes every path.</remarks>
internal static class FactorIndex
{
    public const int Fast = 0;
    public const int Slow = 1;
    public const int Lasting = 2;

    public const int Count = 3;
}
