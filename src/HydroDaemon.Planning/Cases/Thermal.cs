namespace HydroDaemon.Planning.Cases;

/// <summary>What a machine burns, in MWh of fuel for each MWh that it makes.</summary>
/// <param name="Co2PerMwh">Tonnes for each MWh of fuel.</param>
internal sealed record FuelUse(double HeatRate, Parameter Price, double Co2PerMwh, Parameter Co2Price)
{
    /// <summary>Of one MWh of fuel, with its CO₂.</summary>
    public double CostPerFuelMwh(in BlockContext at) => Price.ValueAt(at) + (Co2PerMwh * Co2Price.ValueAt(at));
}

/// <summary>Each MWh above an output costs so much more than those just below it.</summary>
internal readonly record struct CostStep(double AboveMw, double ExtraCost);

/// <summary>What a start costs once the machine has been off for so long.</summary>
internal readonly record struct StartCost(double AfterHours, double Cost);

/// <summary>A machine that is on or off (Nowak), or of which any share is online (Epe).</summary>
/// <param name="StartCosts">From 0 hours on, rising in both.</param>
/// <param name="InitialHours">For how long it has been on, or off, at the start.</param>
internal sealed record UnitCommitment(
    double MinMw,
    bool IsContinuous,
    IReadOnlyList<StartCost> StartCosts,
    double MinUpHours,
    double MinDownHours,
    double InitialMw,
    double InitialHours
)
{
    public Parameter CostPerHour { get; init; } = Parameter.Zero;

    public double FuelPerHour { get; init; }

    /// <summary>What a storage machine loses while it is on, counted as output or as consumption.</summary>
    public double LossMw { get; init; }

    /// <summary>For each MW by which the load moves.</summary>
    public double ChangeCost { get; init; }

    public bool IsInitiallyOn => InitialMw > 0;

    /// <summary>For how long a stop bears on later decisions.</summary>
    public double DownTimeMemoryHours => Math.Max(MinDownHours, StartCosts[^1].AfterHours);

    /// <summary>Whether so few MW are left that it cannot run.</summary>
    public bool IsUnavailableAt(double availableMw) =>
        availableMw <= 0 || (!IsContinuous && availableMw < MinMw - 1e-9);

    public double StartCostAfter(double hoursOff) => StartCosts.Last(start => start.AfterHours <= hoursOff + 1e-9).Cost;

    public double NoLoadCostPerHour(FuelUse? burn, in BlockContext at) =>
        CostPerHour.ValueAt(at) + (FuelPerHour * burn?.CostPerFuelMwh(at) ?? 0);
}

internal enum MachineKind
{
    Turbine,
    Pump,
    Generator,
}

/// <param name="Index">Among those of its kind.</param>
internal sealed record CommittedMachine(
    MachineKind Kind,
    int Index,
    string Name,
    UnitCommitment Commitment,
    FuelUse? Fuel,
    Parameter MaxMw
);
