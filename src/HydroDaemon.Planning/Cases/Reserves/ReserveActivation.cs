namespace HydroDaemon.Planning.Cases.Reserves;

/// <summary>Activation is the part of a held reserve that the grid operator calls as energy.</summary>
/// <param name="UpShare">The mean share of the offer that is called upwards, from 0 to 1.</param>
/// <param name="DownShare">The mean share of the offer that is called downwards, from 0 to 1.</param>
/// <param name="UpPrice">The price per MWh at which upward energy is sold, or null for the zone's price.</param>
/// <param name="DownPrice">The price per MWh at which downward energy is bought back, or null for the zone's.</param>
internal sealed record ReserveActivation(
    Parameter UpShare,
    Parameter DownShare,
    Parameter? UpPrice,
    Parameter? DownPrice
);
