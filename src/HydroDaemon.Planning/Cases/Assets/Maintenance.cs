using NodaTime;

namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>Maintenance is a planned outage that the file of a live case lists.</summary>
/// <param name="Machine">One of the <see cref="Portfolio.MachineNames"/>.</param>
/// <param name="Time">When the work goes on.</param>
/// <param name="AvailableMw">The capacity that is left during it.</param>
internal sealed record Maintenance(string Machine, Interval Time, double AvailableMw);
