namespace HydroDaemon.Planning.Cases.Assets;

/// <summary>Tells in which list of the <see cref="Portfolio"/> a machine stands.</summary>
internal enum MachineKind
{
    Turbine,
    Pump,
    Generator,
}

/// <summary>A committed machine is a turbine, pump or generator that the plan switches on and off.</summary>
/// <param name="Index">Its index in the portfolio's list of machines of its <paramref name="Kind"/>.</param>
/// <param name="Fuel">What it burns, if anything.</param>
/// <param name="MaxMw">Its capacity, before outages.</param>
internal sealed record CommittedMachine(
    MachineKind Kind,
    int Index,
    string Name,
    UnitCommitment Commitment,
    FuelUse? Fuel,
    Parameter MaxMw
);
