namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A line carries power from one zone to another, in that direction only.</summary>
/// <param name="From">The index of the zone that sends.</param>
/// <param name="To">The index of the zone that receives.</param>
/// <param name="MaxMw">The most that can be sent, before outages.</param>
/// <param name="Cost">The wheeling cost of each MWh that is sent.</param>
/// <param name="Loss">The share of what is sent that does not arrive, from 0 to 1.</param>
internal sealed record Line(string Name, int From, int To, Parameter MaxMw, Parameter Cost, double Loss);
