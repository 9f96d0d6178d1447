namespace HydroDaemon.Planning.Forecasting.Factors;

/// <summary>Models a series' deviation from its seasons as the sum of three independent AR(1) factors.</summary>
/// <param name="Fast">The weather, which passes within days.</param>
/// <param name="Slow">A wet season or a tight market, which stays for weeks.</param>
/// <param name="Lasting">A shift of the market, which stays for years. Only a price has any variance in it.</param>
internal sealed record ThreeFactorModel(Ar1Factor Fast, Ar1Factor Slow, Ar1Factor Lasting)
{
    /// <summary>The factor at a <see cref="FactorIndex"/>.</summary>
    public Ar1Factor this[int index] =>
        index switch
        {
            FactorIndex.Fast => Fast,
            FactorIndex.Slow => Slow,
            FactorIndex.Lasting => Lasting,
            _ => throw new ArgumentOutOfRangeException(nameof(index)),
        };

    /// <inheritdoc cref="VariogramFit.FitFactors"/>
    public static ThreeFactorModel Fit(double[] deviations, bool isMarket) =>
        VariogramFit.FitFactors(deviations, isMarket);
}
