namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>Tells how a renewable plant is supported.</summary>
internal enum SupportKind
{
    /// <summary>It earns the tariff, whatever the market price.</summary>
    Tariff,

    /// <summary>
    /// It earns the market price, and a premium that makes up for what its market value of the month before fell short
    /// of the tariff.
    /// </summary>
    Premium,
}

/// <summary>Renewable support is what a renewable plant is paid by law for its power (Keles 6.2 and 6.3).</summary>
/// <param name="Tariff">The guaranteed price per MWh.</param>
/// <param name="ManagementPremium">What is paid per MWh on top of a <see cref="SupportKind.Premium"/>.</param>
/// <param name="FlexibilityPremium">What is paid per MWh of the plant's power that is stored off peak.</param>
/// <param name="Years">For how long the support is paid. It is infinite if the support never ends.</param>
internal sealed record RenewableSupport(
    SupportKind Kind,
    double Tariff,
    double ManagementPremium,
    double FlexibilityPremium,
    double Years
);
