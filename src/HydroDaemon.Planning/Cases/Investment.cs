namespace HydroDaemon.Planning.Cases;

internal enum SupportKind
{
    Tariff,
    Premium,
}

/// <summary>What a renewable plant is paid besides the market, per MWh (Keles 6.2 and 6.3).</summary>
/// <param name="ManagementPremium">On top of a premium.</param>
/// <param name="FlexibilityPremium">For power that is stored off peak.</param>
internal sealed record RenewableSupport(
    SupportKind Kind,
    double Tariff,
    double ManagementPremium,
    double FlexibilityPremium,
    double Years
);

/// <summary>What it takes to build a case's plant, and how that is judged. The first rate and the first lifetime are the usual ones.</summary>
/// <param name="WindFactor">By how much the wind that moves the market's prices has grown.</param>
internal sealed record Investment(
    double Cost,
    double CostPerYear,
    IReadOnlyList<double> Rates,
    IReadOnlyList<double> Lifetimes,
    RenewableSupport? Support,
    double WindFactor
)
{
    public static readonly Investment None = new(0, 0, [0.08, 0.05, 0.1], [25], null, 1);
}
