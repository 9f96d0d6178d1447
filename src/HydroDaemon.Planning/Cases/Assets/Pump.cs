namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>A pump uses power to lift water into a reservoir.</summary>
/// <param name="To">The reservoir that it fills, and the water that one MWh of consumption adds to it.</param>
/// <param name="From">
/// The reservoir that it draws from, and the water that one MWh takes from it. Null is a source without limit.
/// </param>
/// <param name="MaxMw">Its highest consumption, before outages.</param>
/// <param name="Cost">The running cost per MWh of consumption, on top of the power itself.</param>
/// <param name="Zone">The index of the zone that supplies it.</param>
/// <param name="Meter">The name of the series that measures its load in MW, if a live case has one.</param>
internal sealed record Pump(
    string Name,
    WaterTransfer To,
    WaterTransfer? From,
    Parameter MaxMw,
    Parameter Cost,
    int Zone,
    string? Meter
)
{
    /// <summary>The grid's fee per MWh of consumption, which is paid besides <see cref="Cost"/>.</summary>
    public Parameter GridFee { get; init; } = Parameter.Zero;

    /// <summary>
    /// The index of the turbine that is the same machine running the other way. The two share each block's hours.
    /// </summary>
    public int? ReversibleTurbine { get; init; }

    /// <summary>The rules for switching it on and off, or null if it can take any load at any time.</summary>
    public UnitCommitment? Commitment { get; init; }
}
