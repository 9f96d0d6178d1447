namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>Describes how much fuel a machine burns, and what the fuel and its emissions cost.</summary>
/// <param name="HeatRate">The MWh of fuel for one MWh of output: 1 over the efficiency.</param>
/// <param name="Price">The price of one MWh of fuel.</param>
/// <param name="Co2PerMwh">The tonnes of CO₂ that one MWh of fuel emits.</param>
/// <param name="Co2Price">The price of one tonne of CO₂.</param>
internal sealed record FuelUse(double HeatRate, Parameter Price, double Co2PerMwh, Parameter Co2Price);
