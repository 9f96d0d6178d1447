namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A contract is power that has been sold ahead at an agreed price.</summary>
/// <param name="Zone">The index of the zone in which it is delivered.</param>
/// <param name="Mw">The power that is to be delivered.</param>
/// <param name="Price">What each delivered MWh earns.</param>
/// <param name="ShortfallCost">
/// The cost of each MWh that is not delivered, on top of the lost revenue, or null if all must be delivered.
/// </param>
internal sealed record Contract(string Name, int Zone, Parameter Mw, Parameter Price, Parameter? ShortfallCost);
